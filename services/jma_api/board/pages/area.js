// One municipality: its alerts, its office's words and its timeline.

import { partsOf, placeName, prefectureName, prefectureOf } from "../data/gazetteer.js";
import { Reading, alertsReading } from "../data/reading.js";
import { standingOf } from "../data/standing.js";
import { both, card, fill, h, plain } from "../dom.js";
import { alertPanel } from "../parts/alert-panel.js";
import { pageHeading } from "../parts/heading.js";
import { orStanding, standingNote } from "../parts/marks.js";
import { reports } from "../parts/reports.js";
import { saveButton } from "../parts/saved.js";
import { expectedChart, likelihoodChart } from "../parts/timeline.js";

const EXPECTED = ["今後の推移", "Expected class by period"];
const LIKELY = ["警報級の可能性", "Likelihood of a warning, five days"];
const NO_FORECAST = ["有効な予測を受信していません。", "No current forecast has been heard."];

function parts(code) {
  const links = partsOf(code).map((part) =>
    h("li", h("a", { href: `#/areas/${part}` }, both(placeName(part)))),
  );
  const title = ["気象庁の発表区域", "JMA warns for these parts"];
  return links.length > 0 && h("div", h("h3.subheading", both(title)), h("ul.places", links));
}

export function areaPage(live, code) {
  const alerts = alertsReading({ place: code });
  const warnings = new Reading(`v1/warnings/${code}`, { follows: "any" });
  const timeline = new Reading(`v1/warnings/${code}/timeline`, { follows: "any", gap: 2000 });
  const name = placeName(code);
  const prefecture = prefectureOf(code);
  const trail = prefecture ? [[`#/prefectures/${prefecture}`, prefectureName(prefecture)]] : [];

  const panel = alertPanel(live, alerts, { place: code });
  const saving = saveButton(code);
  const inForce = card("in-force", ["発表中", "In force"]);
  const headlines = card("reports", ["気象台の発表", "From the office"]);
  const expected = card("expected", EXPECTED);
  const likely = card("likely", LIKELY);
  inForce.body.append(panel.element, parts(code) || "");

  function drawChart({ element, body }, chart, title) {
    const standing = standingOf(live, timeline);
    const drawn = timeline.data && chart(title, timeline.data, Date.parse(live.status?.now));
    const awaited = !timeline.absent && (standing === "loading" || standing === "stale");
    element.hidden = alerts.absent;
    if (drawn || awaited) fill(body, orStanding(standing, drawn));
    else fill(body, standingNote("unheard", NO_FORECAST));
  }

  return {
    title: name ? plain(name) : code,
    element: h(
      "div.stack",
      h("div.titled", pageHeading([name && both(name), " ", h("code", code)], ...trail), saving),
      inForce.element,
      headlines.element,
      expected.element,
      likely.element,
    ),
    readings: [alerts, warnings, timeline],
    draw() {
      const said = warnings.data?.reports ?? [];
      panel.draw();
      saving.hidden = alerts.absent;
      headlines.element.hidden = !said.length;
      fill(headlines.body, reports(said));
      drawChart(expected, expectedChart, EXPECTED);
      drawChart(likely, likelihoodChart, LIKELY);
    },
  };
}
