// The tokens on which the merged tools disagree most, each with its vote table (Chiarcos 2010, Table 1).

import { address, go } from "../address.js";
import { corpusPath, get } from "../api.js";
import { h } from "../dom.js";
import { empty } from "../parts/states.js";
import { badge, chip, numbers, pageNumber, pager, share, table } from "../parts/widgets.js";
import { direction, number } from "../wording.js";

const PAGE_SIZE = 25;
const VOTE = "vote:";

function voteTable(rows) {
  const vote = (field) => ({
    title: field.slice(VOTE.length),
    numeric: true,
    cell: (row) => (row[field] ? number(row[field], 2) : h("span.faint", row[field] == null ? "" : "·")),
  });
  const outcome = (row) =>
    row.kept ? badge("kept") : row.ruled_out_by ? `ruled out by ${row.ruled_out_by}` : "dropped";
  return table(
    [
      {
        title: "Description",
        cell: (row) => (row.property === "type" ? row.description : `${row.property} ${row.description}`),
      },
      ...Object.keys(rows[0] ?? {})
        .filter((field) => field.startsWith(VOTE))
        .map(vote),
      numbers("Score", "score", { digits: 2 }),
      { title: "Outcome", cell: outcome },
    ],
    rows,
    { kind: "votes", rowClass: (row) => !row.kept && "dropped" },
  );
}

export async function mergePage({ corpus, parameters, signal }) {
  const merge = await get(corpusPath(corpus, "/merge"), {}, signal);
  if (!merge) {
    return h(
      "div.card",
      empty(
        `“${corpus}” has not been merged`,
        "Merging lets several taggers vote, whatever their tagsets. Run it in a terminal, naming each tagger's column, and come back to see where they disagree.",
        h("pre", { tabindex: 0 }, `annograph merge ${corpus} --tool COLUMN --tool COLUMN`),
        h("a.button", { href: address("corpus", { corpus }) }, "See this corpus's columns"),
      ),
    );
  }
  const page = pageNumber(parameters.page);
  const found = await get(
    corpusPath(corpus, "/disagreements"),
    { limit: PAGE_SIZE + 1, offset: (page - 1) * PAGE_SIZE },
    signal,
  );
  const rows = found.slice(0, PAGE_SIZE);
  const context = (row) =>
    h(
      "span",
      { dir: direction([row.before, row.tok, row.after]) },
      `${row.before} `,
      h("mark.m0", row.tok),
      ` ${row.after}`,
    );
  const details = async (row) => [
    voteTable(await get(corpusPath(corpus, "/votes"), { position: row.position }, signal)),
    h(
      "p",
      h(
        "a",
        { href: address("text", { corpus, at: row.position, mark: row.position }) },
        `Read on in ${row.document}`,
      ),
    ),
  ];
  return h(
    "div.stack",
    h(
      "div.row",
      h("h1", "Merge"),
      h("p.faint", "Where the tools disagree most comes first. Open a token to see the votes."),
      h("a.button.primary.push", { href: address("review", { corpus }) }, "Review them one by one"),
    ),
    h(
      "section.card.stack",
      h(
        "div.row.tight",
        h("span.faint", "Tools"),
        merge.tools.split(", ").map((tool) => chip(tool)),
        h("span.faint.push", `Strategy: ${merge.strategy}`),
      ),
      rows.length === 0
        ? empty("No more tokens", "The tools agree on all others.")
        : table(
            [
              { title: "Token", cell: context },
              { title: "Confidence", cell: (row) => share(row.confidence) },
              { title: "The tools say", cell: (row) => h("span.small", row.votes) },
            ],
            rows,
            { details, kind: "disagreements" },
          ),
      pager({ page, size: PAGE_SIZE, shown: rows.length, more: found.length > PAGE_SIZE }, (target) =>
        go("merge", { corpus, page: target }),
      ),
    ),
  );
}
