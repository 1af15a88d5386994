// One prefecture: what is in force there, and its municipalities.

import { worstFirst } from "../data/alerts.js";
import { Hazards } from "../data/hazards.js";
import { Reading } from "../data/reading.js";
import { prefectureName } from "../data/settings.js";
import { standingOf } from "../data/standing.js";
import { both, card, fill, h, plain } from "../dom.js";
import { alertList } from "../parts/alert-list.js";
import { coverage } from "../parts/coverage.js";
import { pageHeading } from "../parts/heading.js";
import { standingNote } from "../parts/marks.js";
import { reports } from "../parts/reports.js";
import { quakes } from "../parts/seismic.js";

/** JMA warns for the parts of some cities, and names the whole city (…00) in other telegrams. */
const covers = (named, code) => named === code || named === `${code.slice(0, 5)}00`;

function municipalities(areas, alerts) {
  if (!areas.length) return standingNote("unheard");
  const items = areas.map(({ code, name }) => {
    const href = `#/areas/${code}`;
    const worst = alerts.find((alert) => alert.municipalities.some((named) => covers(named, code)));
    const mark =
      worst &&
      h("span.badge", { "data-color": worst.color, title: plain(worst.word) }, worst.word[0]);
    return h("li", h("a", { href }, name ?? code, " ", mark));
  });
  const caveat = [
    "印は市町村を特定できる発表のみです。津波などは含みません。",
    "Marks leave out what names no municipality, such as a tsunami.",
  ];
  return [h("ul.municipalities", items), h("p.note", both(caveat))];
}

export function prefecturePage(live, code) {
  const query = `?prefecture=${code}`;
  const hazards = new Hazards(
    live,
    ["warnings", "rivers", "landslides", "bulletins", "tsunami", "eew"],
    query,
  );
  // This route has no prefecture filter.
  const volcanoes = new Hazards(live, ["volcanoes"]);
  const areas = new Reading(`v1/areas?q=${code}`, { views: ["warnings"], gap: 3000 });
  const felt = new Reading(`v1/quakes${query}&limit=5`, { views: ["quakes"] });

  const chips = h("div");
  const inForce = card("in-force", ["発表中の警報・注意報", "In force, worst first"]);
  const headlines = card("reports", ["気象台の発表", "From the office"]);
  const places = card("municipalities", ["市町村", "Municipalities"]);
  const shaking = card("quakes", ["揺れを観測した地震", "Quakes felt here"]);
  const column = (...cards) =>
    h(
      "div.column",
      cards.map((each) => each.element),
    );

  return {
    title: plain(prefectureName(code)),
    element: h(
      "div.stack",
      pageHeading(both(prefectureName(code))),
      chips,
      h("div.columns", column(inForce, headlines), column(places, shaking)),
    ),
    readings: [...hazards.readings, ...volcanoes.readings, areas, felt],
    draw() {
      const near = volcanoes.alerts.filter((alert) => alert.prefectures.includes(code));
      // A volcano known only from the monthly commentary names no municipality, and may be here.
      const unplaced = volcanoes.alerts.some((alert) => !alert.prefectures.length);
      const alerts = [...hazards.alerts, ...near].sort(worstFirst);
      const volcanic = volcanoes.standing("volcanoes");
      const standings = {
        ...hazards.standings,
        volcanoes: unplaced && volcanic === "current" ? "partial" : volcanic,
      };
      const said = hazards.entries("warnings").flatMap((entry) => entry.reports);
      fill(chips, coverage(standings, alerts));
      fill(inForce.body, alertList(alerts, standings, "prefecture"));
      headlines.element.hidden = !said.length;
      fill(headlines.body, reports(said));
      fill(
        places.body,
        areas.data
          ? municipalities(
              areas.data.filter((area) => area.code.startsWith(code)),
              alerts,
            )
          : standingNote("loading"),
      );
      fill(shaking.body, quakes(felt.data ?? [], standingOf(live, "quakes", felt)));
    },
  };
}
