// Loading files and folders that are dropped or chosen.

import { address, queryString } from "../address.js";
import { ApiError, corpusPath, get, UNREACHABLE } from "../api.js";
import { fill, h } from "../dom.js";
import { counted, number } from "../wording.js";
import { notice } from "./states.js";

/** The files in or under a dropped entry, as `[path, file]`. */
async function filesUnder(entry) {
  if (entry.isFile)
    return [[entry.fullPath.slice(1), await new Promise((...settle) => entry.file(...settle))]];
  const reader = entry.createReader();
  const found = [];
  for (let batch; (batch = await new Promise((...settle) => reader.readEntries(...settle))).length;) {
    for (const child of batch) found.push(...(await filesUnder(child)));
  }
  return found;
}

async function dropped(transfer) {
  const items = [...transfer.items]
    .filter((item) => item.kind === "file")
    .map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
  return (
    await Promise.all(items.map(([entry, file]) => (entry ? filesUnder(entry) : [[file.name, file]])))
  ).flat();
}

// `fetch` does not report the progress of an upload.
function upload(path, files, report) {
  const form = new FormData();
  for (const [name, file] of files) form.append("files", file, name);
  return new Promise((resolve, reject) => {
    const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    request.upload.onprogress = (event) =>
      report({ title: "Sending the files", done: event.loaded, total: event.total });
    request.onerror = () => reject(new ApiError(0, { error: UNREACHABLE }));
    request.onload = () =>
      request.status === 202
        ? resolve(request.response)
        : reject(new ApiError(request.status, request.response ?? { error: UNREACHABLE }));
    request.open("POST", path);
    request.send(form);
  });
}

async function follow(load, report) {
  for (;;) {
    const state = await get(`/api/loads/${load}`);
    if (state.state !== "running") return state;
    report(state.steps.at(-1) ?? { title: "Loading" });
    await new Promise((resolve) => setTimeout(resolve, 300));
  }
}

export function dropZone({ corpora, session }) {
  let files = [];
  const name = h("input", { required: true, list: "corpus-names", size: 16 });
  const [replace, skip] = [0, 1].map(() => h("input", { type: "checkbox" }));
  const [format, words, tiers] = [0, 1, 2].map(() => h("input", { placeholder: "guessed", size: 12 }));
  const chosen = h("p", { role: "status" });
  const status = h("div.stack.tight");
  const start = h("button.primary", "Load");
  const report = ({ title, done, total }) =>
    fill(
      status,
      h("span.faint.small", `${title}…`),
      h("progress", { "aria-label": title, max: total, value: total ? done : null }),
    );

  const again = () => {
    form.hidden = false;
    replace.checked = false;
    overruling.open = true;
    fill(status, h("p.faint.small", "To read the same files anew, let them replace the corpus."));
    words.focus();
  };
  const overruling = h(
    "details.overruling",
    h("summary", "Overrule a guess"),
    h(
      "div.row",
      h("label", "Format (--from)", format),
      h("label", "Column with the words (--words)", words),
      h("label", "Tiers, with commas (--tier)", tiers),
    ),
  );

  const load = async (event) => {
    event.preventDefault();
    const corpus = name.value.trim();
    start.disabled = true;
    try {
      report({ title: "Sending the files" });
      const options = {
        replace: replace.checked,
        skip_broken: skip.checked,
        format: format.value.trim(),
        words: words.value.trim(),
        tier: tiers.value.split(",").flatMap((tier) => tier.trim() || []),
      };
      const path = corpusPath(corpus, "/files") + queryString(options);
      const { error, warnings, account } = await follow((await upload(path, files, report)).load, report);
      form.hidden = !error;
      dispatchEvent(new Event("corporachange"));
      fill(
        status,
        error
          ? notice("error", error)
          : notice("done", [
              `“${corpus}” is loaded. `,
              h("a", { href: address("corpus", { corpus }) }, "Open it"),
            ]),
        warnings.map((warning) => notice("warning", warning)),
        account && [
          h("pre.account", { role: "group", "aria-label": "What was read", tabindex: 0 }, account),
          h("div", h("button", { onclick: again }, "Load it differently")),
        ],
      );
      status.querySelector("a")?.focus();
    } catch (error) {
      fill(status, notice("error", error.message));
    }
    start.disabled = false;
  };
  const form = h(
    "form.stack.tight",
    { hidden: true, onsubmit: load },
    chosen,
    h(
      "div.row",
      h("label", "Corpus", name),
      h(
        "datalist",
        { id: "corpus-names" },
        corpora.map((corpus) => h("option", corpus.name)),
      ),
      h("label", replace, "Replace it if it exists"),
      h("label", skip, "Skip broken sentences"),
      start,
    ),
    overruling,
  );

  const choose = (found) => {
    files = found;
    const bytes = files.reduce((sum, [, file]) => sum + file.size, 0);
    const fault = !files.length
      ? "There is no file in that. Drop files, a folder or a zip archive."
      : bytes > session.max_upload && "That is too much for a browser. Use “annograph load” in a terminal.";
    fill(status, fault && notice("error", fault));
    form.hidden = Boolean(fault);
    if (fault) return;
    fill(chosen, `${counted(files.length, "file")}, ${number(Math.ceil(bytes / 1000))} kB`);
    name.value = files[0][0].split(/[/.]/)[0].replace(/[^\p{L}\p{N}_-]+/gu, "-");
    name.focus();
  };
  const picker = (title, properties) => {
    const pick = () => {
      choose([...input.files].map((file) => [file.webkitRelativePath || file.name, file]));
      input.value = "";
    };
    const input = h("input", { type: "file", hidden: true, onchange: pick, ...properties });
    return [input, h("button", { onclick: () => input.click() }, title)];
  };
  const zone = h(
    "section.drop.stack",
    {
      ondragover: (event) => {
        event.preventDefault();
        zone.classList.add("over");
      },
      ondragleave: () => zone.classList.remove("over"),
      ondrop: (event) => {
        event.preventDefault();
        zone.classList.remove("over");
        dropped(event.dataTransfer).then(choose, (error) => fill(status, notice("error", error.message)));
      },
    },
    h("h2", "Drop files here to load them"),
    h(
      "p.faint",
      "Files, folders or zip archives. The format is found from the content, and files of one document become its layers.",
    ),
    h(
      "div.row.tight",
      picker("Choose files", { multiple: true }),
      picker("Choose a folder", { webkitdirectory: true }),
    ),
    form,
    status,
  );
  return zone;
}
