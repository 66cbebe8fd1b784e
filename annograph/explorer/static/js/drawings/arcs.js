// Dependencies: labelled arcs over the words of a sentence.

import { s } from "../dom.js";
import { arrowDown, columns, drawing, edgeLabel, measure, SMALL, text, word, WORD } from "./svg.js";

const STEP = 19;

export function drawArcs(scene, view, sentence) {
  const edges = scene.edgesOf(view);
  const leaves = scene.leaves(
    sentence,
    edges.flatMap((edge) => [edge.source, edge.target]),
  );
  const place = new Map(leaves.map((leaf, index) => [leaf.id, index]));
  const placeOf = (node) => place.get(node.id) ?? place.get(scene.tokenAt(node.left)?.id);
  const arcs = edges
    .map((edge) => ({ edge, head: placeOf(edge.source), tail: placeOf(edge.target) }))
    .filter(({ head, tail }) => head != null && tail != null && head !== tail)
    .map((arc) => ({ ...arc, from: Math.min(arc.head, arc.tail), to: Math.max(arc.head, arc.tail) }))
    .sort((a, b) => a.to - a.from - (b.to - b.from));
  if (!arcs.length) return null;

  const label = (arc) => arc.edge.annotations[view.edge_label] ?? "";
  const tag = (leaf) => leaf.annotations[view.tag] ?? "";
  const widths = leaves.map((leaf) => Math.max(measure(leaf.tok, WORD), measure(tag(leaf), SMALL), 14));
  arcs.forEach((arc, index) => {
    const below = arcs.slice(0, index).filter((other) => other.from < arc.to && arc.from < other.to);
    arc.level = 1 + Math.max(0, ...below.map((other) => other.level));
    if (arc.to - arc.from > 1) return;
    const lack = measure(label(arc), SMALL) + 14 - (widths[arc.from] + widths[arc.to]) / 2;
    if (lack > 0) for (const end of [arc.from, arc.to]) widths[end] += lack;
  });

  const { width, centres } = columns(widths, scene.rtl, { gap: 14 });
  const floor = 14 + STEP * Math.max(...arcs.map((arc) => arc.level));
  const shapes = arcs.map((arc) => {
    const end = centres[arc.tail];
    const way = Math.sign(end - centres[arc.head]);
    // An arc leaves its head beside the arrow that points at that head.
    const start = centres[arc.head] + way * 6;
    const top = floor - 4 - STEP * arc.level;
    const d = `M${start} ${floor}V${top + 8}q0 -8 ${way * 8} -8H${end - way * 8}q${way * 8} 0 ${way * 8} 8V${floor - 5}`;
    return {
      line: s(
        "g.arc",
        { class: scene.joins(arc.edge) && "joined" },
        s("path.edge", { d }),
        arrowDown(end, floor),
      ),
      label: edgeLabel((start + end) / 2, top, label(arc), arc.edge.annotations),
    };
  });
  return drawing(
    width,
    floor + (view.tag ? 46 : 28),
    shapes.map((shape) => shape.line),
    shapes.map((shape) => shape.label),
    leaves.map((leaf, index) => [
      word(centres[index], floor + 14, leaf),
      text(centres[index], floor + 35, tag(leaf), SMALL, "note"),
    ]),
  );
}
