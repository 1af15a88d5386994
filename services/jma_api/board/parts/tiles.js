// The prefectures as a grid of tiles, each in the severity of its gravest alert.

import { language } from "../address.js";
import { prefectureName } from "../data/gazetteer.js";
import { both, h, plain } from "../dom.js";
import { STANDINGS, severityWords } from "../words.js";
import { SIGNS, colorOf } from "./marks.js";

// A code that repeats spans its cells.
const GRID = `
  .. .. .. .. .. .. .. .. .. .. 01 01
  .. .. .. .. .. .. .. .. .. .. 02 02
  .. .. .. .. .. .. .. .. .. .. 05 03
  .. .. .. .. .. .. .. .. .. .. 06 04
  .. .. .. .. .. .. 17 16 15 15 07 07
  .. .. 32 31 28 26 18 21 20 10 09 08
  .. 35 34 33 28 27 25 23 19 11 13 12
  41 40 .. .. .. 30 29 24 22 14 14 12
  42 44 .. 38 37 .. .. .. .. .. .. ..
  43 45 .. 39 36 .. .. .. .. .. .. ..
  46 46 .. .. .. .. 47 .. .. .. .. ..`
  .trim()
  .split("\n")
  .map((line) => line.trim().split(" "));

const CODES = [...new Set(GRID.flat())].filter((code) => code !== "..").sort();

function gridArea(code) {
  const top = GRID.findIndex((row) => row.includes(code));
  const bottom = GRID.findLastIndex((row) => row.includes(code));
  return [top + 1, GRID[top].indexOf(code) + 1, bottom + 2, GRID[top].lastIndexOf(code) + 2].join(
    " / ",
  );
}

function tile(code, severity, standing) {
  const [japanese, english] = prefectureName(code);
  const doubt = severity && standing !== "current" && standing !== "loading";
  const said = [severity && severityWords(severity), (!severity || doubt) && STANDINGS[standing]];
  const label = `${plain([japanese, english])}: ${said.filter(Boolean).map(plain).join(", ")}`;
  const short = (words) => words[language() === "en" ? 1 : 0];
  const element = h(
    "a.tile",
    {
      href: `#/prefectures/${code}`,
      title: label,
      "aria-label": label,
      "data-prefecture": code,
      "data-color": severity && colorOf(severity),
      "data-standing": !severity && standing,
    },
    h("b", short([japanese.replace(/[都府県]$/, ""), english])),
    h("span.word", severity ? short(severityWords(severity)) : SIGNS[standing]),
    doubt && h("span.doubt", SIGNS[standing]),
  );
  element.style.gridArea = gridArea(code);
  return element;
}

function legend() {
  const items = ["current", "partial", "unheard", "stale"].map((name) =>
    h("li", h("span.swatch", { "data-standing": name }), both(STANDINGS[name])),
  );
  return h("ul.legend", items);
}

/** `severities` is by prefecture. `standing` and `missing` are the whole country's. */
export function tiles(severities, standing, missing) {
  const grid = CODES.map((code) => {
    const unheard = standing === "partial" && missing.includes(`prefecture:${code}`);
    return tile(code, severities.get(code), unheard ? "unheard" : standing);
  });
  return h("div.japan", h("div.tiles", grid), legend());
}
