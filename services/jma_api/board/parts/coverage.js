// One chip for each hazard: its worst class, or what its silence means.

import { both, h } from "../dom.js";
import { STANDINGS, VIEWS } from "../words.js";
import { SIGNS } from "./marks.js";

export function coverage(standings, alerts) {
  const chips = Object.entries(standings).map(([view, standing]) => {
    const worst = alerts.find((alert) => alert.view === view);
    const doubt = worst && ["stale", "partial"].includes(standing);
    return h(
      "li",
      { "data-view": view, "data-standing": standing },
      both(VIEWS[view]),
      worst
        ? h("span.state", { "data-color": worst.color }, both(worst.word))
        : h("span.state", { "data-standing": standing }, both(STANDINGS[standing])),
      doubt &&
        h("span.doubt", { role: "img", title: STANDINGS[standing].join(" ") }, SIGNS[standing]),
    );
  });
  return h("ul.coverage", { "aria-label": "種類別の状況 Each hazard" }, chips);
}
