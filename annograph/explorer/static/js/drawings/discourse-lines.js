// A discourse tree that is too wide, turned on its side: a segment per line, after the relations that
// it is the most central segment of.

import { s } from "../dom.js";
import { fitted, flowing, LABEL, marking, measure, SMALL, text, tooltip } from "./svg.js";

const LINE = 16;
const WIDEST_BOW = 70;
const WIDEST_STEP = 24;
const WIDEST_LABEL = 220;
const NARROWEST_TEXT = 240;

function wrapped(tokens, width) {
  const lines = [];
  for (const token of tokens) {
    const longer = [...(lines.at(-1) ?? []), token];
    if (lines.length && measure(longer.map(({ tok }) => tok).join(" "), LABEL) <= width)
      lines.at(-1).push(token);
    else lines.push([{ ...token, tok: fitted(token.tok, LABEL, width) }]);
  }
  return lines;
}

export function drawDiscourseLines(scene, { segments, places, links, relation, wordsOf }, focus, available) {
  const deepest = Math.max(...[...places.values()].map(({ depth }) => depth));
  const step = Math.min(WIDEST_STEP, (0.3 * available) / (deepest + 1));
  const named = links.filter(({ edge, kind }) => !kind && relation(edge)).reverse();
  const byHead = Map.groupBy(named, ({ edge }) => places.get(edge.target).head);
  const labels = segments.map((_, index) =>
    fitted(
      byHead
        .get(index)
        ?.map(({ edge }) => relation(edge))
        .join(" › ") ?? "",
      SMALL,
      WIDEST_LABEL,
    ),
  );
  const indent = (node) => WIDEST_BOW + step * places.get(node).depth;
  const labelsStart = WIDEST_BOW + step * deepest + 14;
  const textStart = labelsStart + Math.max(...labels.map((label) => measure(label, SMALL))) + 12;
  const width = Math.max(available, textStart + NARROWEST_TEXT);
  const x = (offset) => (scene.rtl ? width - offset : offset);

  let height = 2;
  const rows = segments.map((node) => {
    const lines = wrapped(wordsOf(node), width - textStart - 14);
    const top = height;
    height += lines.length * LINE + 9;
    return { node, lines, top, bottom: height - 3 };
  });
  const [top, bottom] = [
    (node) => rows[places.get(node).from].top,
    (node) => rows[places.get(node).to].bottom,
  ];
  const middle = (node) => (top(node) + bottom(node)) / 2;

  const link = ({ edge, satellite, alone, kind }) => {
    const [upper, lower] = [edge.source, edge.target];
    const [y, childY] = [middle(upper), middle(lower)];
    const [end, bow] = [y + Math.sign(childY - y) * 4, Math.min(14 + Math.abs(y - childY) / 9, WIDEST_BOW)];
    const [near, far] = [indent(lower), indent(upper)];
    const d = satellite
      ? `M${x(near)} ${childY}C${x(near - bow)} ${childY} ${x(far - bow)} ${end} ${x(far - 6)} ${end}`
      : `M${x(far)} ${alone ? childY : y}L${x(near)} ${childY}`;
    return s(
      "g",
      { class: scene.joins(edge) && "joined" },
      tooltip(edge.annotations),
      s("path.edge", { d, class: kind }),
      satellite && s("path.arrow", { d: `M${x(far)} ${end}L${x(far - 7)} ${end - 3.5}v7z` }),
    );
  };
  const span = (node) =>
    s(
      "g.segment",
      { class: marking(node.mark) },
      tooltip(node.annotations),
      s("rect", { x: x(indent(node)) - 2, y: top(node), width: 4, height: bottom(node) - top(node) }),
      s("path.edge", { d: `M${x(indent(node))} ${top(node)}V${bottom(node)}` }),
    );
  const row = ({ node, lines, top, bottom }, index) => {
    const words = (line) =>
      line.map((token, place) => [place > 0 && " ", s("tspan", { class: marking(token.tint) }, token.tok)]);
    const length = (line) => measure(line.map(({ tok }) => tok).join(" "), LABEL);
    const [y, label] = [(top + bottom) / 2, measure(labels[index], SMALL)];
    return [
      s("path.leader", { d: `M${x(indent(node))} ${y}H${x(textStart - label - 10)}` }),
      s("g.label", text(x(textStart - 6 - label / 2), y, labels[index], SMALL)),
      s(
        "g.segment",
        {
          class: marking(node.mark),
          "data-current": wordsOf(node).some((token) => scene.touches(token, focus)),
        },
        tooltip(node.annotations),
        s("rect", {
          x: scene.rtl ? 0 : textStart,
          y: top,
          width: width - textStart,
          height: bottom - top,
          rx: 3,
        }),
        lines.map((line, place) =>
          text(x(textStart + 6 + length(line) / 2), top + 11 + place * LINE, words(line), LABEL),
        ),
      ),
    ];
  };
  return flowing(width, height, rows.map(row), [...places.keys()].map(span), links.map(link));
}
