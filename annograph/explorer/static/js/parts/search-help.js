// What an empty search page offers: examples from the corpus, recent queries, and AQL at a glance.

import { address } from "../address.js";
import { corpusPath, get } from "../api.js";
import { h } from "../dom.js";
import { later } from "./states.js";

const PRIMER = [
  ["a word; words by a regular expression", '"house"', "/hous.*/"],
  ["a node with this value; with another", 'name="value"', 'name!="value"'],
  ["a concept, in whatever tagset", 'olia="Noun"'],
  ["any token; any node", "tok", "node"],
  ["a right before b; up to five tokens before", "a . b", "a .1,5 b"],
  ["a is the parent of b; an ancestor", "a > b", "a >* b"],
  ["a relation, with its label", 'a ->dep[func="obj"] b'],
  ["the same tokens; includes; overlaps", "a _=_ b", "a _i_ b", "a _o_ b"],
  ["nodes, then conditions on them by number", "a & b & #1 . #2"],
  ["either", "a | b"],
  ["a without any such b", "a !> b?"],
  ["only in these documents", 'a & meta::genre="news"'],
];

const recentKey = (corpus) => `recent ${corpus}`;
const recent = (corpus) => JSON.parse(localStorage.getItem(recentKey(corpus)) ?? "[]");

export function noteQuery(corpus, query) {
  localStorage.setItem(
    recentKey(corpus),
    JSON.stringify([...new Set([query, ...recent(corpus)])].slice(0, 5)),
  );
}

export function searchHelp(corpus, signal) {
  const link = ({ title, query }) =>
    h("a", { href: address("search", { corpus, q: query }) }, h("code", query), title && h("span", title));
  const list = (title, items) => items.length > 0 && [h("h2", title), h("div.examples", items.map(link))];
  return h(
    "div.halves",
    h(
      "section.card.stack.tight",
      later(async () => [
        h(
          "div.stack.tight",
          list("Examples from this corpus", await get(corpusPath(corpus, "/examples"), {}, signal)),
        ),
      ]),
    ),
    h(
      "div.stack",
      h(
        "section.card.stack.tight",
        h("h2", "AQL at a glance"),
        h(
          "dl.facts.primer",
          PRIMER.map(([meaning, ...forms]) => [
            h(
              "dt.chips",
              forms.map((form) => h("code.chip", form)),
            ),
            h("dd", meaning),
          ]),
        ),
        h(
          "p.faint.small",
          "Enter searches, and Shift+Enter starts a new line. ",
          h("a", { href: address("corpus", { corpus }) }, "The corpus's page"),
          " lists its annotations.",
        ),
      ),
      recent(corpus).length > 0 &&
        h(
          "section.card.stack.tight",
          list(
            "Your last queries",
            recent(corpus).map((query) => ({ query })),
          ),
        ),
    ),
  );
}
