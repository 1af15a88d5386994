// Each municipality under an alert, as a dot at its point.

import { placeName, pointOf } from "../data/gazetteer.js";
import { settings } from "../data/settings.js";
import { both, h } from "../dom.js";
import { colorOf, severityBadge } from "./marks.js";

/** In pixels. A dot is smaller than a finger. */
const REACH = 18;
const MOST_NAMED = 5;

function about(code, under) {
  const lines = under.slice(0, MOST_NAMED).map(({ alert, zone }) => {
    const { ja, en } = zone.name ?? alert.name;
    const possible = zone.reach === "possible" && h("span.aside", both(["（可能性）", " (possible)"]));
    return h("li", severityBadge(zone.severity), " ", both([ja, en]), possible);
  });
  const rest = under.length - lines.length;
  return h(
    "div.about",
    h("a", { href: `#/areas/${code}` }, both(placeName(code))),
    h("ul", lines, rest > 0 && h("li", both([`ほか ${rest}`, `${rest} more`]))),
  );
}

export function dotLayer(map) {
  // A pane for each severity keeps the gravest on top, whichever came first.
  settings.severities.forEach((name, rank) => (map.createPane(name).style.zIndex = 450 - rank));
  const dots = new Map();
  const tooltip = L.tooltip({ direction: "top", offset: [0, -4] });
  let places = new Map();
  let opened = null;
  const radius = () => Math.max(2, Math.min(8, 1.5 * map.getZoom() - 4.5));

  function nearest({ layerPoint }) {
    let [found, least] = [null, REACH];
    for (const [code, { dot }] of dots) {
      const distance = map.latLngToLayerPoint(dot.getLatLng()).distanceTo(layerPoint);
      if (distance < least) [found, least] = [code, distance];
    }
    return found;
  }

  // Elements, since Leaflet would take a string for HTML.
  const describe = (layer, code) =>
    layer.setLatLng(pointOf(code)).setContent(about(code, places.get(code)));

  map.on("zoomend", () => dots.forEach(({ dot }) => dot.setRadius(radius())));
  map.on("mouseout", () => tooltip.remove());
  map.on("mousemove", (event) => {
    const code = !opened?.popup.isOpen() && nearest(event);
    if (code) describe(tooltip, code).addTo(map);
    else tooltip.remove();
  });
  map.on("click", (event) => {
    const code = nearest(event);
    tooltip.remove();
    if (code) opened = { code, popup: describe(L.popup({ maxWidth: 240 }), code).openOn(map) };
  });

  /** Takes what `byPlace` gives, and touches only the dots that differ. */
  return (next) => {
    places = next;
    const lookOf = (code) => {
      const zone = places.get(code)?.[0].zone;
      return zone && `dot is-${colorOf(zone.severity)} is-${zone.reach}`;
    };
    for (const [code, { dot, look }] of dots) {
      if (look === lookOf(code)) continue;
      dot.remove();
      dots.delete(code);
    }
    for (const [code, [{ zone }]] of places) {
      if (dots.has(code) || !pointOf(code)) continue;
      const look = lookOf(code);
      const dot = L.circleMarker(pointOf(code), {
        pane: colorOf(zone.severity),
        className: look,
        radius: radius(),
        interactive: false,
      });
      dot.addTo(map).getElement().dataset.place = code;
      if (zone.reach !== "named") dot.bringToBack();
      dots.set(code, { dot, look });
    }
    tooltip.remove();
    if (!opened?.popup.isOpen()) return;
    if (places.has(opened.code)) describe(opened.popup, opened.code);
    else opened.popup.remove();
  };
}
