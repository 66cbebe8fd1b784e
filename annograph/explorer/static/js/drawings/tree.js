// Constituents, as TIGERSearch draws them: the words stay in order, so branches may cross.

import { s } from "../dom.js";
import { commonestFirst, forest } from "./forest.js";
import { box, columns, drawing, edgeLabel, LABEL, measure, SMALL, text, word, WORD } from "./svg.js";

const CLEARANCE = 8;

export function drawTree(scene, view, sentence) {
  const nodes = scene.nodesOf(view).filter((node) => scene.touches(node, sentence));
  const inside = new Set([...nodes, ...sentence.tokens]);
  const edges = scene.edgesOf(view).filter((edge) => inside.has(edge.source) && inside.has(edge.target));
  const { parent, children, secondary } = forest(commonestFirst(edges));
  if (!children.size) return null;

  const category = (node) => node.annotations[view.node_label] ?? "";
  const role = (edge) => edge?.annotations[view.edge_label] ?? "";
  const tag = (leaf) => leaf.annotations[view.tag] ?? "";
  const traces = nodes.filter((node) => node.empty && parent.has(node) && !children.has(node));
  const leaves = scene.leaves(sentence, traces);
  const widths = leaves.map((leaf) => {
    let widest = Math.max(measure(leaf.tok, WORD), measure(tag(leaf), SMALL));
    for (let edge = parent.get(scene.node(leaf.id)); edge; edge = parent.get(edge.source)) {
      widest = Math.max(widest, measure(role(edge), SMALL));
      if (children.get(edge.source).length > 1) break;
      widest = Math.max(widest, measure(category(edge.source), LABEL) + 6);
    }
    return widest;
  });
  const { width, centres } = columns(widths, scene.rtl, { gap: 14 });
  const places = new Map(leaves.map((leaf, index) => [scene.node(leaf.id), { x: centres[index], level: 0 }]));

  // A childless node that covers words stands over them, as if it dominated them.
  const below = (node) =>
    children.get(node) ??
    scene.covered(node, sentence).map((target) => ({ source: node, target, annotations: {} }));
  const bars = [];
  const place = (node) => {
    if (places.has(node)) return places.get(node);
    const lower = below(node).map((edge) => place(edge.target));
    const xs = lower.map((each) => each.x).sort((a, b) => a - b);
    // Over a gap, the label would stand in the way of the branches that cross.
    const x = node.gaps.length ? xs[xs.length >> 1] : (xs[0] + xs.at(-1)) / 2;
    const half = measure(category(node), LABEL) / 2 + CLEARANCE;
    const bar = { node, x, from: Math.min(xs[0], x - half), to: Math.max(xs.at(-1), x + half) };
    bar.level = 1 + Math.max(...lower.map((each) => each.level));
    while (bars.some((other) => other.level === bar.level && other.from < bar.to && bar.from < other.to))
      bar.level++;
    bars.push(bar);
    return places.set(node, bar).get(node);
  };
  nodes
    .filter((node) => children.has(node))
    .sort((a, b) => a.right - a.left - (b.right - b.left))
    .forEach(place);

  const step = edges.some(role) ? 46 : 30;
  const floor = 14 + step * Math.max(...bars.map((bar) => bar.level));
  const at = (node) => [places.get(node).x, floor - step * places.get(node).level];
  const branches = bars.flatMap((bar) => below(bar.node)).sort((a, b) => scene.joins(a) - scene.joins(b));
  const branch = (edge) => {
    const [[x, y], [childX, childY]] = [at(edge.source), at(edge.target)];
    return s(
      "g",
      { class: scene.joins(edge) && "joined" },
      s("path.edge", { d: `M${x} ${y}H${childX}V${childY - 11}` }),
    );
  };
  const curve = (edge) => {
    const [[x, y], [childX, childY]] = [at(edge.source), at(edge.target)];
    const top = Math.max(Math.min(y, childY) - step / 2, 0);
    return [
      s("path.edge.secondary", { d: `M${x} ${y}Q${(x + childX) / 2} ${top} ${childX} ${childY - 11}` }),
      edgeLabel(
        (x + childX) / 2,
        (y + 2 * top + childY - 11) / 4,
        Object.values(edge.annotations)[0],
        edge.annotations,
      ),
    ];
  };
  return drawing(
    width,
    floor + (view.tag ? 32 : 14),
    branches.map(branch),
    secondary.filter((edge) => places.has(edge.source) && places.has(edge.target)).map(curve),
    branches.map((edge) =>
      edgeLabel(at(edge.target)[0], at(edge.target)[1] - 22, role(edge), edge.annotations),
    ),
    bars.map(({ node }) =>
      box("phrase", ...at(node), category(node), {
        width: measure(category(node), LABEL) + 12,
        height: 19,
        mark: node.mark,
        annotations: node.annotations,
      }),
    ),
    leaves.map((leaf, index) => [
      word(centres[index], floor, leaf),
      text(centres[index], floor + 21, tag(leaf), SMALL, "note"),
    ]),
  );
}
