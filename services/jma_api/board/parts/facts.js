// What a person needs from one alert in order to act, each as [label, value].

import { dayAndTime, toTheSecond } from "../time.js";
import { intensityWords, narrow } from "../words.js";

const HEIGHTS = { 巨大: "huge", 高い: "high", 観測中: "still being observed", 微弱: "slight" };
const BOUNDS = { above: "over ", "at-least": "at least ", below: "under " };
const ARRIVALS = {
  imminent: ["ただちに来襲と予測", "expected at once"],
  presumed: ["到達と推測", "presumed to have arrived"],
  confirmed: ["到達を確認", "has arrived"],
  arrived: ["既に到達と推測", "presumed to have arrived"],
  "not-predicted": ["すぐに揺れるおそれ", "may come at any moment"],
};
const INTENSITY = ["震度", "Intensity"];
const EXPECTED_INTENSITY = ["予想震度", "Expected intensity"];
const LISTED_UNTIL = ["掲載期限", "Listed until"];
const VALID_UNTIL = ["有効期限", "Valid until"];

const same = (text) => text && [text, text];

/** JMA's words win over the number, since they carry 巨大, 超 and 観測中. */
function heightWords(height) {
  if (!height) return null;
  const { meters, text, bound } = height;
  if (meters === null) return text ? [narrow(text), HEIGHTS[text]] : ["不明", "unknown"];
  return [narrow(text) ?? `${meters}m`, `${BOUNDS[bound] ?? ""}${meters}m`];
}

function arrivalWords(arrival, hazard) {
  if (!arrival) return null;
  const { time, status, text } = arrival;
  if (status in ARRIVALS || text) return ARRIVALS[status] ?? [narrow(text)];
  return time && same(hazard === "eew" ? toTheSecond(time).slice(11) : dayAndTime(time));
}

export const WAVE_LABELS = [
  ["予想の高さ", "Expected height"],
  ["第1波", "First wave"],
  ["観測した高さ", "Highest so far"],
];

/** In the order of WAVE_LABELS; null for what JMA has not given. */
export const waveOf = (alert) => [
  heightWords(alert.height),
  arrivalWords(alert.arrival, alert.hazard),
  heightWords(alert.observed_height),
];

export function factsOf(alert) {
  const { hazard, intensity, magnitude, level, time, expires_at: expiry } = alert;
  const early = hazard === "eew";
  const wave = hazard === "tsunami" ? waveOf(alert) : [];
  const facts = [
    ...wave.map((value, i) => [WAVE_LABELS[i], value]),
    [early ? EXPECTED_INTENSITY : INTENSITY, intensity && intensityWords(intensity)],
    [["揺れの到達", "Shaking"], early && arrivalWords(alert.arrival, hazard)],
    [["震源", "Epicenter"], early && alert.epicenter && [alert.epicenter]],
    [["規模", "Magnitude"], typeof magnitude === "number" && same(`M${magnitude.toFixed(1)}`)],
    [["噴火警戒レベル", "Volcanic alert level"], hazard === "volcano" && level && same(`${level}`)],
    [["時刻", "Time"], time && same(dayAndTime(time))],
    // Nothing is over when a felt quake leaves the list.
    [hazard === "quake" ? LISTED_UNTIL : VALID_UNTIL, expiry && same(dayAndTime(expiry))],
  ];
  return facts.filter(([, value]) => value);
}
