// What gives the map its bearings: coastlines and a graticule, under the tiles if there are any.

import { get } from "../data/api.js";
import { settings } from "../data/settings.js";
import { h } from "../dom.js";

const [WEST, EAST, SOUTH, NORTH] = [80, 220, -20, 70];
const SPACING = 10;

/** The map is centered on the Pacific, so longitudes run on past 180°. */
export const eastward = (longitude) => (longitude < -30 ? longitude + 360 : longitude);

const steps = (from, to) =>
  Array.from({ length: (to - from) / SPACING + 1 }, (_, i) => from + i * SPACING);
const meridianName = (x) => (x === 180 ? "180°" : x < 180 ? `${x}°E` : `${360 - x}°W`);
const parallelName = (y) => (y === 0 ? "0°" : `${Math.abs(y)}°${y > 0 ? "N" : "S"}`);

function addGraticule(map, pane) {
  const meridians = steps(WEST, EAST).map((x) => [
    [SOUTH, x],
    [NORTH, x],
  ]);
  const parallels = steps(SOUTH, NORTH).map((y) => [
    [y, WEST],
    [y, EAST],
  ]);
  L.polyline([...meridians, ...parallels], {
    pane,
    className: "graticule",
    interactive: false,
  }).addTo(map);

  const labels = L.layerGroup().addTo(map);
  function label(position, text, iconAnchor) {
    const icon = L.divIcon({
      html: h("span", { "aria-hidden": "true" }, text),
      className: "degrees",
      iconSize: null,
      iconAnchor,
    });
    labels.addLayer(L.marker(position, { icon, interactive: false, keyboard: false }));
  }
  function relabel() {
    const bounds = map.getBounds();
    labels.clearLayers();
    const wanted = (degrees) => map.getZoom() >= 3 || degrees % (2 * SPACING) === 0;
    for (const x of steps(WEST, EAST).filter(wanted))
      label([bounds.getNorth(), x], meridianName(x), [-3, -2]);
    for (const y of steps(SOUTH, NORTH).filter(wanted))
      label([y, bounds.getEast()], parallelName(y), [30, 15]);
  }
  map.on("moveend", relabel);
  relabel();
}

export function addBase(map) {
  // Below Leaflet's tiles, so that the coasts still show when the tile server is down.
  map.createPane("base").style.zIndex = 100;
  map.attributionControl.setPrefix("Leaflet").addAttribution("Natural Earth");
  if (settings.tileUrl) {
    const host = settings.tileUrl.match(/\/\/(?:\{s\}\.)?([\w.-]+)/)?.[1];
    L.tileLayer(settings.tileUrl, { attribution: host && `Tiles: ${host}` }).addTo(map);
  }
  addGraticule(map, "base");
  let removed = false;
  map.on("unload", () => (removed = true));
  get("board/land.json").then(
    (land) =>
      removed ||
      L.geoJSON(land, { pane: "base", interactive: false, className: "land" }).addTo(map),
    // The graticule alone still gives bearings.
    () => {},
  );
}
