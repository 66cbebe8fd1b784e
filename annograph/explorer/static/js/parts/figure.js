// The frame around a drawing. It scrolls, and starts at the match.

import { h } from "../dom.js";

/** A drawing shrinks to this share of its size before it scrolls. */
const SMALLEST = 0.8;

/** Keep a grid's row names, and the values of its long spans, in sight. */
function follow(frame, grid) {
  const names = grid.querySelector(".sticky");
  names.setAttribute("transform", `translate(${frame.scrollLeft})`);
  const [outer, covered, origin] = [frame, names, grid].map((element) => element.getBoundingClientRect());
  const [start, end] = frame.dir === "rtl" ? [outer.left, covered.left] : [covered.right, outer.right];
  for (const cell of grid.querySelectorAll(".cell")) {
    const [box, text] = [cell.querySelector("rect"), cell.querySelector("text")];
    const left = origin.left + box.x.baseVal.value;
    const [from, to] = [Math.max(left, start), Math.min(left + box.width.baseVal.value, end)];
    if (box.width.baseVal.value > 160 && to - from > text.getComputedTextLength())
      text.setAttribute("x", (from + to) / 2 - origin.left);
  }
}

function showMatch(frame) {
  const mark =
    frame.querySelector(".marked.phrase") ??
    frame.querySelector(".marked.word") ??
    frame.querySelector(".marked") ??
    frame.querySelector("[data-current]");
  if (!mark) return;
  const [inner, outer] = [mark.getBoundingClientRect(), frame.getBoundingClientRect()];
  if (inner.left < outer.left + 60 || inner.right > outer.right - 60)
    frame.scrollLeft = (inner.left + inner.right - outer.left - outer.right) / 2;
  if (inner.bottom > outer.bottom) frame.scrollTop = inner.top - outer.top - outer.height / 2;
}

export function figure(picture, rtl, label) {
  const frame = h("figure", { dir: rtl ? "rtl" : "ltr", "aria-label": label, tabindex: 0 }, picture);
  if (!(picture instanceof SVGElement)) return frame;
  picture.setAttribute("aria-label", label);
  const isGrid = Boolean(picture.querySelector(".sticky"));
  if (isGrid) frame.addEventListener("scroll", () => follow(frame, picture));
  else
    Object.assign(picture.style, {
      maxWidth: "100%",
      minWidth: `${SMALLEST * picture.width.baseVal.value}px`,
      height: "auto",
    });
  requestAnimationFrame(() => {
    showMatch(frame);
    if (isGrid) follow(frame, picture);
  });
  return frame;
}
