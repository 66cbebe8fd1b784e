// Search: the query, its count, and its matches as a concordance, as frequencies or as Cypher.

import { address, go, here, remember } from "../address.js";
import { cancellable, corpusPath, get } from "../api.js";
import { fill, h } from "../dom.js";
import { concordance } from "../parts/concordance.js";
import { downloadForm } from "../parts/download.js";
import { frequencies } from "../parts/frequencies.js";
import { queryField } from "../parts/query-field.js";
import { noteQuery, searchHelp } from "../parts/search-help.js";
import { awaiting, empty, loading, notice } from "../parts/states.js";
import { pageNumber, pager, tabs } from "../parts/widgets.js";
import { counted } from "../wording.js";

const PAGE_SIZE = 20;

function searchForm({ corpus, corpora, parameters }, cancelButton) {
  const submit = () => {
    const chosen = new FormData(form);
    const { tab, by, q } = here().parameters;
    go("search", {
      corpus,
      q: field.input.value.trim() && field.input.value,
      ...Object.fromEntries(chosen),
      also: chosen.getAll("also").join(","),
      tab,
      by: q === field.input.value && by,
    });
  };
  const field = queryField(parameters.q ?? "", submit);
  const box = (name, title, value, checked) =>
    h("label", h("input", { type: "checkbox", name, value, checked }), title);
  const menu = (name, title, options) =>
    h(
      "label",
      title,
      h(
        "select",
        { name },
        options.map(([value, text]) =>
          h("option", { value, selected: value === (parameters[name] ?? "") }, text),
        ),
      ),
    );
  const also = parameters.also?.split(",") ?? [];
  const others = corpora.filter(({ name }) => name !== corpus);
  const form = h(
    "form.card.stack.tight",
    {
      onsubmit: (event) => {
        event.preventDefault();
        submit();
      },
    },
    h("div.query-row", field.element, h("button.primary", "Search"), cancelButton),
    h(
      "div.row.options",
      { onchange: () => parameters.q && submit() },
      box("ignore_case", "Ignore case", "true", Boolean(parameters.ignore_case)),
      box("ignore_diacritics", "Ignore diacritics", "true", Boolean(parameters.ignore_diacritics)),
      menu("context", "Context", [
        ["2", "2"],
        ["", "5"],
        ["10", "10"],
        ["20", "20"],
      ]),
      menu("sample", "Show", [
        ["", "all"],
        ...["20", "100", "1000"].map((size) => [size, `${size} at random`]),
      ]),
      others.length > 0 &&
        h(
          "details",
          { open: also.length > 0 },
          h("summary", "Also search in"),
          h(
            "div.row",
            others.map(({ name }) => box("also", name, name, also.includes(name))),
          ),
        ),
      parameters.q && h("a.push", { href: address("search", { corpus }) }, "Examples and help"),
    ),
  );
  return { form, field };
}

/** The requests of one search, which the Cancel button or leaving the page stops together. */
function searcher({ corpus, parameters, signal }, cancelButton) {
  const { q, ignore_case, ignore_diacritics, also } = parameters;
  const query = { q, ignore_case, ignore_diacritics };
  const path = (route) => corpusPath([corpus, also].filter(Boolean).join(","), route);
  let stop = new AbortController();
  let running = 0;
  cancelButton.addEventListener("click", () => {
    stop.abort();
    stop = new AbortController();
  });
  const ask = async (route, more, fetcher = get) => {
    const either = AbortSignal.any([signal, stop.signal]);
    running += 1;
    cancelButton.disabled = false;
    try {
      return await cancellable(either, (job) => fetcher(path(route), { ...query, ...more, job }, either));
    } finally {
      running -= 1;
      cancelButton.disabled = running === 0;
    }
  };
  return { ask };
}

async function matchesTab(search, { corpus, signal }, again) {
  const { context, sample, also, open, ...rest } = here().parameters;
  const page = pageNumber(rest.page);
  const { matches, more, warnings } = await search.ask("/matches", {
    limit: PAGE_SIZE,
    offset: (page - 1) * PAGE_SIZE,
    context,
    sample,
  });
  const turn = async (target) => {
    remember({ page: target, open: null }, { step: true });
    await again();
    document.querySelector(".concordance .opener")?.focus();
  };
  const toggled = (index, isOpen) => remember({ open: isOpen ? index + 1 : null });
  return [
    warnings.map((warning) => notice("warning", warning)),
    matches.length > 0
      ? concordance(matches, { several: Boolean(also), open: open - 1, toggled, signal })
      : empty(
          page > 1 ? "No more matches" : "No matches",
          "Values are matched whole and are case-sensitive. Try “Ignore case” or a pattern such as /word.*/.",
          h("a.button", { href: address("corpus", { corpus }) }, "See this corpus's annotations"),
        ),
    (more || page > 1) && pager({ page, size: PAGE_SIZE, shown: matches.length, more }, turn),
  ];
}

async function cypherTab(search) {
  const { cypher, parameters } = await search.ask("/explain");
  const text = [
    ...Object.entries(parameters).map(([name, literal]) => `:param ${name} => ${literal};`),
    "",
    cypher,
  ]
    .join("\n")
    .trim();
  return [
    h(
      "p.faint.small",
      "The query that counts the matches, after its parameters in the notation of cypher-shell.",
    ),
    h("pre", { tabindex: 0 }, text),
  ];
}

export function searchPage(context) {
  const { corpus, parameters, signal } = context;
  const cancelButton = h("button", { type: "button", disabled: true, hidden: !parameters.q }, "Cancel");
  const { form, field } = searchForm(context, cancelButton);
  const title = h("h1.unseen", "Search");
  if (!parameters.q) return h("div.stack", title, form, searchHelp(corpus, signal));
  field.input.setSelectionRange(parameters.q.length, parameters.q.length);

  const search = searcher(context, cancelButton);
  const count = h("div.count", { role: "status" }, loading("Counting…"));
  const body = h("div.stack");
  const TABS = {
    matches: () => matchesTab(search, context, show),
    frequency: () => frequencies(search, corpus),
    download: () => downloadForm(search, corpus),
    cypher: () => cypherTab(search),
  };
  const current = () => (Object.hasOwn(TABS, here().parameters.tab) ? here().parameters.tab : "matches");
  const show = () => awaiting(body, () => TABS[current()]().catch(showInPlace), "Searching…");

  function showInPlace(error) {
    if (error.body?.start == null) throw error;
    const { line, column, cause } = error.body;
    field.mark(error.body);
    form.firstChild.after(notice("error", `Line ${line}, column ${column}: ${cause}`));
    results.replaceWith(searchHelp(corpus, signal));
  }

  const results = h(
    "section.card.stack",
    { "aria-label": "Results" },
    h(
      "div.row",
      count,
      tabs(
        { matches: "Concordance", frequency: "Frequency", download: "Download", cypher: "Cypher" },
        current(),
        (tab) => {
          remember({ tab });
          show();
        },
      ),
    ),
    body,
  );
  show();
  search.ask("/count").then(
    (answer) => {
      fill(count, counted(answer.count, "match", "matches"));
      noteQuery(corpus, parameters.q);
    },
    (error) =>
      fill(
        count,
        h(
          "span.faint",
          { title: error.message },
          error.status === 504 ? "Not counted in time" : "Not counted",
        ),
      ),
  );
  return h("div.stack", title, form, results);
}
