// Finds a municipality or a prefecture: a combobox that works by keyboard.

import { get } from "../data/api.js";
import { prefectureName, settings } from "../data/settings.js";
import { both, h } from "../dom.js";

const MOST = 12;
const TYPING_PAUSE = 150;
const NOT_FOUND = [
  "見つかりません。検索できるのは、電文を受信した市町村です。",
  "No match among the municipalities heard of. Type a Japanese name, a code, or a prefecture.",
];
const FAILED = ["検索できません。", "The search failed."];

async function find(text) {
  const prefectures = [...settings.prefectures]
    .filter(
      ([, [japanese, english]]) =>
        japanese.startsWith(text) || english.toLowerCase().startsWith(text.toLowerCase()),
    )
    .map(([code, names]) => ({ href: `#/prefectures/${code}`, label: both(names) }));
  const { data } = await get(`v1/areas?${new URLSearchParams({ q: text, limit: MOST })}`);
  const areas = data.map(({ code, name }) => ({
    href: `#/areas/${code}`,
    label: [name, " ", h("span.aside", prefectureName(code.slice(0, 2)).join(" "))],
  }));
  return [...areas, ...prefectures];
}

export function searchBox() {
  const list = h("ul", { id: "matches", role: "listbox", "aria-label": "候補 Matches" });
  const message = h("p.note", { role: "status" });
  const popup = h("div.popup", { hidden: true }, list, message);
  const input = h("input", {
    type: "search",
    role: "combobox",
    maxlength: 100,
    autocomplete: "off",
    placeholder: "市町村を検索 Find a municipality",
    "aria-label": "市町村を検索 Find a municipality",
    "aria-controls": list.id,
    "aria-autocomplete": "list",
    "aria-expanded": "false",
  });
  let matches = [];
  let chosen = 0;
  let timer;

  function show(found, words) {
    matches = found;
    list.replaceChildren(
      ...found.map(({ label }, i) => h("li", { id: `match-${i}`, role: "option" }, label)),
    );
    message.replaceChildren(words ? both(words) : "");
    popup.hidden = !found.length && !words;
    input.ariaExpanded = String(found.length > 0);
    choose(0);
  }

  function choose(index) {
    chosen = (index + matches.length) % (matches.length || 1);
    [...list.children].forEach((option, i) => (option.ariaSelected = String(i === chosen)));
    input.setAttribute("aria-activedescendant", list.children[chosen]?.id ?? "");
    list.children[chosen]?.scrollIntoView({ block: "nearest" });
  }

  function go(match) {
    if (!match) return;
    input.value = "";
    show([]);
    location.hash = match.href;
  }

  async function search() {
    const text = input.value.trim();
    if (!text) return show([]);
    const found = await find(text).catch(() => null);
    if (text !== input.value.trim() || document.activeElement !== input) return;
    show(found ?? [], found ? !found.length && NOT_FOUND : FAILED);
  }

  input.addEventListener("input", () => {
    // Enter must not open a match for what was typed before.
    matches = [];
    clearTimeout(timer);
    timer = setTimeout(search, TYPING_PAUSE);
  });
  input.addEventListener("focus", search);
  input.addEventListener("blur", () => show([]));
  input.addEventListener("keydown", (event) => {
    const action = {
      ArrowDown: () => choose(chosen + 1),
      ArrowUp: () => choose(chosen - 1),
      Enter: () => go(matches[chosen]),
      Escape: () => show([]),
    }[event.key];
    // While a Japanese word is being composed, these keys belong to the input method.
    if (!action || event.isComposing) return;
    event.preventDefault();
    action();
  });
  popup.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", (event) =>
    go(matches[[...list.children].indexOf(event.target.closest("li"))]),
  );
  return h("div.search", input, popup);
}
