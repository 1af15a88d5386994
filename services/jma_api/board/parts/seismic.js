// Early warnings, tsunami coasts and recent quakes.

import { coastClass, earlyWarningClass, expectedIntensity, worstFirst } from "../data/alerts.js";
import { both, h, table } from "../dom.js";
import { groupBy } from "../group.js";
import { clock, dateAndTime, dayAndTime } from "../time.js";
import { VIEWS, heightWord, magnitudeWord } from "../words.js";
import { classBadge, intensityBadge, orStanding } from "./marks.js";

const CANCELED = { color: "notice", word: ["取消", "Canceled"] };

function earlyWarning(warning) {
  const source = warning.hypocenter?.assumed ? null : warning.hypocenter?.name;
  const regions = warning.warned_regions.length ? warning.warned_regions : warning.regions;
  const facts = [
    magnitudeWord(warning.magnitude),
    warning.max_intensity && `予想最大震度 ${expectedIntensity(warning.max_intensity)}`,
    warning.final ? "最終報" : warning.serial && `第${warning.serial}報`,
    clock(warning.reported_at),
  ];
  return h(
    "li.alert",
    { "data-canceled": warning.canceled },
    classBadge(warning.canceled ? CANCELED : earlyWarningClass(warning)),
    h(
      "div",
      h("h3", source ?? both(["震源不明", "Source unknown"])),
      h("p", facts.filter(Boolean).join(" · ")),
      h("p.words", regions.map((region) => region.name).join("、")),
    ),
  );
}

export function earlyWarnings(warnings, standing) {
  return orStanding(standing, warnings.length > 0 && h("ol.alerts", warnings.map(earlyWarning)));
}

function coastRow(coast) {
  const { first_wave: first } = coast;
  return h(
    "tr",
    h("th", { scope: "row" }, coast.name ?? both(["地域不明", "Unidentified coast"])),
    h("td.figure", heightWord(coast.max_height) ?? "—"),
    h("td", first?.condition ?? dayAndTime(first?.arrival_time)),
    h("td.figure", heightWord(coast.observed_max_height) ?? "—"),
  );
}

export function coasts(entries, standing) {
  const headings = [
    ["予報区", "Coast"],
    ["予想", "Expected"],
    ["第１波", "First wave"],
    ["観測", "Observed"],
  ];
  const classed = entries.map((coast) => ({ ...coast, ...coastClass(coast) })).sort(worstFirst);
  const rows = [...groupBy(classed, (coast) => coast.color).values()].map((same) => [
    h(
      "tr",
      h("th.band", { colspan: headings.length, "data-color": same[0].color }, both(same[0].word)),
    ),
    same.map(coastRow),
  ]);
  return orStanding(standing, rows.length > 0 && table(VIEWS.tsunami, headings, rows));
}

function depthWord(hypocenter) {
  const depth = hypocenter?.depth_km ?? null;
  if (depth === null) return "—";
  return depth === 0
    ? "ごく浅い"
    : `${depth}\u00a0km${hypocenter.depth_is_lower_bound ? "以上" : ""}`;
}

function quakeRow(quake) {
  const name = quake.hypocenter?.name ?? both(["震源未発表", "No hypocenter yet"]);
  return h(
    "tr",
    { "data-canceled": quake.canceled },
    h("td", quake.canceled ? classBadge(CANCELED) : intensityBadge(quake.max_intensity)),
    h("th", { scope: "row" }, name, h("time.aside", dateAndTime(quake.time))),
    h("td.figure", magnitudeWord(quake.magnitude) ?? "—"),
    h("td", depthWord(quake.hypocenter)),
  );
}

export function quakes(entries, standing) {
  const headings = [
    ["最大震度", "Intensity"],
    ["震源", "Hypocenter"],
    ["規模", "Magnitude"],
    ["深さ", "Depth"],
  ];
  const quiet = ["最近の地震の情報はありません。", "No recent quake has been reported."];
  return orStanding(
    standing,
    entries.length > 0 && table(VIEWS.quakes, headings, entries.map(quakeRow)),
    quiet,
  );
}
