// Discourse trees after Mann & Thompson (1988): a satellite points at its nucleus, and a line
// over them stands for the span that they make up.

import { s } from "../dom.js";
import { commonestFirst, forest } from "./forest.js";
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

/**
 * A node's children as nuclei, which make it up, and satellites, which hang on it. A segment has only
 * satellites. A group is made up of its child without a relation, or else of those that share one.
 */
function divide(edges, isSegment, relation) {
  if (isSegment) return { nuclei: [], satellites: edges };
  const plain = edges.filter((edge) => !relation(edge));
  const sharing = [...Map.groupBy(edges, relation).values()].sort((a, b) => b.length - a.length)[0] ?? [];
  const nuclei = plain.length ? plain : sharing.length > 1 ? sharing : edges;
  return { nuclei, satellites: edges.filter((edge) => !nuclei.includes(edge)) };
}

/** Discourse dependencies as edges from head to dependent, whichever way they point. */
function asDominance(edges) {
  const different = (end) => new Set(edges.map((edge) => edge[end])).size;
  const [head, dependent] =
    different("source") > different("target") ? ["target", "source"] : ["source", "target"];
  return edges.map((edge) => ({ ...edge, source: edge[head], target: edge[dependent], dominance: true }));
}

/** The tree of a view's relations, and each segment's words. */
function structure(scene, view) {
  const edges = view.dominance ? scene.edgesOf(view) : asDominance(scene.edgesOf(view));
  const inner = edges.filter((edge) => edge.target.layer);
  // An edge with other annotations than the relation attaches something else, such as a signal.
  const labelled = inner.filter((edge) => Object.hasOwn(edge.annotations, view.edge_label));
  const bare = inner.filter((edge) => !view.edge_label || !Object.keys(edge.annotations).length);
  const tree = forest([...commonestFirst(labelled), ...commonestFirst(bare)]);
  const own = forest(commonestFirst(edges.filter((edge) => !edge.target.layer))).children;
  const wordsOf = (node) =>
    own.get(node)?.map((edge) => edge.target) ?? (scene.dominates(node) ? [] : scene.covered(node));
  return { ...tree, wordsOf };
}

export function drawDiscourse(scene, view, focus) {
  const { parent, children, secondary, wordsOf } = structure(scene, view);
  // rs3 calls the edge to a nucleus a relation too.
  const relation = (edge) => (edge.annotations[view.edge_label] ?? "").replace(/^span$/, "");
  const nodes = scene.nodes.filter((node) => parent.has(node) || children.has(node));
  const segments = nodes
    .filter((node) => wordsOf(node).length)
    .sort((a, b) => wordsOf(a)[0].left - wordsOf(b)[0].left);
  const reachesText = (edge) =>
    segments.includes(edge.target) || children.get(edge.target)?.some(reachesText);
  if (!segments.length) return null;

  const { width, centres } = columns(
    segments.map(() => COLUMN),
    scene.rtl,
    { gap: 10 },
  );
  const places = new Map();
  const links = [];
  // Returns the columns of the node with all its satellites; none if it is outside the passage.
  const place = (node, y) => {
    const column = segments.indexOf(node);
    const { nuclei, satellites } = divide(
      children.get(node)?.filter(reachesText) ?? [],
      column >= 0,
      relation,
    );
    const core = column >= 0 ? [centres[column]] : nuclei.flatMap((edge) => place(edge.target, y + STEP));
    if (core.length) places.set(node, { y, from: Math.min(...core), to: Math.max(...core) });
    links.push(...nuclei.map((edge) => ({ edge })), ...satellites.map((edge) => ({ edge, satellite: true })));
    return [...core, ...satellites.flatMap((edge) => place(edge.target, y))];
  };
  for (const root of nodes.filter((node) => !parent.has(node))) place(root, STEP);
  const middle = (node) => (places.get(node).from + places.get(node).to) / 2;
  const isPlaced = (edge) => places.has(edge.source) && places.has(edge.target);

  const link = ({ edge, satellite, kind }) => {
    const [x, y, childX, childY] = [
      middle(edge.source),
      places.get(edge.source).y,
      middle(edge.target),
      places.get(edge.target).y,
    ];
    const label = fitted(relation(edge), SMALL, COLUMN);
    const group = (...shapes) => s("g", { class: scene.joins(edge) && "joined" }, shapes);
    if (!satellite) {
      const alone =
        links.filter((other) => other.edge.source === edge.source && !other.satellite).length === 1;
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
  const shapes = [...links, ...secondary.map((edge) => ({ edge, satellite: true, kind: "secondary" }))]
    .filter(({ edge }) => isPlaced(edge))
    .map(link);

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
