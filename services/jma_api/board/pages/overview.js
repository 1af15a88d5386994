// The whole country, now.

import { Hazards } from "../data/hazards.js";
import { Reading } from "../data/reading.js";
import { standingOf, weakest } from "../data/standing.js";
import { both, card, fill, h, plain } from "../dom.js";
import { alertList } from "../parts/alert-list.js";
import { coverage } from "../parts/coverage.js";
import { hazardMap } from "../parts/map.js";
import { coasts, earlyWarnings, quakes } from "../parts/seismic.js";
import { telegramList } from "../parts/telegram-list.js";
import { tiles } from "../parts/tiles.js";
import { VIEWS } from "../words.js";

const IN_FORCE = Object.keys(VIEWS).filter((view) => view !== "quakes");
const MAPPED = ["marine", "typhoons", "volcanoes", "quakes"];
const TILED = ["rivers", "landslides", "bulletins", "tsunami", "eew", "volcanoes"];

export function overviewPage(live) {
  const hazards = new Hazards(live, IN_FORCE);
  const recentQuakes = new Reading("v1/quakes?limit=6", { views: ["quakes"] });
  const shapes = new Reading("v1/map", { views: MAPPED, gap: 2000 });
  const telegrams = new Reading("v1/telegrams?limit=8", {
    views: ["any"],
    gap: 3000,
    every: 10_000,
  });

  const chips = h("div");
  const cards = {
    inForce: card("in-force", ["発表中の警報・注意報", "In force, worst first"]),
    tiles: card("prefectures", ["都道府県", "Highest class by prefecture"]),
    eew: card("eew", ["緊急地震速報", "Earthquake early warnings"]),
    tsunami: card("tsunami", ["津波", "Tsunami coasts"]),
    map: card("map", ["台風・海上警報", "Typhoons and sea warnings"]),
    quakes: card("quakes", ["最近の地震", "Recent quakes"]),
    telegrams: card("telegrams", ["最近の電文", "Recent telegrams"]),
  };
  const map = hazardMap();
  cards.map.body.append(map.element);
  const column = (...names) =>
    h(
      "div.column",
      names.map((name) => cards[name].element),
    );

  const page = {
    title: "現況 Now",
    element: h(
      "div.stack",
      h("h1.unseen", both(["現況", "Now"])),
      chips,
      h(
        "div.columns",
        column("inForce", "tsunami", "eew", "telegrams"),
        column("tiles", "map", "quakes"),
      ),
    ),
    readings: [...hazards.readings, recentQuakes, shapes, telegrams],
    close: map.close,
    draw() {
      const { alerts, standings } = hazards;
      const others = TILED.map((view) => standings[view]).find(
        (each) => each === "stale" || each === "loading",
      );
      const tiled = standings.warnings === "unheard" ? "unheard" : (others ?? standings.warnings);
      const mapped = MAPPED.map((view) => standingOf(live, view, shapes));
      fill(chips, coverage(standings, alerts));
      fill(cards.inForce.body, alertList(alerts, standings, "country"));
      fill(cards.tiles.body, tiles(alerts, tiled, hazards.byView.warnings.answer?.missing ?? []));
      fill(cards.eew.body, earlyWarnings(hazards.entries("eew"), standings.eew));
      fill(cards.tsunami.body, coasts(hazards.entries("tsunami"), standings.tsunami));
      fill(
        cards.quakes.body,
        quakes(recentQuakes.data ?? [], standingOf(live, "quakes", recentQuakes)),
      );
      fill(
        cards.telegrams.body,
        telegramList(telegrams),
        h("a.more", { href: "#/telegrams" }, both(["すべての電文", "All telegrams"])),
      );
      map.draw(shapes.data, weakest(mapped));

      const [worst] = alerts;
      page.title = worst ? `${worst.title[0]} ${worst.word[1]}` : "現況 Now";
      fill(
        document.getElementById("announcer"),
        worst && `${plain(worst.word)}: ${plain(worst.title)}`,
      );
    },
  };
  return page;
}
