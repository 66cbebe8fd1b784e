// What can be asked about each match of a search: its nodes' annotations, and its source.

import { corpusPath, get } from "../api.js";

/** The first match's `nodes`, and the fields in `groups` of `[title, fields]`; null if nothing matches. */
export async function matchFields(search, corpus) {
  const [{ matches }, { columns }] = await Promise.all([
    search.ask("/matches", { limit: 1, context: 0 }),
    get(corpusPath(corpus)),
  ]);
  if (!matches.length) return null;
  const { nodes } = matches[0];
  const labels = (target, layer) =>
    columns
      .filter((column) => column.target === target && (!layer || column.layer === layer))
      .map((column) => column.column);
  const ofNode = ({ variable, kind, layer }) => {
    const names =
      { terminal: labels("terminal"), nonterminal: [...labels(kind, layer), ...labels("terminal")] }[kind] ??
      [];
    return [`Node #${variable}`, [variable, ...names.map((name) => `${variable}:${name}`)]];
  };
  const metadata = labels("document").map((label) => label.replace("::", ":"));
  return { nodes, groups: [...nodes.map(ofNode), ["Source", ["document", "corpus", ...metadata]]] };
}
