// Names, as [Japanese, English], and points. All are looked up: a code is never taken apart.

import { settings } from "./settings.js";

// JMA numbers each kind of area apart, so a code means nothing without its view.
const AREA_KINDS = {
  tsunami: "coast",
  rivers: "river",
  quakes: "epicenter",
  eew: "region",
  volcanoes: "volcano",
  marine: "sea",
};

function lookUp(table, code) {
  return Object.hasOwn(settings.gazetteer[table], code) ? settings.gazetteer[table][code] : null;
}

export const prefectureName = (code) => settings.prefectures.get(code) ?? [code, code];
export const placeName = (code) => lookUp("municipalities", code)?.slice(0, 2) ?? null;
export const prefectureOf = (code) => lookUp("municipalities", code)?.[2];
export const pointOf = (code) => lookUp("points", code);
/** The places that a city is split into. */
export const partsOf = (code) => lookUp("parts", code) ?? [];

export const placesIn = (prefecture) =>
  Object.keys(settings.gazetteer.points)
    .filter((code) => prefectureOf(code) === prefecture)
    .sort();

export function areaName(view, { code, name }) {
  const english = settings.gazetteer.english[AREA_KINDS[view] ?? "weather"]?.[code];
  const town = placeName(code);
  if (!name && !town && !english) return ["地域不明", "Unidentified area"];
  return [name ?? town?.[0], english ?? town?.[1]];
}

export const volcanoName = (code) =>
  areaName("volcanoes", { code, name: lookUp("volcanoes", code) ?? code });
export const seaName = (code) => areaName("marine", { code, name: lookUp("seas", code) ?? code });

/** A forecast area is its prefecture, or in Hokkaido, Kagoshima and Okinawa a part of it. */
export function forecastAreaName(code) {
  const prefecture = lookUp("forecast_areas", code);
  if (!prefecture) return [code, code];
  const [japanese, english] = prefectureName(prefecture);
  const areas = Object.values(settings.gazetteer.forecast_areas);
  const split = areas.filter((each) => each === prefecture).length > 1;
  return split ? [`${japanese}の一部`, `part of ${english}`] : [japanese, english];
}
