// One municipality: all that is in force for it, and its timeline.

import { alertsOf, worstFirst } from "../data/alerts.js";
import { Reading } from "../data/reading.js";
import { prefectureName } from "../data/settings.js";
import { standingOf } from "../data/standing.js";
import { both, card, fill, h } from "../dom.js";
import { alertList, alertRows } from "../parts/alert-list.js";
import { coverage } from "../parts/coverage.js";
import { pageHeading } from "../parts/heading.js";
import { orStanding, standingNote } from "../parts/marks.js";
import { reports } from "../parts/reports.js";
import { expectedChart, likelihoodChart } from "../parts/timeline.js";
import { phenomenonWords } from "../words.js";

// Each view, with how the answer's `missing` names its gaps.
const GAPS = {
  warnings: "phenomenon:",
  rivers: "river:",
  landslides: "landslides:",
  bulletins: "bulletins:",
  tsunami: "tsunami:",
  eew: "eew:",
  volcanoes: "volcano:",
};
const EXPECTED = ["今後の推移", "Expected class by period"];
const LIKELY = ["警報級の可能性", "Likelihood of a warning, five days"];
const NO_FORECAST = ["有効な予測を受信していません。", "No current forecast has been heard."];
const NO_REPORT = [
  "この地域の気象台の電文は未受信です。",
  "No telegram from this area's office has been heard.",
];
const NO_SUCH_AREA = ["この市町村コードは見つかりません。", "No municipality has this code."];
const WIDER = ["より広い範囲への発表", "For a wider area: JMA does not give these by municipality"];

function heatAlert({ title, text, day }) {
  const special = title?.includes("特別");
  const severity = special ? "danger" : "warning";
  return {
    view: "warnings",
    severity,
    color: severity,
    word: ["アラート", "Alert"],
    title: [title ?? "熱中症警戒アラート", "Heat stroke alert"],
    place: { note: day },
    prefectures: [],
    text: text.split("\n")[0],
  };
}

function ownAlerts(data) {
  const { rivers, bulletins, volcanoes, eew } = data;
  const landslides = [{ prefecture: data.area.code.slice(0, 2), alerts: data.landslides }];
  return alertsOf({ warnings: [data], landslides, rivers, bulletins, volcanoes, eew });
}

function widerAlerts({ not_by_municipality: { tsunami, rivers, bulletins, eew } }) {
  return alertsOf({ tsunami, rivers, bulletins, eew });
}

function unheardPhenomena(missing) {
  const names = missing
    .filter((each) => each.startsWith(GAPS.warnings))
    .map((each) => phenomenonWords(each.slice(GAPS.warnings.length)));
  if (!names.length) return null;
  return standingNote("partial", [
    `未受信：${names.map(([japanese]) => japanese).join("・")}`,
    `Never heard, and may be in force: ${names.map(([, english]) => english.toLowerCase()).join(", ")}.`,
  ]);
}

function parts({ parts: all }) {
  if (!all) return null;
  const links = all.map(({ area }) => h("li", h("a", { href: `#/areas/${area.code}` }, area.name)));
  return [
    h("h3.subheading", both(["気象庁の発表区域", "JMA warns for these parts"])),
    h("ul.places", links),
  ];
}

export function areaPage(live, code) {
  const hazards = new Reading(`v1/areas/${code}`, { views: [...Object.keys(GAPS), "any"] });
  const timeline = new Reading(`v1/warnings/${code}/timeline`, { views: ["any"], gap: 2000 });

  const [heading, chips] = [h("div"), h("div")];
  const inForce = card("in-force", ["発表中の警報・注意報", "In force, worst first"]);
  const headlines = card("reports", ["気象台の発表", "From the office"]);
  const expected = card("expected", EXPECTED);
  const likely = card("likely", LIKELY);
  const cards = h(
    "div.stack",
    h("div.columns", inForce.element, headlines.element),
    expected.element,
    likely.element,
  );

  function drawCharts() {
    const standing = standingOf(live, "timelines", timeline);
    for (const [{ body }, chart, title] of [
      [expected, expectedChart, EXPECTED],
      [likely, likelihoodChart, LIKELY],
    ]) {
      const drawn = timeline.data && chart(title, timeline.data, Date.parse(live.status?.now));
      const awaited = !timeline.absent && (standing === "loading" || standing === "stale");
      fill(
        body,
        drawn || awaited ? orStanding(standing, drawn) : standingNote("unheard", NO_FORECAST),
      );
    }
  }

  const page = {
    title: code,
    element: h("div.stack", heading, chips, cards),
    readings: [hazards, timeline],
    draw() {
      const { data } = hazards;
      cards.hidden = !data;
      if (!data) {
        fill(heading, pageHeading(code));
        fill(
          chips,
          hazards.absent
            ? standingNote("unheard", NO_SUCH_AREA)
            : standingNote(hazards.failed ? "stale" : "loading"),
        );
        return;
      }
      const { missing } = hazards.answer;
      const prefecture = data.area.code.slice(0, 2);
      const standings = Object.fromEntries(
        Object.entries(GAPS).map(([view, gap]) => [
          view,
          standingOf(
            live,
            view,
            hazards,
            missing.filter((each) => each.startsWith(gap)),
          ),
        ]),
      );
      if (!data.reports.length && !data.warnings.length && standings.warnings === "partial")
        standings.warnings = "unheard";
      const [own, wider] = [ownAlerts(data), widerAlerts(data)];
      // A tsunami warning must not sit below a dry air advisory, so the graver list goes first.
      const widerFirst = wider.length > 0 && (!own.length || worstFirst(wider[0], own[0]) < 0);
      const here = [...own, ...data.heat_alerts.map(heatAlert)].sort(worstFirst);
      const lists = [
        [
          wider.length > 0 &&
            h("h3.subheading", both(["この市町村への発表", "For this municipality"])),
          alertList(here, standings, "area"),
        ],
        wider.length > 0 && [h("h3.subheading", both(WIDER)), alertRows(wider, "area")],
      ];
      page.title = data.area.name ?? code;
      fill(
        heading,
        pageHeading(
          [page.title, " ", h("code", data.area.code)],
          [`#/prefectures/${prefecture}`, prefectureName(prefecture)],
        ),
      );
      fill(chips, coverage(standings, [...own, ...wider].sort(worstFirst)));
      fill(
        inForce.body,
        widerFirst ? lists.reverse() : lists,
        unheardPhenomena(missing),
        parts(data),
      );
      fill(
        headlines.body,
        data.reports.length ? reports(data.reports) : standingNote("unheard", NO_REPORT),
      );
      drawCharts();
    },
  };
  return page;
}
