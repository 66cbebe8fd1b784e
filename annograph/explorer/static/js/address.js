// The state of a page is in its address, `#/search?corpus=pcc&q=...`, so a link restores it.

export function queryString(parameters) {
  const pairs = Object.entries(parameters).flatMap(([name, values]) =>
    [values]
      .flat()
      .filter((value) => value != null && value !== "" && value !== false)
      .map((value) => [name, value]),
  );
  return pairs.length ? `?${new URLSearchParams(pairs)}` : "";
}

export const address = (page, parameters = {}) => `#/${page}${queryString(parameters)}`;

export function here() {
  const [, page, query] = location.hash.match(/^#?\/?([^?]*)\??(.*)$/s);
  return { page, parameters: Object.fromEntries(new URLSearchParams(query)) };
}

/** Note a change of state that the page has shown by itself. With `step`, Back undoes it. */
export function remember(changes, { step = false } = {}) {
  const { page, parameters } = here();
  history[step ? "pushState" : "replaceState"](null, "", address(page, { ...parameters, ...changes }));
}

/** Show a page, also if it is the one that is showing. */
export function go(page, parameters) {
  const target = address(page, parameters);
  if (target === location.hash) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = target;
}
