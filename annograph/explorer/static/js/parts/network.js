// Nodes and edges of the database, drawn by vis-network. A click on a node adds its neighbours.

import { get, send } from "../api.js";
import { fill, h } from "../dom.js";
import { shortened } from "../wording.js";
import { awaiting } from "./states.js";
import { facts } from "./widgets.js";

export const MOST_NODES = 300;
const NEIGHBOURS = 6;
const KINDS = ["Terminal", "Nonterminal", "HIT", "TAG", "CLASS"];
const BOOKKEEPING = new Set(["layer", "left", "right", "rank", "start", "end", "gaps", "empty", "component"]);

const kindOf = (node) => KINDS.find((kind) => node.labels.includes(kind)) ?? node.labels[0] ?? "Node";
const colourOf = (kind) => `m${KINDS.includes(kind) ? KINDS.indexOf(kind) : 5}`;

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

let library;
const loadLibrary = () =>
  (library ??= new Promise((onload, onerror) =>
    document.head.append(h("script", { src: "/vendor/vis-network.js", onload, onerror })),
  ));

/** A canvas knows nothing of CSS, so the theme's colours are read off an element. */
function colour(variable, kind) {
  const probe = document.body.appendChild(h("span", { class: kind }));
  probe.style.color = `var(--${variable})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

function look() {
  const face = getComputedStyle(document.body).fontFamily;
  const group = (kind) => {
    const paint = { background: colour("mark-tint", kind), border: colour("mark", kind) };
    return [
      kind,
      { color: { ...paint, highlight: paint, hover: paint }, font: { color: colour("ink"), face } },
    ];
  };
  return {
    groups: Object.fromEntries([0, 1, 2, 3, 4, 5].map((index) => group(`m${index}`))),
    edges: {
      color: { color: colour("stroke"), highlight: colour("accent"), hover: colour("accent") },
      font: { size: 10, face, color: colour("faint"), strokeWidth: 4, strokeColor: colour("surface") },
    },
  };
}

const OPTIONS = {
  nodes: { shape: "box", margin: 8, borderWidthSelected: 3 },
  edges: { arrows: { to: { enabled: true, scaleFactor: 0.5 } } },
  physics: {
    solver: "forceAtlas2Based",
    forceAtlas2Based: { springLength: 110, avoidOverlap: 0.3 },
    minVelocity: 2,
    stabilization: { iterations: 200 },
  },
  layout: { randomSeed: 1, improvedLayout: false },
  interaction: { hover: true },
};

export async function networkView(found, signal) {
  const first = found.nodes.slice(0, MOST_NODES);
  const [between] = await Promise.all([
    send("POST", "/api/graph/edges", { nodes: first.map((node) => node.id) }, signal),
    loadLibrary(),
  ]);
  const [nodes, edges] = [new vis.DataSet(), new vis.DataSet()];
  const bends = new Map();
  const canvas = h("div.network", {
    role: "img",
    "aria-label": "The graph. The list beside it has the same nodes.",
  });
  const legend = h("div.row.tight.legend");
  const aside = h("aside.stack.tight", { "aria-label": "Nodes" });
  const network = new vis.Network(canvas, { nodes, edges }, OPTIONS);
  const paint = () => network.setOptions(look());
  const fit = () => network.fit({ maxZoomLevel: 1.2 });

  function add(graph, near = { x: 0, y: 0 }) {
    const fresh = graph.nodes.filter((node) => !nodes.get(node.id));
    // New nodes start in a fan that faces away from the centre, where there is room.
    const angle = (index) => Math.atan2(near.y, near.x) + 4 * ((index + 0.5) / fresh.length - 0.5);
    const radius = nodes.length + fresh.length > 1 ? Math.max(120, 15 * fresh.length) : 0;
    const around = (index) => ({
      x: near.x + radius * Math.cos(angle(index)),
      y: near.y + radius * Math.sin(angle(index)),
    });
    nodes.add(
      fresh.map((node, index) => ({
        id: node.id,
        node,
        label: caption(node),
        group: colourOf(kindOf(node)),
        ...around(index),
      })),
    );
    for (const edge of graph.edges) {
      const { id, source: from, target: to } = edge;
      if (edges.get(id) || !nodes.get(from) || !nodes.get(to)) continue;
      // Edges between the same two nodes bend ever more, so that each can be read.
      const bend = bends.get(`${from} ${to}`) ?? 0.08;
      bends.set(`${from} ${to}`, bend + 0.3);
      edges.add({
        id,
        edge,
        from,
        to,
        label: edgeCaption(edge),
        dashes: edge.type == null,
        smooth: { type: "curvedCW", roundness: bend },
      });
    }
    if (fresh.length) network.stabilize();
    fill(
      legend,
      [...new Set(nodes.map((item) => kindOf(item.node)))].map((kind) => h(`mark.${colourOf(kind)}`, kind)),
    );
  }

  const entry = (node, relation) =>
    h(
      "button.neighbour",
      { onclick: () => expand(node.id, 0, true) },
      nodeMark(node),
      h("span.faint", relation ?? kindOf(node)),
    );
  async function expand(id, offset, focus) {
    const { node } = nodes.get(id);
    network.selectNodes([id]);
    await awaiting(aside, async () => {
      const graph = await get("/api/graph/neighbours", { node: id, limit: NEIGHBOURS, offset }, signal);
      add(graph, network.getPosition(id));
      const neighbour = ({ edge, from, to }) =>
        entry(nodes.get(from === id ? to : from).node, `${from === id ? "→" : "←"} ${edgeCaption(edge)}`);
      const shown = Object.entries(node.properties).filter(([key]) => !key.startsWith("verbatim:"));
      return [
        h("h3", { tabindex: -1 }, `${kindOf(node)} `, nodeMark(node)),
        h("div", edges.get(network.getConnectedEdges(id)).map(neighbour)),
        graph.more &&
          h(
            "p",
            h("button.compact", { onclick: () => expand(id, offset + NEIGHBOURS, true) }, "More neighbours"),
          ),
        facts(Object.fromEntries(shown.map(([key, value]) => [key, shortened(String(value), 200)]).sort())),
      ];
    });
    if (focus) aside.querySelector("h3")?.focus();
  }

  paint();
  add({ nodes: first, edges: [...found.edges, ...between.edges] });
  fill(
    aside,
    h("p.faint.small", "Click a node, here or in the drawing, to add its neighbours."),
    h(
      "div",
      first.map((node) => entry(node)),
    ),
  );
  network.on("click", (event) => event.nodes.length && expand(event.nodes[0], 0));
  network.on("stabilized", fit);
  network.once("resize", fit);
  addEventListener("themechange", paint, { signal });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", paint, { signal });
  signal.addEventListener("abort", () => network.destroy());
  return [h("div.network-frame", canvas, aside), legend];
}
