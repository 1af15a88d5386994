// The saved places and the whole country, now.

import { prefectureOf } from "../data/gazetteer.js";
import { byPlace, gravestFirst, rankOf } from "../data/order.js";
import { Reading } from "../data/reading.js";
import { standingOf } from "../data/standing.js";
import { both, card, column, fill, h, plain } from "../dom.js";
import { memo } from "../memo.js";
import { endingRows } from "../parts/alert-list.js";
import { alertPanel } from "../parts/alert-panel.js";
import { openGaps } from "../parts/doubts.js";
import { alertMap } from "../parts/map.js";
import { quakes } from "../parts/quakes.js";
import { savedCards } from "../parts/saved.js";
import { telegramList } from "../parts/telegram-list.js";
import { tiles } from "../parts/tiles.js";
import { severityWords } from "../words.js";

const TITLE = ["現況", "Now"];

/** The gravest severity in each prefecture. One quake is not as grave in all that felt it. */
function byPrefecture(alerts) {
  const gravest = new Map();
  function note(code, severity) {
    if (!gravest.has(code) || rankOf(severity) < rankOf(gravest.get(code)))
      gravest.set(code, severity);
  }
  for (const alert of alerts) {
    const unzoned = new Set(alert.prefectures);
    for (const zone of alert.zones) {
      for (const code of zone.municipalities.map(prefectureOf)) {
        note(code, zone.severity);
        unzoned.delete(code);
      }
    }
    for (const code of unzoned) note(code, alert.severity);
  }
  return gravest;
}

export function overviewPage(live) {
  const { alerts } = live;
  const recentQuakes = new Reading("v1/quakes?limit=6", { follows: "any" });
  const shapes = new Reading("v1/map", { follows: "any", gap: 2000 });
  const telegrams = new Reading("v1/telegrams?limit=8", {
    follows: "any",
    gap: 3000,
    every: 10_000,
  });
  const arranged = memo((list = []) => ({
    places: byPlace(list),
    prefectures: byPrefecture(list),
    worst: list.slice().sort(gravestFirst)[0],
  }));

  const saved = savedCards(live);
  const panel = alertPanel(live, alerts, { national: true });
  const map = alertMap();
  const extras = h("div");
  const cards = {
    map: card("map", ["警報等が出ている市町村", "Municipalities under an alert"]),
    inForce: card("in-force", ["全国で発表中", "In force across Japan"]),
    tiles: card("prefectures", ["都道府県", "By prefecture"]),
    quakes: card("quakes", ["最近の地震", "Recent quakes"]),
    telegrams: card("telegrams", ["最近の電文", "Recent telegrams"]),
  };
  cards.map.body.append(map.element);
  cards.inForce.body.append(panel.element, extras);

  const page = {
    title: plain(TITLE),
    element: h(
      "div.stack",
      h("h1.unseen", both(TITLE)),
      saved.element,
      h(
        "div.columns",
        column(cards.map, cards.tiles, cards.quakes),
        column(cards.inForce, cards.telegrams),
      ),
    ),
    readings: [...saved.readings, recentQuakes, shapes, telegrams],
    close: map.close,
    draw() {
      const { places, prefectures, worst } = arranged(alerts.data);
      const standing = standingOf(live, alerts);
      saved.draw();
      panel.draw();
      fill(extras, endingRows(alerts.endings), openGaps(live));
      fill(cards.tiles.body, tiles(prefectures, standing, alerts.answer?.missing ?? []));
      fill(cards.quakes.body, quakes(recentQuakes.data ?? [], standingOf(live, recentQuakes)));
      fill(
        cards.telegrams.body,
        telegramList(telegrams),
        h("a.more", { href: "#/telegrams" }, both(["すべての電文", "All telegrams"])),
      );
      map.draw(places, standing, shapes.data);

      page.title = plain(worst ? [worst.name.ja, worst.name.en] : TITLE);
      fill(
        document.getElementById("announcer"),
        worst && `${plain(severityWords(worst.severity))}: ${page.title}`,
      );
    },
  };
  return page;
}
