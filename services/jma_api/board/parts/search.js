// Finds a municipality or a prefecture: a combobox that works by keyboard.

import { get } from "../data/api.js";
import { prefectureName } from "../data/gazetteer.js";
import { settings } from "../data/settings.js";
import { both, h, plain } from "../dom.js";

const MOST = 20;
const TYPING_PAUSE = 150;
const NONE = -1;
const PROMPT = ["市町村を検索", "Find a town"];
const NOT_FOUND = [
  "見つかりません。市町村名を漢字・かな・ローマ字で入力してください。",
  "No match. Try the name of a city, town or village, in English or Japanese.",
];
const NO_POINT = ["この地点の市町村を特定できません。", "No municipality was found at this point."];
const FAILED = ["検索できません。接続を確認してください。", "The search failed. Check the connection."];

function prefecturesLike(text) {
  const typed = text.normalize("NFKC").toLowerCase();
  return [...settings.prefectures]
    .filter(([, names]) => names.some((name) => name.toLowerCase().startsWith(typed)))
    .map(([code, names]) => ({
      href: `#/prefectures/${code}`,
      label: [both(names), " ", h("span.aside", both(["全域", "whole prefecture"]))],
    }));
}

/** The matches, and what to say under them. */
async function find(text) {
  try {
    const { data, total } = await get(`v1/places?${new URLSearchParams({ q: text, limit: MOST })}`);
    const places = data.map(({ code, name, prefecture }) => ({
      href: `#/areas/${code}`,
      label: [both([name.ja, name.en]), " ", h("span.aside", both(prefectureName(prefecture)))],
    }));
    const found = [...prefecturesLike(text), ...places];
    const more = total - data.length;
    if (more) return [found, [`ほか ${more} 件。続けて入力してください。`, `${more} more: keep typing.`]];
    return [found, !found.length && NOT_FOUND];
  } catch (error) {
    const refused = error.status === 400 || error.status === 501;
    return [[], refused ? [NO_POINT[0], error.detail ?? NO_POINT[1]] : FAILED];
  }
}

export function searchBox() {
  const list = h("ul", { id: "matches", role: "listbox", "aria-label": plain(["候補", "Matches"]) });
  const message = h("p.note", { role: "status" });
  const popup = h("div.popup", { hidden: true }, list, message);
  const input = h("input", {
    type: "search",
    role: "combobox",
    maxlength: 200,
    autocomplete: "off",
    placeholder: plain(PROMPT),
    "aria-label": plain(["場所を検索", "Find a place"]),
    "aria-controls": list.id,
    "aria-autocomplete": "list",
    "aria-expanded": "false",
  });
  let matches = [];
  let chosen = NONE;
  let timer;

  function show(found, words) {
    matches = found;
    list.replaceChildren(
      ...found.map(({ label }, i) => h("li", { id: `match-${i}`, role: "option" }, label)),
    );
    message.replaceChildren(words ? both(words) : "");
    popup.hidden = !found.length && !words;
    input.ariaExpanded = String(found.length > 0);
    // There are two 府中市. Enter must not pick one for the reader.
    choose(found.length === 1 ? 0 : NONE);
  }

  function choose(index) {
    chosen = index;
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
    const [found, words] = await find(text);
    if (text !== input.value.trim() || document.activeElement !== input) return;
    show(found, words);
  }

  async function enter() {
    clearTimeout(timer);
    if (!matches.length) await search();
    if (matches.length && chosen === NONE) choose(0);
    else go(matches[chosen]);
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
      ArrowDown: () => choose((chosen + 1) % matches.length),
      ArrowUp: () => choose((chosen > 0 ? chosen : matches.length) - 1),
      Enter: enter,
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
