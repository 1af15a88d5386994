// Typhoons, sea warnings, warned volcanoes and recent quakes, drawn with Leaflet.

import { seaClass, typhoonName, worstFirst } from "../data/alerts.js";
import { both, fill, fold, h } from "../dom.js";
import { groupBy } from "../group.js";
import { dayAndTime } from "../time.js";
import { SEA_KINDS, intensityWord, narrow } from "../words.js";
import { addBase, eastward } from "./map-base.js";
import { classBadge, intensityBadge, standingNote } from "./marks.js";

const JAPAN = [
  [24, 123],
  [45.5, 147],
];
const LEGEND = [
  ["storm-area", ["暴風域", "Storm area"]],
  ["gale-area", ["強風域", "Gale area"]],
  ["storm-warning-area", ["暴風警戒域", "Storm possible"]],
  ["probability-circle", ["予報円", "Forecast circle"]],
  ["warning-area", ["海上警報", "Sea warning"]],
  ["volcano", ["噴火警報", "Volcano"]],
  ["hypocenter", ["震央と震度（24時間）", "Quake, 24 h"]],
];
const AREAS = {
  "storm-area": "暴風域",
  "gale-area": "強風域",
  "storm-warning-area": "暴風警戒域",
  "probability-circle": "予報円",
};

const isShown = ({ properties: p }) =>
  !p.ended &&
  p.stage !== "estimate" &&
  (p.view !== "volcanoes" || p.erupting || (p.class && p.class !== "none"));

function describe(p) {
  const facts = [
    (p.number || p.cyclone) && typhoonName(p.number, p.cyclone),
    p.warning_name,
    AREAS[p.feature],
    p.name,
    narrow(p.alert),
    p.erupting && "噴火",
    p.magnitude === undefined ? narrow(p.magnitude_text) : `M${p.magnitude.toFixed(1)}`,
    p.max_intensity && `最大震度${intensityWord(p.max_intensity)}`,
    p.pressure_hpa && `${p.pressure_hpa} hPa`,
    p.time && dayAndTime(p.time),
  ];
  return facts.filter(Boolean).join(" · ");
}

function symbol(p) {
  if (p.feature === "hypocenter") return intensityBadge(p.max_intensity);
  if (p.view === "volcanoes")
    return h("span.peak", { "data-color": p.emergency ? "emergency" : "warning" });
  if (p.feature === "warning-area") return h("span.eye", "!");
  // The first day's positions lie too close together to carry captions.
  const captioned = p.view === "typhoons" && p.lead_hours >= 24 && p.time;
  if (p.lead_hours > 0) return h("span.fix", captioned && h("span.caption", dayAndTime(p.time)));
  return h(
    "span.eye",
    "×",
    p.view === "typhoons" && h("span.caption", typhoonName(p.number, p.cyclone)),
  );
}

function layerOf(features) {
  return L.geoJSON(features, {
    coordsToLatLng: ([longitude, latitude]) => L.latLng(latitude, eastward(longitude)),
    style: ({ properties: p }) => ({
      className: `shape ${p.feature} of-${p.view} is-${p.warning ?? p.kind}`,
    }),
    pointToLayer: ({ properties: p }, position) => {
      const icon = L.divIcon({ html: symbol(p), className: "symbol", iconSize: [22, 22] });
      return L.marker(position, {
        icon,
        keyboard: false,
        zIndexOffset: p.lead_hours > 0 ? -500 : 0,
      });
    },
    // An element, since Leaflet would take a string for HTML.
    onEachFeature: ({ properties }, layer) =>
      layer.bindTooltip(h("span", describe(properties)), { sticky: true }),
  });
}

/** What has no shape is no less in force. */
function undrawn(features) {
  if (!features.length) return null;
  const ranked = features
    .map(({ properties: p }) => ({ ...p, ...seaClass(p.warning) }))
    .sort(worstFirst);
  const rows = [...groupBy(ranked, (p) => p.warning_name ?? p.view).values()].map((same) => {
    const [{ warning, warning_name: name, view }] = same;
    const title = warning
      ? [name ?? "海上警報", SEA_KINDS[warning]]
      : view === "quakes"
        ? ["地震", "Quakes"]
        : ["火山", "Volcanoes"];
    const places = same.map((p) => h("li", warning ? (p.name ?? "海域不明") : describe(p)));
    return h(
      "li.alert",
      warning && classBadge(seaClass(warning)),
      h("div", h("h3", both(title)), h("ul.places", places)),
    );
  });
  return [
    h("h3.subheading", both(["地図に描けないもの", "Not drawn: JMA gives no shape"])),
    h("ol.alerts", rows),
  ];
}

/** The same marks for a reader with no pointer or no sight of the map. */
function inWords(features) {
  const marks = features
    .map((each) => each.properties)
    .filter((p) => p.feature !== "track" && !(p.feature in AREAS));
  const lines = [...new Set(marks.map(describe))].map((line) => h("li", line));
  return (
    lines.length > 0 &&
    fold("map-words", both(["地図の内容を文字で", "The map in words"]), h("ul.lines", lines))
  );
}

export function hazardMap() {
  const canvas = h("div.map", { role: "group", "aria-label": "地図 Map" });
  const [above, below] = [h("div"), h("div")];
  const legend = h(
    "ul.legend",
    LEGEND.map(([name, words]) => h("li", h(`span.swatch.${name}`), both(words))),
  );
  let map, layer, drawn, touched;

  function start() {
    map = L.map(canvas, {
      scrollWheelZoom: false,
      dragging: !L.Browser.mobile,
      zoomSnap: 0.25,
      minZoom: 2,
      maxZoom: 9,
    });
    map.fitBounds(JAPAN);
    addBase(map);
    for (const type of ["pointerdown", "keydown"])
      canvas.addEventListener(type, () => (touched = true));
  }

  function redraw(features) {
    layer?.remove();
    layer = layerOf(features).addTo(map);
    // Until the reader takes over, keep the typhoons in view, or else the sea warnings.
    const byView = groupBy(layer.getLayers(), (each) => each.feature.properties.view);
    const wide = byView.get("typhoons") ?? byView.get("marine") ?? [];
    const bounds = L.latLngBounds(JAPAN).extend(L.featureGroup(wide).getBounds());
    if (!touched) map.fitBounds(bounds, { animate: false, padding: [8, 8] });
  }

  return {
    element: h("div", above, canvas, legend, below),
    close: () => map?.remove(),
    draw(collection, standing) {
      const features = collection?.features.filter(isShown) ?? [];
      const shapes = features.filter((each) => each.geometry);
      fill(
        above,
        (standing === "stale" || (collection && !features.length)) && standingNote(standing),
      );
      fill(below, undrawn(features.filter((each) => !each.geometry)), inWords(shapes));
      // The rest of the board does not depend on Leaflet having loaded.
      canvas.hidden = legend.hidden = !globalThis.L;
      if (canvas.hidden) return;
      if (!map) start();
      const text = JSON.stringify(shapes);
      if (text !== drawn) redraw(shapes);
      drawn = text;
    },
  };
}
