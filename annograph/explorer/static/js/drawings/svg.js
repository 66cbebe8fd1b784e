// What the drawings share: measured text, boxes, arrows, and the way to a file.

import { h, s, saveFile } from "../dom.js";

export const WORD = 15;
export const LABEL = 12;
export const SMALL = 11;

const ruler = document.createElement("canvas").getContext("2d");
let family;
const fontFamily = () => (family ??= getComputedStyle(document.body).fontFamily);

export function measure(text, size) {
  ruler.font = `${size}px ${fontFamily()}`;
  return ruler.measureText(text).width;
}

/** The start of `text` that fits into `width`. */
export function fitted(text, size, width) {
  if (measure(text, size) <= width) return text;
  const characters = [...text].slice(0, Math.ceil(width / 2));
  while (characters.length && measure(`${characters.join("")}…`, size) > width) characters.pop();
  return `${characters.join("")}…`;
}

/** Text centred on a point. Centring is the one alignment that both directions agree on. */
export const text = (x, y, content, size, kind) =>
  s("text", { x, y: y + size * 0.35, "font-size": size, "text-anchor": "middle", class: kind }, content);

/** The classes that colour a node which the query node number `mark` matched. */
export const marking = (mark) => (mark == null ? "" : `marked m${mark % 6}`);

const described = new WeakMap();

export function tooltip(annotations) {
  const lines = Object.entries(annotations).map(([name, value]) => `${name} = ${value}`);
  const title = s("title", lines.join("\n"));
  described.set(title, annotations);
  return title;
}

/** The very object that a shape's tooltip was made of. */
export const annotationsOf = (shape) => described.get(shape.querySelector(":scope > title"));

/** Text in a box around a point. `name` is that of the annotation which it shows. */
export function box(
  kind,
  x,
  y,
  content,
  { size = LABEL, width, height = size + 8, mark, annotations, name } = {},
) {
  width ??= measure(content, size) + 8;
  return s(
    `g.${kind}`,
    { class: marking(mark), "data-name": name },
    annotations && tooltip(annotations),
    s("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 4 }),
    text(x, y, content, size),
  );
}

export const word = (x, y, token) =>
  box("word", x, y, token.tok, {
    size: WORD,
    mark: token.tint ?? token.mark,
    annotations: token.annotations,
  });

export const edgeLabel = (x, y, content, annotations) =>
  content &&
  box("label", x, y, content, { size: SMALL, height: 13, width: measure(content, SMALL) + 4, annotations });

export const arrowDown = (x, y) => s("path.arrow", { d: `M${x} ${y}l-3.5 -7h7z` });

/** Set out columns of these widths in reading order, `gap` apart, after `start`. */
export function columns(widths, rtl, { gap = 0, start = 0 } = {}) {
  const width = widths.reduce((sum, each) => sum + each + gap, start);
  let edge = start;
  const centres = widths.map((each) => {
    edge += each + gap;
    const centre = edge - (each + gap) / 2;
    return rtl ? width - centre : centre;
  });
  return { width, centres };
}

/** Give each `{ from, to }` the first lane in which it overlaps nothing; returns how many it took. */
export function assignLanes(items) {
  const lanes = [];
  for (const item of items) {
    const free = lanes.findIndex((lane) =>
      lane.every((other) => other.to < item.from || item.to < other.from),
    );
    item.lane = free < 0 ? lanes.push([]) - 1 : free;
    lanes[item.lane].push(item);
  }
  return lanes.length;
}

export function drawing(width, height, ...children) {
  [width, height] = [Math.ceil(width), Math.ceil(height)];
  return s("svg.drawing", { width, height, viewBox: `0 0 ${width} ${height}`, role: "img" }, children);
}

/** A drawing of lines of text, which was set to a given width and may be long. */
export function flowing(width, height, ...children) {
  const picture = drawing(width, height, children);
  picture.classList.add("flowing");
  return picture;
}

const PAINT = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-opacity",
  "stroke-width",
  "stroke-dasharray",
  "opacity",
];

/** Download a drawing at its full size, in the light colours and with no need for our CSS. */
export function saveDrawing(name, picture) {
  const file = picture.cloneNode(true);
  file.removeAttribute("style");
  file.setAttribute("font-family", fontFamily());
  const stage = document.body.appendChild(h("div.unseen", file));
  stage.style.colorScheme = "light";
  for (const shape of file.querySelectorAll("text, tspan, rect, path, line, circle, polyline, polygon")) {
    const style = getComputedStyle(shape);
    for (const property of PAINT) shape.setAttribute(property, style.getPropertyValue(property));
    if (shape.tagName === "text") shape.style.unicodeBidi = "plaintext";
  }
  stage.remove();
  saveFile(`${name}.svg`, new XMLSerializer().serializeToString(file), "image/svg+xml");
}
