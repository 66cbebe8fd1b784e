// Nodes and edges of the database, with a list beside their drawing. A click on a node adds its neighbours.

import { get, send } from "../api.js";
import { fill, h } from "../dom.js";
import { drawGraph } from "../drawings/graph.js";
import { shortened } from "../wording.js";
import { figure } from "./figure.js";
import { awaiting, notice } from "./states.js";
import { facts } from "./widgets.js";

export const MOST_NODES = 300;
/** Opening neighbours adds nodes up to this many, which is what `/api/graph/edges` takes. */
const MOST_OPENED = 1000;
const NEIGHBOURS = 6;
const KINDS = ["Terminal", "Nonterminal", "HIT", "TAG", "CLASS"];
const BOOKKEEPING = new Set(["layer", "left", "right", "rank", "start", "end", "gaps", "empty", "component"]);

const kindOf = (node) => KINDS.find((kind) => node.labels.includes(kind)) ?? node.labels[0] ?? "Node";
const markOf = (kind) => (KINDS.includes(kind) ? KINDS.indexOf(kind) : 5);
const colourOf = (kind) => `m${markOf(kind)}`;

function ownValue(properties) {
  const own = Object.keys(properties).filter((key) => !BOOKKEEPING.has(key) && !key.startsWith("verbatim:"));
  return properties[own.sort()[0]];
}

export function caption({ labels, properties }) {
  const { tok, cat, value, label, name, layer } = properties;
  const text = labels.includes("Node")
    ? (tok ?? cat ?? layer)
    : (value ?? label ?? name ?? ownValue(properties));
  return shortened(String(text ?? labels[0] ?? "node"), 26);
}

export const nodeMark = (node) =>
  h(`mark.${colourOf(kindOf(node))}`, { title: kindOf(node) }, h("bdi", caption(node)));

function edgeCaption({ type, properties }) {
  if (type == null) return properties.column;
  const value = properties.layer && ownValue(properties);
  return value ? `${type} ${shortened(String(value), 16)}` : type;
}

/** Positions come as text where a JavaScript number would round them. */
function drawable(node) {
  const { left, right = left } = node.properties;
  const inText = [left, right].every((end) => /^\d+$/.test(end));
  const kind = kindOf(node);
  return {
    id: node.id,
    kind: inText || !["Terminal", "Nonterminal"].includes(kind) ? kind : "Node",
    caption: caption(node),
    mark: markOf(kind),
    ...(inText && { left: BigInt(left), right: BigInt(right) }),
  };
}

/** In the drawing, dominance goes without saying. */
function drawableEdge(edge) {
  const full = edgeCaption(edge);
  return { ...edge, caption: edge.type === "HAS_CHILD" ? full.slice("HAS_CHILD ".length) : full };
}

export async function networkView(found, signal) {
  const [nodes, edges] = [new Map(), new Map()];
  const legend = h("div.row.tight.legend");
  const aside = h("aside.stack.tight", { "aria-label": "Nodes" });

  async function add(graph) {
    for (const node of graph.nodes) if (nodes.size < MOST_OPENED) nodes.set(node.id, node);
    const between = await send("POST", "/api/graph/edges", { nodes: [...nodes.keys()] }, signal);
    for (const edge of [...graph.edges, ...between.edges])
      if (nodes.has(edge.source) && nodes.has(edge.target)) edges.set(edge.id, edge);
    const kinds = new Set([...nodes.values()].map(kindOf));
    fill(
      legend,
      [...kinds].map((kind) => h(`mark.${colourOf(kind)}`, kind)),
    );
  }

  const draw = (selected) =>
    drawGraph([...nodes.values()].map(drawable), [...edges.values()].map(drawableEdge), {
      selected,
      open: (id) => expand(id, 0),
    });

  const entry = (node, relation) =>
    h(
      "button.neighbour",
      { onclick: () => expand(node.id, 0, true) },
      nodeMark(node),
      h("span.faint", relation ?? kindOf(node)),
    );

  function listAll() {
    fill(
      aside,
      h("p.faint.small", "Click a node, here or in the drawing, to add its neighbours."),
      h(
        "div",
        [...nodes.values()].map((node) => entry(node)),
      ),
    );
  }

  async function expand(id, offset, focus) {
    const node = nodes.get(id);
    await awaiting(aside, async () => {
      const graph = await get("/api/graph/neighbours", { node: id, limit: NEIGHBOURS, offset }, signal);
      await add(graph);
      picture.show(draw(id));
      const neighbour = (edge) =>
        edge.source === id
          ? entry(nodes.get(edge.target), `→ ${edgeCaption(edge)}`)
          : entry(nodes.get(edge.source), `← ${edgeCaption(edge)}`);
      const shown = Object.entries(node.properties).filter(([key]) => !key.startsWith("verbatim:"));
      const back = () => {
        listAll();
        aside.querySelector("button").focus();
      };
      return [
        h("h3", { tabindex: -1 }, `${kindOf(node)} `, nodeMark(node)),
        nodes.size >= MOST_OPENED &&
          notice("warning", "The drawing is full. Run the query again to start anew."),
        h(
          "div",
          [...edges.values()].filter((edge) => [edge.source, edge.target].includes(id)).map(neighbour),
        ),
        h(
          "p.row.tight",
          graph.more &&
            h("button.compact", { onclick: () => expand(id, offset + NEIGHBOURS, true) }, "More neighbours"),
          h("button.compact", { onclick: back }, "All nodes"),
        ),
        facts(Object.fromEntries(shown.map(([key, value]) => [key, shortened(String(value), 200)]).sort())),
      ];
    });
    if (focus) aside.querySelector("h3")?.focus();
  }

  await add({ nodes: found.nodes.slice(0, MOST_NODES), edges: found.edges });
  const picture = figure(draw(), { label: "The graph, whose nodes are also listed", file: "graph" });
  picture.classList.add("network");
  listAll();
  return [h("div.network-frame", picture, aside), legend];
}
