// Recent quakes.

import { areaName } from "../data/gazetteer.js";
import { both, h, plain, table } from "../dom.js";
import { dateAndTime } from "../time.js";
import { VIEWS, magnitudeWord } from "../words.js";
import { intensityBadge, orStanding } from "./marks.js";

const canceled = () => h("span.badge", { "data-color": "information" }, both(["取消", "Canceled"]));

function depthWord(hypocenter) {
  const depth = hypocenter?.depth_km ?? null;
  if (depth === null) return "—";
  return depth === 0
    ? plain(["ごく浅い", "Very shallow"])
    : `${depth}\u00a0km${hypocenter.depth_is_lower_bound ? "+" : ""}`;
}

function quakeRow(quake) {
  const name = both(
    quake.hypocenter?.name
      ? areaName("quakes", quake.hypocenter)
      : ["震源未発表", "No hypocenter yet"],
  );
  return h(
    "tr",
    { "data-canceled": quake.canceled },
    h("td", quake.canceled ? canceled() : intensityBadge(quake.max_intensity)),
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
