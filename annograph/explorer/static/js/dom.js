// Elements are built, never parsed from strings, so that corpus text cannot become markup.

function build(element, properties, children) {
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name.startsWith("aria-") && value != null) element.setAttribute(name, value);
    else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

/** Replace an element's content. Children may be nested lists; null and false are left out. */
export function fill(element, ...children) {
  const content = document.createDocumentFragment();
  for (const child of children.flat(Infinity)) if (child != null && child !== false) content.append(child);
  element.replaceChildren(content);
  return element;
}

function maker(create) {
  return (selector, ...children) => {
    const [tag, ...classes] = selector.split(".");
    const properties = children[0]?.constructor === Object ? { ...children.shift() } : {};
    properties.class = [...classes, properties.class].filter(Boolean).join(" ") || null;
    return build(create(tag), properties, children);
  };
}

/** `h("a.button", { href }, "Open")`: an HTML element; the properties are optional. */
export const h = maker((tag) => document.createElement(tag));

/** The same for SVG. */
export const s = maker((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));

export function saveFile(name, content, type) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
