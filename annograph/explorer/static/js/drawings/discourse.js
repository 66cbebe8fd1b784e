// Discourse trees after Mann & Thompson (1988): a satellite points at its nucleus, and a line
// over them stands for the span that they make up.

import { s } from "../dom.js";
import {
  arrowDown,
  columns,
  drawing,
  edgeLabel,
  fitted,
  LABEL,
  marking,
  measure,
  SMALL,
  text,
  tooltip,
} from "./svg.js";

const COLUMN = 124;
const STEP = 46;
const LINE = 15;
const MOST_LINES = 14;

function wrapped(tokens) {
  const lines = [];
  for (const token of tokens) {
    const longer = [...(lines.at(-1) ?? []), token];
    if (lines.length && measure(longer.map(({ tok }) => tok).join(" "), LABEL) <= COLUMN - 10)
      lines.at(-1).push(token);
    else lines.push([{ ...token, tok: fitted(token.tok, LABEL, COLUMN - 10) }]);
  }
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), [{ tok: "…" }]] : lines;
}

/** Whether the tree could still be read if it were shrunk to this width. */
export const fitsAcross = ({ segments }, width) => segments.length * COLUMN * 0.75 <= width;

export function drawDiscourse(scene, arranged, focus) {
  const { segments, links, relation, wordsOf } = arranged;
  const { width, centres } = columns(
    segments.map(() => COLUMN),
    scene.rtl,
    { gap: 10 },
  );
  const places = new Map(
    [...arranged.places].map(([node, { depth, from, to }]) => {
      const ends = [centres[from], centres[to]];
      return [node, { y: STEP * (depth + 1), from: Math.min(...ends), to: Math.max(...ends) }];
    }),
  );
  const middle = (node) => (places.get(node).from + places.get(node).to) / 2;

  const link = ({ edge, satellite, alone, kind }) => {
    const [x, y, childX, childY] = [
      middle(edge.source),
      places.get(edge.source).y,
      middle(edge.target),
      places.get(edge.target).y,
    ];
    const label = fitted(relation(edge), SMALL, COLUMN);
    const group = (...shapes) => s("g", { class: scene.joins(edge) && "joined" }, shapes);
    if (!satellite) {
      return [
        group(s("path.edge", { d: `M${alone ? childX : x} ${y}L${childX} ${childY}` })),
        edgeLabel(childX + Math.sign(x - childX) * 14, childY - 11, label, edge.annotations),
      ];
    }
    const rise = Math.min(24 + Math.abs(x - childX) / 40, STEP - 2);
    const end = x + Math.sign(childX - x) * 8;
    return [
      group(
        s("path.edge", {
          class: kind,
          d: `M${childX} ${childY}C${childX} ${childY - rise} ${end} ${y - rise} ${end} ${y - 6}`,
        }),
        arrowDown(end, y - 1),
      ),
      edgeLabel(
        childX + Math.sign(x - childX) * Math.min(Math.abs(x - childX) / 2, COLUMN * 2),
        childY - rise * 0.76,
        label,
        edge.annotations,
      ),
    ];
  };
  const shapes = links.map(link);

  let height = 0;
  const units = [...places].map(([node, { y, from, to }]) => {
    const lines = segments.includes(node) ? wrapped(wordsOf(node)) : [];
    const words = (line) =>
      line.map((token, index) => [index > 0 && " ", s("tspan", { class: marking(token.tint) }, token.tok)]);
    const x = from - COLUMN / 2;
    height = Math.max(height, y + lines.length * LINE + 12);
    return s(
      "g.segment",
      {
        class: marking(node.mark),
        "data-current": wordsOf(node).some((token) => scene.touches(token, focus)),
      },
      tooltip(node.annotations),
      s("rect", { x, y, width: to - from + COLUMN, height: lines.length ? lines.length * LINE + 10 : 4 }),
      s("path.edge", { d: `M${x} ${y}H${to + COLUMN / 2}` }),
      lines.map((line, index) => text(from, y + 13 + index * LINE, words(line), LABEL)),
    );
  });
  return drawing(
    width,
    height,
    units,
    shapes.map(([line]) => line),
    shapes.map(([, label]) => label),
  );
}
