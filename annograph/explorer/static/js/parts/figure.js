// The frame around any picture: it fits the picture, and lets it be zoomed, panned and saved.

import { h } from "../dom.js";
import { saveDrawing } from "../drawings/svg.js";

const STEP = 1.5;
const LARGEST = 4;
/** Pixels that the pointer may move in what still counts as a click. */
const STEADY = 4;

const matchIn = (picture) =>
  [".selected", ".marked.phrase", ".marked.word", ".marked", "[data-current]"]
    .map((selector) => picture.querySelector(selector))
    .find(Boolean);

function middleOf(element) {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  return { x: (left + right) / 2, y: (top + bottom) / 2 };
}

/** A mouse drags the picture. Fingers and arrow keys scroll it, as they do any frame. */
function panByDragging(frame) {
  let last = null;
  let moved = 0;
  frame.addEventListener("pointerdown", (event) => {
    [last, moved] = [event.pointerType === "mouse" && event.button === 0 ? event : null, 0];
  });
  frame.addEventListener("pointermove", (event) => {
    if (!last || !event.buttons) return;
    const [x, y] = [last.clientX - event.clientX, last.clientY - event.clientY];
    moved += Math.abs(x) + Math.abs(y);
    if (moved > STEADY) frame.setPointerCapture(event.pointerId);
    frame.scrollBy(x, y);
    last = event;
  });
  frame.addEventListener("pointerup", () => (last = null));
  frame.addEventListener("click", (event) => moved > STEADY && event.stopPropagation(), { capture: true });
}

/**
 * Frames `picture`, which `drawing` of drawings/svg.js has made. `label` says what it shows, and
 * `file` names its download. A picture of the class `flowing` is lines of text, and only has to
 * fit in width. The result's `show(other)` exchanges the picture and keeps the zoom.
 */
export function figure(picture, { label, file = label, rtl = false }) {
  const frame = h("figure", { dir: rtl ? "rtl" : "ltr", "aria-label": label, tabindex: 0 });
  /** The scale that the reader has chosen; without one, the picture fits. */
  let chosen = null;
  let scale = 1;

  function fitting() {
    const { width, height } = picture.viewBox.baseVal;
    if (picture.classList.contains("flowing")) return Math.min(1, frame.clientWidth / width);
    const tallest = Number.parseFloat(getComputedStyle(frame).maxHeight) - 1;
    return Math.min(1, (frame.offsetWidth - 1) / width, tallest / height);
  }

  function resize() {
    if (!frame.clientWidth) return;
    const { width, height } = picture.viewBox.baseVal;
    scale = chosen ?? fitting();
    Object.assign(picture.style, { width: `${width * scale}px`, height: `${height * scale}px` });
    frame.classList.toggle("zoomed", chosen != null);
  }

  /** What is at the point `fixed` of the screen stays there. */
  function zoom(wanted, fixed = middleOf(frame)) {
    const before = picture.getBoundingClientRect();
    chosen = wanted <= fitting() * 1.001 ? null : Math.min(wanted, LARGEST);
    resize();
    const after = picture.getBoundingClientRect();
    frame.scrollBy(
      after.left + ((fixed.x - before.left) / before.width) * after.width - fixed.x,
      after.top + ((fixed.y - before.top) / before.height) * after.height - fixed.y,
    );
  }

  function showMatch() {
    const match = matchIn(picture);
    if (!match) return;
    const [inner, outer] = [middleOf(match), middleOf(frame)];
    const hidden = Math.abs(inner.y - outer.y) > frame.clientHeight / 2 - 20;
    frame.scrollBy(inner.x - outer.x, hidden || chosen ? inner.y - outer.y : 0);
  }

  function zoomIn(wanted) {
    const wasFitted = chosen == null;
    zoom(wanted);
    if (wasFitted) showMatch();
  }

  function show(other) {
    picture = other;
    picture.setAttribute("aria-label", label);
    frame.replaceChildren(picture);
    resize();
    showMatch();
  }

  const actions = [
    { key: "-", text: "−", name: "Zoom out", act: () => zoom(scale / STEP) },
    { key: "+", text: "+", name: "Zoom in", act: () => zoomIn(scale * STEP) },
    { key: "1", text: "1:1", name: "Full size", act: () => zoomIn(1) },
    { key: "0", text: "Fit", name: "Fit", act: () => zoom(0) },
  ];
  frame.addEventListener("keydown", (event) => {
    const action = actions.find(({ key }) => key === (event.key === "=" ? "+" : event.key));
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) action.act();
  });
  const pointer = (event) => ({ x: event.clientX, y: event.clientY });
  frame.addEventListener("dblclick", (event) => zoom(Math.max(1, scale * STEP), pointer(event)));
  // Pinching a touchpad also comes as the wheel with Ctrl.
  const wheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(scale * STEP ** Math.max(-1, Math.min(1, -event.deltaY / 60)), pointer(event));
  };
  frame.addEventListener("wheel", wheel, { passive: false });
  panByDragging(frame);
  let width = 0;
  new ResizeObserver(() => {
    if (width === frame.offsetWidth) return;
    width = frame.offsetWidth;
    requestAnimationFrame(() => {
      resize();
      if (chosen == null) showMatch();
    });
  }).observe(frame);
  show(picture);

  const tools = h(
    "div.tools",
    { role: "group", "aria-label": `Zoom and save: ${label}` },
    actions.map(({ key, text, name, act }) =>
      h(
        "button.quiet.compact",
        { type: "button", "aria-label": name, title: `${name} (${key})`, onclick: act },
        text,
      ),
    ),
    h(
      "button.quiet.compact.save",
      {
        type: "button",
        "aria-label": `Download ${label} as SVG`,
        onclick: () => saveDrawing(file.replace(/[^\p{L}\p{N}_]+/gu, "-"), picture),
      },
      "SVG ↓",
    ),
  );
  return Object.assign(h("div.picture", tools, frame), { show });
}
