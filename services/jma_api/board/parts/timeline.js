// A municipality's forecast: the class by three-hour period, and the five-day likelihood.

import { language } from "../address.js";
import { both, h, plain, scrolling } from "../dom.js";
import { groupBy } from "../group.js";
import { HOUR, day, dayAndTime, hourOf } from "../time.js";
import { CLASSES, phenomenonWords } from "../words.js";

const STEP = 3 * HOUR;
const MOST_STEPS = 40;
const UNKNOWN = { color: "unknown", word: ["不明", "Unknown"] };
const UNFORECAST = { standing: "unheard", word: ["予測なし", "No forecast"], silent: true };
// Gravest first.
const EXPECTED = {
  emergency: { color: "emergency", word: ["特別", "Emerg."] },
  danger: { color: "danger", word: ["危険", "Danger"] },
  unknown: UNKNOWN,
  warning: { color: "warning", word: ["警報", "Warn."] },
  advisory: { color: "advisory", word: ["注意", "Adv."] },
  "no-value": UNFORECAST,
  none: { word: ["注意報級未満", "Below advisory"], silent: true },
};
const LIKELY = {
  high: { color: "likely-high", word: ["高", "High"] },
  medium: { color: "likely-medium", word: ["中", "Medium"] },
  unknown: UNKNOWN,
  "out-of-season": UNFORECAST,
  none: { word: ["中未満", "Below medium"], silent: true },
};

const isTimed = (period) => period.start && period.end;
const edgesOf = (rows) =>
  [
    ...new Set(
      rows
        .flatMap((row) => row.periods.filter(isTimed))
        .flatMap(({ start, end }) => [start, end])
        .map(Date.parse),
    ),
  ].sort((a, b) => a - b);

function cells(periods, columns, looks) {
  const order = [...Object.values(looks)];
  const runs = [];
  for (const [start, end] of columns) {
    const during = periods.filter(
      (each) => isTimed(each) && Date.parse(each.start) < end && Date.parse(each.end) > start,
    );
    const look = order.find((each) => during.some((period) => period.look === each)) ?? UNFORECAST;
    if (runs.at(-1)?.look === look) runs.at(-1).span += 1;
    else runs.push({ look, span: 1 });
  }
  return runs.map(({ look, span }) =>
    h(
      "td",
      {
        colspan: span,
        title: plain(look.word),
        "data-color": look.color,
        "data-standing": look.standing,
      },
      look.silent ? h("span.unseen", both(look.word)) : both(look.word),
    ),
  );
}

function chart(title, rows, edges, looks, now) {
  const columns = edges.slice(1).map((end, i) => [edges[i], end]);
  const days = [...groupBy(columns, ([start]) => day(start))].map(([name, within]) =>
    h("th.day", { scope: "colgroup", colspan: within.length }, name),
  );
  const hours = columns.map(([start, end]) =>
    h(
      "th",
      { scope: "col", "aria-current": start <= now && now < end && "time" },
      `${hourOf(start)}–${hourOf(end) || 24}`,
    ),
  );
  const lines = rows.map(({ label, periods }) =>
    h("tr", h("th", { scope: "row" }, both(label)), cells(periods, columns, looks)),
  );
  // What has no place on the chart is still said.
  const undrawn = rows.flatMap(({ label, periods }) =>
    periods
      .filter(
        (period) =>
          !period.look.silent && (!isTimed(period) || Date.parse(period.start) >= edges.at(-1)),
      )
      .map(({ look, start }) =>
        h(
          "p.note",
          both(label),
          "：",
          both(look.word),
          start ? ` ${dayAndTime(start)}〜` : [" ", both(["時期不明", "time unknown"])],
        ),
      ),
  );
  const head = h("thead", h("tr", h("td", { rowspan: 2 }), days), h("tr", hours));
  return [scrolling(title, h("table.chart", head, h("tbody", lines))), undrawn];
}

function key(looks) {
  const items = looks.map(({ color, standing, word }) =>
    h("li", h("span.swatch", { "data-color": color, "data-standing": standing }), both(word)),
  );
  return h("ul.legend", items);
}

function labelOf({ name, phenomenon }, ...places) {
  const [japanese, english] = phenomenonWords(phenomenon);
  return [
    [name?.replace("の警報級の可能性", "") ?? japanese, ...places].filter(Boolean).join(" "),
    [english, ...(language() === "en" ? places : [])].filter(Boolean).join(" "),
  ];
}

/** A split city's rows come from its parts, named after them. */
function rowsOf(timeline, half) {
  return (timeline.parts ?? [timeline]).flatMap((part) =>
    part[half].map((row) => ({ ...row, part: timeline.parts && part.area.name })),
  );
}

export function expectedChart(title, timeline, now) {
  const hazards = rowsOf(timeline, "hazards");
  if (!hazards.length) return null;
  const rows = hazards.map((hazard) => ({
    label: labelOf(hazard, hazard.locality, hazard.part),
    periods: hazard.periods.map((period) => ({
      ...period,
      look: EXPECTED[period.class] ?? UNKNOWN,
    })),
    afterwards: CLASSES[hazard.afterwards],
  }));
  const all = edgesOf(rows);
  const first = Math.floor(all[0] / STEP) * STEP;
  const count = all.length ? Math.min(Math.ceil((all.at(-1) - first) / STEP), MOST_STEPS) + 1 : 0;
  const edges = Array.from({ length: count }, (_, i) => first + i * STEP);
  const lasting = rows
    .filter((row) => row.afterwards)
    .map(({ label, afterwards }) =>
      h(
        "p.note",
        both([
          `${label[0]}：以後も${afterwards[0]}級`,
          `${label[1]}: ${afterwards[1].toLowerCase()} class continues`,
        ]),
      ),
    );
  const classes = ["emergency", "danger", "warning", "advisory"].map((color) => ({
    color,
    word: [`${CLASSES[color][0]}級`, CLASSES[color][1]],
  }));
  return [
    chart(title, rows, edges, EXPECTED, now),
    lasting,
    key([...classes, EXPECTED.none, UNFORECAST]),
  ];
}

export function likelihoodChart(title, timeline, now) {
  const likelihoods = rowsOf(timeline, "likelihoods");
  if (!likelihoods.length) return null;
  // The next days and the days after come from two telegrams, and make one row.
  const rows = [...groupBy(likelihoods, (each) => `${each.part} ${each.phenomenon}`).values()].map(
    (same) => ({
      label: labelOf(same[0], same[0].part),
      periods: same
        .flatMap((each) => each.periods)
        .map((period) => ({ ...period, look: LIKELY[period.rank] ?? UNKNOWN })),
    }),
  );
  return [
    chart(title, rows, edgesOf(rows), LIKELY, now),
    key([LIKELY.high, LIKELY.medium, LIKELY.none, UNFORECAST]),
  ];
}
