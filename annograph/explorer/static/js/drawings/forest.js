// Dominance edges as trees: each node keeps one parent, and its other edges are secondary.

/** The edges with those of the commonest type first, which is what makes them primary. */
export function commonestFirst(edges) {
  return [...Map.groupBy(edges, (edge) => edge.component).values()]
    .sort((a, b) => b.length - a.length)
    .flat();
}

/**
 * Of several edges to a node, the first is kept. `parent` maps a node to it, and `children` a node
 * to the edges from it, in text order.
 */
export function forest(edges) {
  const parent = new Map();
  const secondary = [];
  const above = (node, ancestor) => {
    while (node && node !== ancestor) node = parent.get(node)?.source;
    return Boolean(node);
  };
  for (const edge of edges) {
    if (!edge.dominance || parent.has(edge.target) || above(edge.source, edge.target)) secondary.push(edge);
    else parent.set(edge.target, edge);
  }
  const inOrder = [...parent.values()].sort((a, b) => a.target.left - b.target.left);
  return { parent, secondary, children: Map.groupBy(inOrder, (edge) => edge.source) };
}
