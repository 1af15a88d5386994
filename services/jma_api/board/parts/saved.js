// The saved places, each with its own alerts and its own doubt.

import { MOST_SAVED, save, savedPlaces, unsave } from "../address.js";
import { placeName, prefectureName, prefectureOf } from "../data/gazetteer.js";
import { alertsReading } from "../data/reading.js";
import { both, fill, h, plain } from "../dom.js";
import { alertPanel } from "./alert-panel.js";
import { earlyWarningNote } from "./doubts.js";
import { standingNote } from "./marks.js";

const HINT = [
  "市町村を検索して「保存」すると、ここに並びます。保存先はこのページの URL です。",
  "Search for a town and save it to keep it here. Saved places live in this page's URL.",
];
const FULL = [`保存できるのは ${MOST_SAVED} か所までです`, `At most ${MOST_SAVED} places can be saved`];

export function saveButton(place) {
  const saved = savedPlaces().includes(place);
  const full = !saved && savedPlaces().length >= MOST_SAVED;
  const label = saved ? ["保存済み", "Saved"] : ["この場所を保存", "Save this place"];
  const button = h(
    "button",
    { type: "button", id: "save", "aria-pressed": String(saved), disabled: full },
    h("span", { "aria-hidden": "true" }, saved ? "★ " : "☆ "),
    both(full ? FULL : label),
  );
  button.addEventListener("click", () => (saved ? unsave : save)(place));
  return button;
}

function placeCard(live, place) {
  const reading = alertsReading({ place });
  const panel = alertPanel(live, reading, { place }, { brief: true });
  const name = placeName(place);
  const title = name
    ? [
        h("a", { href: `#/areas/${place}` }, both(name)),
        " ",
        h("span.aside", both(prefectureName(prefectureOf(place)))),
      ]
    : place;
  const label = `${plain(["保存をやめる", "Remove"])}: ${name ? plain(name) : place}`;
  const remove = h("button.remove", { type: "button", "aria-label": label, title: label }, "×");
  remove.addEventListener("click", () => unsave(place));
  const element = h(
    "section.card.saved",
    { "data-place": place },
    h("h2", title),
    remove,
    h("div.body", panel.element),
  );
  return { element, reading, draw: panel.draw };
}

export function savedCards(live) {
  const places = savedPlaces();
  const cards = places.slice(0, MOST_SAVED).map((place) => placeCard(live, place));
  const left = places.slice(MOST_SAVED).join(", ");
  const note = h("div");
  return {
    element: h(
      "div",
      { id: "saved" },
      cards.length > 0 && h("div.cards", cards.map((card) => card.element)),
      note,
      !cards.length && h("p.note", both(HINT)),
      left && standingNote("unheard", [`${FULL[0]}。非表示：${left}`, `${FULL[1]}. Not shown: ${left}`]),
    ),
    readings: cards.map((card) => card.reading),
    draw() {
      for (const card of cards) card.draw();
      fill(note, cards.length > 0 && earlyWarningNote(live, live.alerts));
    },
  };
}
