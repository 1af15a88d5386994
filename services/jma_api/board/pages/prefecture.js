// One prefecture: its alerts, and its municipalities.

import { placeName, placesIn, pointOf, prefectureName } from "../data/gazetteer.js";
import { byPlace } from "../data/order.js";
import { Reading, alertsReading } from "../data/reading.js";
import { standingOf } from "../data/standing.js";
import { both, card, column, fill, h, plain } from "../dom.js";
import { memo } from "../memo.js";
import { alertPanel } from "../parts/alert-panel.js";
import { pageHeading } from "../parts/heading.js";
import { alertMap } from "../parts/map.js";
import { severityBadge } from "../parts/marks.js";
import { quakes } from "../parts/quakes.js";
import { reports } from "../parts/reports.js";

function municipalities(codes, places) {
  const items = codes.map((code) => {
    const zone = places.get(code)?.[0].zone;
    const mark = zone && severityBadge(zone.severity);
    return h("li", h("a", { href: `#/areas/${code}` }, both(placeName(code)), " ", mark));
  });
  return h("ul.municipalities", items);
}

export function prefecturePage(live, code) {
  const alerts = alertsReading({ prefecture: code });
  const warnings = new Reading(`v1/warnings?prefecture=${code}`, { follows: "any" });
  const felt = new Reading(`v1/quakes?prefecture=${code}&limit=5`, { follows: "any" });
  const codes = placesIn(code);
  const arranged = memo((list = []) => byPlace(list));

  const panel = alertPanel(live, alerts, {});
  const map = alertMap(codes.map(pointOf));
  const inForce = card("in-force", ["発表中", "In force"]);
  const mapped = card("map", ["警報等が出ている市町村", "Municipalities under an alert"]);
  const headlines = card("reports", ["気象台の発表", "From the office"]);
  const towns = card("municipalities", ["市町村", "Municipalities"]);
  const shaking = card("quakes", ["揺れを観測した地震", "Quakes felt here"]);
  inForce.body.append(panel.element);
  mapped.body.append(map.element);

  return {
    title: plain(prefectureName(code)),
    element: h(
      "div.stack",
      pageHeading(both(prefectureName(code))),
      h("div.columns", column(inForce, headlines, shaking), column(mapped, towns)),
    ),
    readings: [alerts, warnings, felt],
    close: map.close,
    draw() {
      const places = arranged(alerts.data);
      const said = (warnings.data ?? []).flatMap((entry) => entry.reports);
      panel.draw();
      headlines.element.hidden = !said.length;
      fill(headlines.body, reports(said));
      fill(towns.body, municipalities(codes, places));
      fill(shaking.body, quakes(felt.data ?? [], standingOf(live, felt)));
      map.draw(places, standingOf(live, alerts));
    },
  };
}
