// The prefectures as a grid of tiles, each in its highest class.

import { prefectureName } from "../data/settings.js";
import { both, en, h, plain } from "../dom.js";
import { CLASSES, STANDINGS } from "../words.js";
import { SIGNS } from "./marks.js";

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
const SHORT = { current: "なし", partial: "一部", unheard: "未受信", stale: "停止", loading: "" };
const LEGEND = { ...STANDINGS, current: ["気象警報なし", "No weather warning"] };

function gridArea(code) {
  const top = GRID.findIndex((row) => row.includes(code));
  const bottom = GRID.findLastIndex((row) => row.includes(code));
  return [top + 1, GRID[top].indexOf(code) + 1, bottom + 2, GRID[top].lastIndexOf(code) + 2].join(
    " / ",
  );
}

/** The list does not say where a phenomenon is unheard, so that puts every quiet tile in doubt. */
function standingIn(code, standing, missing) {
  if (standing === "loading" || standing === "unheard") return standing;
  if (missing.includes(`prefecture:${code}`)) return "unheard";
  if (standing === "stale") return standing;
  const doubted = (each) =>
    [`forecast-area:${code}`, "phenomenon:", "dead-letter:"].some((gap) => each.startsWith(gap));
  return missing.some(doubted) ? "partial" : "current";
}

function tile(code, worst, standing) {
  const [japanese, english] = prefectureName(code);
  const doubt = worst && standing !== "current" && standing !== "loading";
  const said = [worst && plain(worst.word), (!worst || doubt) && plain(LEGEND[standing])].filter(
    Boolean,
  );
  const label = `${japanese} ${english}: ${said.join(", ")}`;
  const element = h(
    "a.tile",
    {
      href: `#/prefectures/${code}`,
      title: label,
      "aria-label": label,
      "data-prefecture": code,
      "data-color": worst?.color,
      "data-standing": !worst && standing,
    },
    h("b", japanese.replace(/[都府県]$/, "")),
    en(english),
    h(
      "span.word",
      worst
        ? worst.word[0].replace(/^(大津波)警報$|^津波(注意)報$/, (_, major) => major ?? "津波注意")
        : SHORT[standing],
    ),
    doubt && h("span.doubt", SIGNS[standing]),
  );
  element.style.gridArea = gridArea(code);
  return element;
}

function legend() {
  const classes = ["emergency", "danger", "warning", "advisory"].map((name) => [
    { "data-color": name },
    CLASSES[name],
  ]);
  const silences = ["current", "partial", "unheard", "stale"].map((name) => [
    { "data-standing": name },
    LEGEND[name],
  ]);
  const major = [{ "data-color": "tsunami-major-warning" }, ["大津波警報", "Major tsunami"]];
  const items = [major, ...classes, ...silences].map(([look, words]) =>
    h("li", h("span.swatch", look), both(words)),
  );
  return h("ul.legend", { "aria-label": "凡例 Legend" }, items);
}

/** `standing` and `missing` are those of the weather warnings. */
export function tiles(alerts, standing, missing) {
  const ranked = alerts.filter((alert) => alert.severity !== "notice");
  const grid = CODES.map((code) => {
    const worst = ranked.find((alert) => alert.prefectures.includes(code));
    return tile(code, worst, standingIn(code, standing, missing));
  });
  return h("div.japan", h("div.tiles", grid), legend());
}
