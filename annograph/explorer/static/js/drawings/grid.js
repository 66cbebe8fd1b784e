// Spans, or the annotations of tokens: a row per annotation, a column per word, in as many lines
// as the sentence needs.

import { s } from "../dom.js";
import { assignLanes, box, columns, fitted, flowing, LABEL, measure, text, word, WORD } from "./svg.js";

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
  nodes = nodes.filter((node) => stretches(node, sentence).length);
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

const room = (widths, first, last) =>
  widths.slice(first, last + 1).reduce((sum, width) => sum + width + 3, -3);

function columnWidths(rows, sentence) {
  const widths = sentence.tokens.map((token) => measure(token.tok, WORD) + 10);
  for (const { value, parts } of rows
    .flatMap((row) => row.cells)
    .sort((a, b) => a.to - a.from - (b.to - b.from))) {
    const [first, last] = parts[0];
    const whole = measure(value, LABEL) + 12;
    const lack = (whole <= WIDEST_CELL ? whole : CUT_CELL) - room(widths, first, last);
    if (lack > 0) for (let index = first; index <= last; index++) widths[index] += lack / (last - first + 1);
  }
  return widths;
}

/** The sentence in stretches that are no wider than `available`, each with its columns' widths. */
function linesOf({ tokens }, widths, available) {
  const starts = [0];
  for (let index = 1; index < tokens.length; index++)
    if (room(widths, starts.at(-1), index) + 3 > available) starts.push(index);
  return starts.map((start, index) => {
    const own = tokens.slice(start, starts[index + 1]);
    return {
      tokens: own,
      left: own[0].left,
      right: own.at(-1).left,
      widths: widths.slice(start, starts[index + 1]),
    };
  });
}

export function drawGrid(scene, view, sentence, available = Infinity) {
  const candidates = view.kind === "tokens" ? sentence.tokens : scene.nodesOf(view);
  const nodes = candidates.toSorted((a, b) => b.right - b.left - (a.right - a.left));
  const all = rowsOf(nodes, view.rows, sentence);
  if (!all.length) return null;
  const margin = Math.min(Math.max(...all.map((row) => measure(row.name, LABEL))), 130) + 14;
  const lines = linesOf(sentence, columnWidths(all, sentence), available - margin);
  const width = margin + Math.max(...lines.map(({ widths }) => room(widths, 0, widths.length) + 3));
  const x = (offset) => (scene.rtl ? width - offset : offset);

  let height = 0;
  const shapes = lines.map((line) => {
    const { centres } = columns(line.widths, false, { gap: 3, start: margin });
    height += height ? 42 : 28;
    const words = line.tokens.map((token, index) => word(x(centres[index]), height - 15, token));
    const rows = rowsOf(nodes, view.rows, line).map((row) => {
      const y = height + ROW / 2;
      const name = fitted(row.name, LABEL, margin - 13);
      const lanes = assignLanes(row.cells);
      height += ROW * lanes + (lanes > 1 ? 7 : 0);
      const cell = ({ node, value, parts, lane }) =>
        parts.map(([first, last], index) => {
          const cellWidth = room(line.widths, first, last);
          const continued = index > 0 || node.left < line.left;
          return box(
            "cell",
            x(centres[first] + (cellWidth - line.widths[first]) / 2),
            y + ROW * lane,
            fitted(continued ? `… ${value}` : value, LABEL, cellWidth - 6),
            {
              width: cellWidth,
              height: ROW - 3,
              mark: node.mark,
              annotations: node.annotations,
              name: row.name,
            },
          );
        });
      return [text(x(measure(name, LABEL) / 2 + 1), y, name, LABEL, "note"), row.cells.map(cell)];
    });
    return [words, rows];
  });
  return flowing(width, height, shapes);
}
