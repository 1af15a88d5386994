// The shapes of /v1/map: typhoons, sea warnings, warned volcanoes and recent quakes.

import { areaName } from "../data/gazetteer.js";
import { both, fold, h, plain } from "../dom.js";
import { dayAndTime } from "../time.js";
import { intensityWords, narrow, typhoonName } from "../words.js";
import { eastward } from "./map-base.js";
import { colorOf, intensityBadge } from "./marks.js";

const AREAS = {
  "storm-area": ["暴風域", "Storm area"],
  "gale-area": ["強風域", "Gale area"],
  "storm-warning-area": ["暴風警戒域", "Storm possible"],
  "probability-circle": ["予報円", "Forecast circle"],
};
const LEGEND = {
  ...AREAS,
  "warning-area": ["海上警報", "Sea warning"],
  volcano: ["火山", "Volcano"],
  hypocenter: ["震央と最大震度（24時間）", "Epicenter and top intensity, 24 h"],
};

/** What has no shape, such as a warning for a named sea, is in the list of alerts. */
export const isDrawn = ({ geometry, properties: p }) =>
  geometry &&
  !p.ended &&
  p.stage !== "estimate" &&
  (p.view !== "volcanoes" || p.erupting || p.severity || p.class === "unknown");

function describe(p) {
  const intensity = p.max_intensity && intensityWords(p.max_intensity);
  const facts = [
    (p.number || p.cyclone) && plain(typhoonName(p.number, p.cyclone)),
    p.warning_name,
    AREAS[p.feature] && plain(AREAS[p.feature]),
    p.name && plain(areaName(p.view, p)),
    narrow(p.alert),
    p.erupting && plain(["噴火", "Erupting"]),
    p.magnitude === undefined ? narrow(p.magnitude_text) : `M${p.magnitude.toFixed(1)}`,
    intensity && plain([`最大震度${intensity[0]}`, `Top intensity ${intensity[1]}`]),
    p.pressure_hpa && `${p.pressure_hpa} hPa`,
    p.time && dayAndTime(p.time),
  ];
  return facts.filter(Boolean).join(" · ");
}

function symbol(p) {
  if (p.feature === "hypocenter") return intensityBadge(p.max_intensity);
  if (p.view === "volcanoes") return h("span.peak", { "data-color": colorOf(p.severity) });
  if (p.feature === "warning-area") return h("span.eye", "!");
  // The first day's positions lie too close together to carry captions.
  const captioned = p.view === "typhoons" && p.lead_hours >= 24 && p.time;
  if (p.lead_hours > 0) return h("span.fix", captioned && h("span.caption", dayAndTime(p.time)));
  return h(
    "span.eye",
    "×",
    p.view === "typhoons" && h("span.caption", plain(typhoonName(p.number, p.cyclone))),
  );
}

export function shapeLayer(features) {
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

/** The legend's items for the kinds of shape that are drawn. */
export const shapeLegend = (features) =>
  Object.entries(LEGEND)
    .filter(([name]) => features.some(({ properties }) => properties.feature === name))
    .map(([name, words]) => h("li", h(`span.swatch.${name}`), both(words)));

/** The same marks for a reader with no pointer or no sight of the map. */
export function inWords(features) {
  const marks = features
    .map((each) => each.properties)
    .filter((p) => p.feature !== "track" && !(p.feature in AREAS));
  const lines = [...new Set(marks.map(describe))].map((line) => h("li", line));
  return (
    lines.length > 0 &&
    fold("map-words", both(["地図の図形を文字で", "The shapes in words"]), h("ul.lines", lines))
  );
}
