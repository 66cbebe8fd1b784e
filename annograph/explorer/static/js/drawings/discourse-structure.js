// What the drawings of discourse share: the segments, and where each node stands over them.

import { commonestFirst, forest } from "./forest.js";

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

/**
 * `places` has each node's `depth`, and the numbers `from` and `to` of the segments that make it up
 * and of their most central one, `head`.
 * A satellite has the depth of its nucleus. `links` are the edges between placed nodes.
 */
export function arrange(scene, view) {
  const { parent, children, secondary, wordsOf } = structure(scene, view);
  // rs3 calls the edge to a nucleus a relation too.
  const relation = (edge) => (edge.annotations[view.edge_label] ?? "").replace(/^span$/, "");
  const nodes = scene.nodes.filter((node) => parent.has(node) || children.has(node));
  const segments = nodes
    .filter((node) => wordsOf(node).length)
    .sort((a, b) => wordsOf(a)[0].left - wordsOf(b)[0].left);
  const reachesText = (edge) =>
    segments.includes(edge.target) || children.get(edge.target)?.some(reachesText);
  const places = new Map();
  const links = [];
  // Returns the segments of the node with all its satellites; none if it is outside the passage.
  const place = (node, depth) => {
    const own = segments.indexOf(node);
    const { nuclei, satellites } = divide(children.get(node)?.filter(reachesText) ?? [], own >= 0, relation);
    const core = own >= 0 ? [own] : nuclei.flatMap((edge) => place(edge.target, depth + 1));
    const head = own >= 0 ? own : Math.min(...nuclei.map((edge) => places.get(edge.target)?.head ?? core[0]));
    if (core.length) places.set(node, { depth, from: Math.min(...core), to: Math.max(...core), head });
    links.push(
      ...nuclei.map((edge) => ({ edge, alone: nuclei.length === 1 })),
      ...satellites.map((edge) => ({ edge, satellite: true })),
    );
    return [...core, ...satellites.flatMap((edge) => place(edge.target, depth))];
  };
  for (const root of nodes.filter((node) => !parent.has(node))) place(root, 0);
  links.push(...secondary.map((edge) => ({ edge, satellite: true, kind: "secondary" })));
  const placed = links.filter(({ edge }) => places.has(edge.source) && places.has(edge.target));
  return { segments, places, links: placed, relation, wordsOf };
}
