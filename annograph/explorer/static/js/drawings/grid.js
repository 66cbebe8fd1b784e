// Spans, or the annotations of tokens: a row per annotation, a column per word.

import { s } from "../dom.js";
import { assignLanes, box, columns, drawing, fitted, LABEL, measure, text, word, WORD } from "./svg.js";

const ROW = 23;
/** A value that needs more room than the widest cell is cut, and then need not widen its column much. */
const WIDEST_CELL = 150;
const CUT_CELL = 84;

/** The stretches of a node within a sentence, as first and last column. */
function stretches(node, sentence) {
  const borders = [node.left - 1, ...node.gaps, node.right + 1];
  const found = [];
  for (let index = 0; index < borders.length; index += 2) {
    const [first, last] = [
      Math.max(borders[index] + 1, sentence.left),
      Math.min(borders[index + 1] - 1, sentence.right),
    ];
    if (first <= last) found.push([first - sentence.left, last - sentence.left]);
  }
  return found;
}

function rowsOf(nodes, names, sentence) {
  const cell = (node, value) => {
    const parts = stretches(node, sentence);
    return { node, value, parts, from: parts[0][0], to: parts.at(-1)[1] };
  };
  const rows = names.map((name) => ({
    name,
    cells: nodes
      .filter((node) => Object.hasOwn(node.annotations, name))
      .map((node) => cell(node, node.annotations[name])),
  }));
  const bare = nodes.filter((node) => node.layer && !Object.keys(node.annotations).length);
  rows.push({ name: "(span)", cells: bare.map((node) => cell(node, node.tok ?? "")) });
  return rows.filter((row) => row.cells.length);
}

export function drawGrid(scene, view, sentence) {
  const candidates = view.kind === "tokens" ? sentence.tokens : scene.nodesOf(view);
  const nodes = candidates.filter((node) => stretches(node, sentence).length);
  const rows = rowsOf(
    nodes.toSorted((a, b) => b.right - b.left - (a.right - a.left)),
    view.rows,
    sentence,
  );
  if (!rows.length) return null;

  const widths = sentence.tokens.map((token) => measure(token.tok, WORD) + 10);
  const room = (first, last) => widths.slice(first, last + 1).reduce((sum, width) => sum + width + 3, -3);
  for (const { value, parts } of rows
    .flatMap((row) => row.cells)
    .sort((a, b) => a.to - a.from - (b.to - b.from))) {
    const [first, last] = parts[0];
    const whole = measure(value, LABEL) + 12;
    const lack = (whole <= WIDEST_CELL ? whole : CUT_CELL) - room(first, last);
    if (lack > 0) for (let index = first; index <= last; index++) widths[index] += lack / (last - first + 1);
  }
  const margin = Math.min(Math.max(...rows.map((row) => measure(row.name, LABEL))), 130) + 14;
  const { width, centres } = columns(widths, scene.rtl, { gap: 3, start: margin });

  let height = 28;
  const names = [];
  const cells = rows.map((row) => {
    const y = height + ROW / 2;
    const name = fitted(row.name, LABEL, margin - 13);
    const x = measure(name, LABEL) / 2 + 1;
    names.push(text(scene.rtl ? width - x : x, y, name, LABEL, "note"));
    const lanes = assignLanes(row.cells);
    height += ROW * lanes + (lanes > 1 ? 7 : 0);
    return row.cells.map(({ node, value, parts, lane }) =>
      parts.map(([first, last], index) => {
        const cellWidth = room(first, last);
        const centre = centres[first] + ((scene.rtl ? -1 : 1) * (cellWidth - widths[first])) / 2;
        return box(
          "cell",
          centre,
          y + ROW * lane,
          fitted(index ? `… ${value}` : value, LABEL, cellWidth - 6),
          {
            width: cellWidth,
            height: ROW - 3,
            mark: node.mark,
            annotations: node.annotations,
          },
        );
      }),
    );
  });
  return drawing(
    width,
    height,
    sentence.tokens.map((token, index) => word(centres[index], 13, token)),
    cells,
    s(
      "g.sticky",
      s("rect.backdrop", { x: scene.rtl ? width - margin + 4 : -1, width: margin - 2, height }),
      names,
    ),
  );
}
