// A whole document, with the matches of the search marked.

import { here, remember } from "../address.js";
import { h } from "../dom.js";
import { counted, direction } from "../wording.js";
import { pageNumber, pager } from "./widgets.js";

const PAGE_SIZE = 500;

export async function markedDocument(search, again) {
  const { document: name, source, part } = here().parameters;
  const page = pageNumber(part);
  const { lines, matches, more } = await search.ask("/marked", {
    document: name,
    source,
    limit: PAGE_SIZE,
    offset: (page - 1) * PAGE_SIZE,
  });
  const show = (changes) => {
    remember(changes, { step: true });
    again();
  };
  const text = h(
    "div.marked-document",
    { dir: direction(lines.flatMap((line) => line.parts)) },
    lines.map(({ parts }) =>
      h(
        "p",
        parts.map((words, index) => (index % 2 ? h("mark.m0", { tabindex: -1 }, words) : words)),
      ),
    ),
  );
  const marks = [...text.querySelectorAll("mark")];
  let at = -1;
  const next = () => {
    at = (at + 1) % marks.length;
    marks[at].scrollIntoView({ block: "center" });
    marks[at].focus({ preventScroll: true });
  };
  return [
    h(
      "div.row.tight.document-bar",
      h("h2", h("bdi", name)),
      h("span.faint", counted(matches, "match", "matches")),
      h("button.compact.push", { onclick: next, disabled: !marks.length }, "Next match"),
      h(
        "button.compact",
        { onclick: () => show({ document: null, source: null, part: null }) },
        "Back to the concordance",
      ),
    ),
    text,
    (more || page > 1) &&
      pager({ page, size: PAGE_SIZE, shown: lines.length, more }, (target) => show({ part: target })),
  ];
}
