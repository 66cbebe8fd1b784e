// The JSON API, documented from its OpenAPI description, with a form to try each route.

import { queryString } from "../address.js";
import { get } from "../api.js";
import { h } from "../dom.js";
import { awaiting } from "../parts/states.js";
import { badge } from "../parts/widgets.js";
import { shortened } from "../wording.js";

function sampleBody(schema, schemas) {
  const { properties = {} } = schemas[schema.$ref?.split("/").pop()] ?? schema;
  const sample = (field) =>
    field.examples?.[0] ?? field.default ?? { array: [], string: "" }[field.type] ?? null;
  return JSON.stringify(
    Object.fromEntries(Object.entries(properties).map(([name, field]) => [name, sample(field)])),
  );
}

function route({ path, method, operation }, schemas, corpus) {
  const { parameters = [], requestBody, description = "" } = operation;
  const json = requestBody?.content["application/json"];
  const body =
    json && h("textarea.console", { "aria-label": "Request body" }, sampleBody(json.schema, schemas));
  const answer = h("div.stack.tight");
  const field = ({ name, required, schema, description: hint }) =>
    h(
      "label",
      { title: hint },
      h("code", name),
      h("input.compact", {
        name,
        required,
        size: 14,
        placeholder: String(schema.default ?? ""),
        value: name === "corpus" ? corpus : null,
      }),
    );
  const submit = (event) => {
    event.preventDefault();
    const values = Object.fromEntries(new FormData(event.target));
    const query = parameters.filter((each) => each.in === "query").map(({ name }) => [name, values[name]]);
    const url =
      path.replace(/{(\w+)}/g, (_, name) => encodeURIComponent(values[name])) +
      queryString(Object.fromEntries(query));
    awaiting(answer, async () => {
      const response = await fetch(url, {
        method,
        body: body?.value,
        headers: { "Content-Type": "application/json" },
      });
      const isJson = response.headers.get("Content-Type") === "application/json";
      const text = isJson ? JSON.stringify(await response.json(), null, 2) : await response.text();
      return [
        h("code", `${method} ${url} → ${response.status}`),
        h("pre", { tabindex: 0 }, shortened(text, 20_000)),
      ];
    });
  };
  return h(
    "details.route",
    h(
      "summary",
      badge(method, method === "GET"),
      h("code", path),
      h("span.faint.small", description.split("\n")[0].replaceAll("`", "")),
    ),
    h(
      "form.stack.tight",
      { onsubmit: submit },
      h("div.row", parameters.toSorted((a, b) => b.required - a.required).map(field)),
      body,
      requestBody && !json
        ? h("pre", { tabindex: 0 }, `curl -F files=@FILE ${location.origin}${path}`)
        : h("p", h("button", "Send")),
      answer,
    ),
  );
}

export async function apiPage({ corpus, signal }) {
  const { paths, components } = await get("/api/openapi.json", {}, signal);
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method: method.toUpperCase(), operation })),
  );
  return h(
    "div.stack",
    h(
      "div.row",
      h("h1", "JSON API"),
      h(
        "p.faint",
        "All that these pages show comes from here. ",
        h("a", { href: "/api/openapi.json" }, "OpenAPI description"),
      ),
    ),
    [...Map.groupBy(routes, ({ operation }) => operation.tags[0])].map(([tag, group]) =>
      h(
        "section.card.stack",
        h("h2", tag),
        group.map((each) => route(each, components.schemas, corpus)),
      ),
    ),
  );
}
