// All corpora, and the place to load another.

import { address } from "../address.js";
import { fill, h } from "../dom.js";
import { empty } from "../parts/states.js";
import { dropZone } from "../parts/upload.js";
import { chip } from "../parts/widgets.js";
import { counted } from "../wording.js";

const card = ({ name, documents, tokens, layers }) =>
  h(
    "a.card.stack",
    { href: address("corpus", { corpus: name }) },
    h("h2", name),
    h("span.faint", `${counted(tokens, "token")} in ${counted(documents, "document")}`),
    h(
      "span.chips",
      layers.split(", ").map((layer) => chip(layer)),
    ),
  );

export function corporaPage(context) {
  const { corpora, session, signal } = context;
  const advice = session.read_only
    ? "Load the examples on the server:"
    : "Drop your files below, or load the examples in a terminal:";
  const list = h("div");
  const show = (all) =>
    fill(
      list,
      all.length
        ? h("div.corpora", all.map(card))
        : h("div.card", empty("No corpus yet", advice, h("pre", "annograph demo"))),
    );
  addEventListener("corpora", (event) => show(event.detail), { signal });
  return h("div.stack", h("h1", "Corpora"), show(corpora), !session.read_only && dropZone(context));
}
