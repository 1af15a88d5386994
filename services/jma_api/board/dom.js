// Builds elements. A string only ever becomes a text node, so a telegram cannot carry markup.

import { language } from "./address.js";

/** `h("p.note", {title}, ...children)`. The attributes are optional; empty children are skipped. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null || value === undefined || value === false) continue;
    element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(rest));
  return element;
}

function present(children) {
  return children.flat(Infinity).filter((child) => child || child === 0);
}

/** A label from `[Japanese, English]`, in the reader's language or in the one that it has. */
export function both([japanese, english]) {
  const [first, second] = inLanguage([japanese, english]);
  return h(
    "span.both",
    h("span", { lang: first === japanese ? "ja" : "en" }, first),
    second && [" ", h("span.en", { lang: "en" }, second)],
  );
}

/** The same as a string, for attributes. */
export const plain = (label) => inLanguage(label).join(" ");

function inLanguage([japanese, english]) {
  if (language() === "both") return [...new Set([japanese, english])].filter(Boolean);
  return [language() === "en" ? english || japanese : japanese || english];
}

/** Several labels as one. */
export const listed = (labels) => [
  labels.map(([japanese, english]) => japanese || english).join("、"),
  labels.map(([japanese, english]) => english || japanese).join(", "),
];

/** Replaces the content if it differs, keeping the reader's focus, scrolling and open folds. */
export function fill(container, ...children) {
  const next = h("div", ...children);
  const keyed = (root, key) => root.querySelector(`[data-key="${CSS.escape(key)}"]`);
  for (const fold of container.querySelectorAll("details[data-key]")) {
    keyed(next, fold.dataset.key)?.toggleAttribute("open", fold.open);
  }
  const [before, after] = [[...container.childNodes], [...next.childNodes]];
  if (before.length === after.length && before.every((node, i) => node.isEqualNode(after[i])))
    return;

  const scrolled = [...container.querySelectorAll(".scroll")].map((e) => [
    e.dataset.key,
    e.scrollLeft,
  ]);
  const focused = container.contains(document.activeElement) && identity(document.activeElement);
  container.replaceChildren(...after);
  for (const [key, left] of scrolled) keyed(container, key)?.scrollTo(left, 0);
  if (focused) {
    const stops = [...container.querySelectorAll("a, summary, button, [tabindex]")];
    stops.find((each) => identity(each) === focused)?.focus({ preventScroll: true });
  }
}

function identity(element) {
  return [element.tagName, element.closest("[data-key]")?.dataset.key, element.href].join();
}

/** A titled card whose `body` is filled on each draw. */
export function card(name, title) {
  const body = h("div.body");
  const heading = h("h2", { id: `${name}-title` }, both(title));
  const element = h("section.card", { id: name, "aria-labelledby": heading.id }, heading, body);
  return { element, body };
}

export function fold(key, summary, ...content) {
  return h("details", { "data-key": key }, h("summary", summary), content);
}

/** A table that scrolls sideways, by keyboard too, where it does not fit. */
export function scrolling(title, table) {
  const name = plain(title);
  return h(
    "div.scroll",
    { "data-key": name, tabindex: 0, role: "group", "aria-label": name },
    table,
  );
}

export function table(title, headings, rows) {
  const head = h(
    "thead",
    h(
      "tr",
      headings.map((each) => h("th", { scope: "col" }, both(each))),
    ),
  );
  return scrolling(title, h("table.rows", head, h("tbody", rows)));
}

export function column(...cards) {
  const elements = cards.map((each) => each.element);
  return h("div.column", elements);
}
