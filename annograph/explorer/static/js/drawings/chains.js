// Coreference in the running text: the mentions of one chain share a colour and a number.

import { s } from "../dom.js";
import { direction } from "../wording.js";
import { assignLanes, flowing, marking, measure, text, tooltip, WORD } from "./svg.js";

const SPACE = 5;
const NUMBER = 9;

/** The mentions in the passage, each with the number of its chain. */
function mentionsOf(scene, view) {
  const leaders = new Map();
  const leader = (id) => {
    while (leaders.has(id)) id = leaders.get(id);
    return id;
  };
  // A link may lead out of the passage and still join two mentions within it.
  const links = scene.linksOf(view);
  for (const { source, target } of links)
    if (leader(source) !== leader(target)) leaders.set(leader(source), leader(target));
  const outgoing = new Map(links.map((link) => [link.source, link.annotations]));
  const numbers = new Map();
  return [...new Set(links.flatMap((link) => [link.source, link.target]))]
    .map((id) => scene.node(id))
    .filter((node) => node && !node.empty)
    .sort((a, b) => a.left - b.left || b.right - a.right)
    .map((node) => {
      if (!numbers.has(leader(node.id))) numbers.set(leader(node.id), numbers.size + 1);
      const annotations = { ...node.annotations, ...outgoing.get(node.id) };
      return { node, annotations, chain: numbers.get(leader(node.id)), from: node.left, to: node.right };
    });
}

/** A line's words from its starting edge: a run in the other script's direction turns round. */
function visualOrder(line, rtl) {
  const runs = [];
  for (const item of line) {
    const foreign = direction([item.token.tok]) === (rtl ? "ltr" : "rtl");
    if (foreign && runs.at(-1)?.foreign) runs.at(-1).items.unshift(item);
    else runs.push({ foreign, items: [item] });
  }
  return runs.flatMap((run) => run.items);
}

function setLines(scene, mentions, width) {
  const ending = Map.groupBy(mentions.toReversed(), (mention) => mention.to);
  const lines = [[]];
  let used = 0;
  for (const token of scene.tokens) {
    const closes = ending.get(token.left) ?? [];
    const own = measure(token.tok, WORD);
    const item = {
      token,
      own,
      closes,
      width: closes.reduce((sum, { chain }) => sum + measure(`${chain}`, NUMBER) + 3, own),
    };
    if (used && used + item.width > width) {
      lines.push([]);
      used = 0;
    }
    lines.at(-1).push(item);
    used += item.width + SPACE;
  }
  return lines;
}

export function drawChains(scene, view, focus, width) {
  const mentions = mentionsOf(scene, view);
  if (!mentions.length) return null;
  assignLanes(mentions.toSorted((a, b) => a.to - a.from - (b.to - b.from)));
  const shapes = new Map(mentions.map((mention) => [mention, []]));
  const x = (offset) => (scene.rtl ? width - offset : offset);
  const strip = (from, to, y, height, kind) =>
    s("rect", { x: Math.min(x(from), x(to)), y, width: to - from, height, rx: 1.5, class: kind });
  const words = [];
  let top = 2;
  for (const line of setLines(scene, mentions, width - 8)) {
    let offset = 4;
    for (const item of visualOrder(line, scene.rtl)) {
      const mark = item.token.tint;
      item.start = offset;
      words.push(
        s(
          "g",
          { class: marking(mark), "data-current": item.token.left === focus.left },
          mark != null && strip(offset - SPACE / 2, offset + item.width + SPACE / 2, top, 21),
          text(x(offset + item.own / 2), top + 10, item.token.tok, WORD),
        ),
      );
      offset += item.own;
      for (const mention of item.closes) {
        const room = measure(`${mention.chain}`, NUMBER) + 3;
        shapes.get(mention).push(text(x(offset + room / 2), top + 15, `${mention.chain}`, NUMBER));
        offset += room;
      }
      offset += SPACE;
    }
    let lanes = 1;
    for (const mention of mentions) {
      const items = line.filter((item) => scene.covers(mention.node, item.token.left));
      for (const run of Map.groupBy(items, (item) => item.token.left - items.indexOf(item)).values()) {
        const [from, to] = [
          Math.min(...run.map((item) => item.start)),
          Math.max(...run.map((item) => item.start + item.width)),
        ];
        shapes
          .get(mention)
          .push(strip(from, to, top, 22, "reach"), strip(from, to, top + 22 + 4 * mention.lane, 2));
        lanes = Math.max(lanes, mention.lane + 1);
      }
    }
    top += 26 + 4 * lanes;
  }

  const light = (chain) =>
    groups.forEach((group, index) => group.classList.toggle("lit", mentions[index].chain === chain));
  const matched = mentions.find((mention) => mention.node.mark != null)?.chain;
  const firsts = new Set(
    [...Map.groupBy(mentions, (mention) => mention.chain).values()].map(([first]) => first),
  );
  const groups = mentions.map((mention) =>
    s(
      `g.mention.c${mention.chain % 8}`,
      {
        role: "img",
        "aria-label": `Chain ${mention.chain}: ${scene
          .covered(mention.node)
          .map(({ tok }) => tok)
          .join(" ")}`,
        tabindex: firsts.has(mention) ? 0 : -1,
        onfocus: () => light(mention.chain),
        onpointerenter: () => light(mention.chain),
        onpointerleave: () => light(mentions[groups.indexOf(document.activeElement)]?.chain ?? matched),
      },
      tooltip({ chain: mention.chain, ...mention.annotations }),
      shapes.get(mention),
    ),
  );
  light(matched);
  const picture = flowing(width, top, words, groups);
  picture.setAttribute("role", "group");
  return picture;
}
