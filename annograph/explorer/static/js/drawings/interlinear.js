// Glossed text: each word over its morphemes, these over their glosses, and the translation below.

import { h } from "../dom.js";

const marked = (node, content) =>
  node.mark == null ? h("bdi", content) : h(`mark.m${node.mark % 6}`, h("bdi", content));

/** The lines of the whole sentence that read as text, unlike its id and its times. */
function freeLines(scene, view, sentence) {
  const letters = (text) => text.replace(/[^\p{L}\p{N}]/gu, "");
  const own = letters(sentence.tokens.map((token) => token.tok).join(""));
  return scene.nodes
    .filter((node) => node.layer === view.layer && !node.segmentation && !node.empty)
    .filter((node) => node.left === sentence.left && node.right === sentence.right)
    .flatMap((node) => Object.entries(node.annotations))
    .filter(([, value]) => /\p{L}{2}.*\s.*\p{L}/su.test(value) && letters(value) !== own);
}

export function drawInterlinear(scene, view, sentence) {
  const morphemes = scene.nodesOf(view).filter((node) => scene.touches(node, sentence));
  if (!morphemes.length) return null;
  morphemes.sort((a, b) => a.unit - b.unit);
  const rows = view.rows.filter((row) => morphemes.some((node) => Object.hasOwn(node.annotations, row)));
  const column = (cells) => h("div.morpheme", cells.map((cell) => h("span", cell)));
  const word = (token) =>
    h(
      "div.glossed",
      h("span.form", marked({ mark: token.tint }, token.tok)),
      h(
        "div.morphemes",
        morphemes
          .filter((node) => node.left === token.left)
          .map((node) => column(rows.map((row) => node.annotations[row] && marked(node, node.annotations[row])))),
      ),
    );
  return h(
    "div.interlinear",
    h(
      "div.words",
      h("div.glossed.names", h("span.form"), column(rows)),
      sentence.tokens.map(word),
    ),
    freeLines(scene, view, sentence).map(([name, value]) => h("p", h("span.names", name), " ", h("bdi", value))),
  );
}
