// A document, sentence by sentence.

import { address, remember } from "../address.js";
import { h } from "../dom.js";
import { passageView } from "../parts/passage.js";

export function textPage({ corpus, parameters, signal }) {
  return h(
    "div.stack",
    h("h1", h("a", { href: address("corpus", { corpus }) }, corpus)),
    h(
      "section.card",
      passageView({
        corpus,
        left: Number(parameters.at ?? 0),
        matched: [parameters.mark],
        signal,
        moved: (at) => remember({ at }),
      }),
    ),
  );
}
