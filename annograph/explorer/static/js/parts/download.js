// All matches of a search as a file, with the annotations and metadata of the user's choice.

import { here } from "../address.js";
import { getFile } from "../api.js";
import { h, saveFile } from "../dom.js";
import { matchFields } from "./match-fields.js";
import { awaiting, empty, notice } from "./states.js";

export async function downloadForm(search, corpus) {
  const fields = await matchFields(search);
  if (!fields) return empty("Nothing to download", "The query has no matches.");
  const status = h("div.stack");
  const group = ([title, names]) => {
    const boxes = names
      .filter((name) => name.includes(":"))
      .map((name) =>
        h(
          "label",
          h("input", { type: "checkbox", name: "annotations", value: name }),
          name.slice(name.indexOf(":") + 1),
        ),
      );
    return boxes.length > 0 && h("fieldset.row.small", h("legend", title), boxes);
  };
  const submit = (event) => {
    event.preventDefault();
    const { context, segmentation, sample, sort } = here().parameters;
    const format = event.submitter.value;
    const annotations = new FormData(event.target).getAll("annotations");
    awaiting(
      status,
      async () => {
        saveFile(
          `${corpus}-matches.${format}`,
          await search.ask("/download", { format, annotations, context, segmentation, sample, sort }, getFile),
        );
        return notice("done", "The file is in your downloads.");
      },
      "Writing the file…",
    );
  };
  return h(
    "form.stack",
    { onsubmit: submit },
    h(
      "p.faint",
      "Each row has the document, the match with its context, and the text of each query node. Tick what else it should have.",
    ),
    fields.groups.map(group),
    h(
      "div.row.tight",
      ["tsv", "csv", "json"].map((format, index) =>
        h("button", { value: format, class: !index && "primary" }, `Download ${format.toUpperCase()}`),
      ),
    ),
    status,
  );
}
