// The map of the alerts, drawn with Leaflet.

import { settings } from "../data/settings.js";
import { both, fill, h, plain } from "../dom.js";
import { STANDINGS, severityWords } from "../words.js";
import { addBase } from "./map-base.js";
import { dotLayer } from "./map-dots.js";
import { inWords, isDrawn, shapeLayer, shapeLegend } from "./map-shapes.js";
import { standingNote } from "./marks.js";

const JAPAN = [
  [24.2, 123.5],
  [45.5, 146],
];
const CAVEATS = {
  partial: ["点のない場所も安全とは限りません", "No dot does not mean safe: some data is missing"],
  stale: ["この地図は更新されていません", "This map is out of date"],
  loading: STANDINGS.loading,
};
const POSSIBLE = ["対象の可能性", "May apply"];

function legend(shapes) {
  const item = (swatch, words) => h("li", swatch, both(words));
  return h(
    "ul.legend",
    settings.severities.map((name) =>
      item(h("span.swatch.round", { "data-color": name }), severityWords(name)),
    ),
    item(h("span.swatch.round.hollow"), POSSIBLE),
    shapeLegend(shapes),
  );
}

/** `frame` holds the points that it opens on. */
export function alertMap(frame = JAPAN) {
  const canvas = h("div.map", { role: "group", "aria-label": plain(["地図", "Map"]) });
  const [caveat, below] = [h("div.caveat"), h("div")];
  const wide = h("button", { type: "button", hidden: true }, both(["台風・海上も表示", "Show the seas"]));
  let map, drawDots, layer, drawnPlaces, drawnShapes;

  function start() {
    map = L.map(canvas, {
      scrollWheelZoom: false,
      dragging: !L.Browser.mobile,
      zoomSnap: 0.25,
      minZoom: 2,
      maxZoom: 11,
    });
    map.fitBounds(frame, { padding: [10, 10], maxZoom: 9 });
    addBase(map);
    drawDots = dotLayer(map);
    // On a phone a finger scrolls the page, until the reader has zoomed in.
    const opening = map.getZoom();
    if (L.Browser.mobile)
      map.on("zoomend", () => map.dragging[map.getZoom() > opening ? "enable" : "disable"]());
    wide.addEventListener("click", () => map.fitBounds(layer.getBounds().extend(frame)));
  }

  function drawShapes(shapes) {
    layer?.remove();
    layer = shapeLayer(shapes).addTo(map);
    wide.hidden = !shapes.some(({ properties: p }) => p.view === "typhoons" || p.view === "marine");
    fill(below, legend(shapes), inWords(shapes));
  }

  return {
    element: h("div.map-frame", caveat, h("div.map-and-button", canvas, wide), below),
    close: () => map?.remove(),
    /** `places` comes from `byPlace`, and `collection` from /v1/map. */
    draw(places, standing, collection) {
      fill(caveat, standing in CAVEATS && standingNote(standing, CAVEATS[standing]));
      // The rest of the board does not depend on Leaflet having loaded.
      canvas.hidden = !globalThis.L;
      if (canvas.hidden) return;
      if (!map) start();
      if (places !== drawnPlaces) drawDots((drawnPlaces = places));
      const shapes = collection?.features.filter(isDrawn) ?? [];
      const text = JSON.stringify(shapes);
      if (text !== drawnShapes) drawShapes(shapes);
      drawnShapes = text;
    },
  };
}
