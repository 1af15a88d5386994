// The order of alerts. The scale is the server's.

import { VIEWS } from "../words.js";
import { settings } from "./settings.js";

// Within a severity, what leaves the least time to act comes first.
const URGENCY = Object.keys(VIEWS);

/** 0 for the gravest. */
export function rankOf(severity) {
  const { severities } = settings;
  return severities.indexOf(severities.includes(severity) ? severity : "unknown");
}

export const gravestFirst = (a, b) =>
  rankOf(a.severity) - rankOf(b.severity) ||
  URGENCY.indexOf(a.view) - URGENCY.indexOf(b.view) ||
  (a.id < b.id ? -1 : 1);

/** For each municipality under an alert, `{alert, zone}` for all of them, gravest first. */
export function byPlace(alerts) {
  const places = new Map();
  for (const alert of alerts) {
    for (const zone of alert.zones) {
      for (const code of zone.municipalities)
        places.get(code)?.push({ alert, zone }) ?? places.set(code, [{ alert, zone }]);
    }
  }
  const order = ({ zone }) => 2 * rankOf(zone.severity) + (zone.reach === "named" ? 0 : 1);
  for (const under of places.values()) under.sort((a, b) => order(a) - order(b));
  return places;
}
