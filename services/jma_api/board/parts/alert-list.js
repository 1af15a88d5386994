// What is in force, worst first: one row for each kind, with its places.

import { prefectureName } from "../data/settings.js";
import { weakest } from "../data/standing.js";
import { both, en, fold, h, plain } from "../dom.js";
import { groupBy } from "../group.js";
import { classBadge, orStanding } from "./marks.js";

const MOST_PLACES = 8;
const MOST_ROWS = 9;

const distinct = (places) => [
  ...new Map(places.map((each) => [JSON.stringify(each), each])).values(),
];
/** Only these are ever folded away. A tsunami advisory is no lesser thing: it means leave the shore. */
const isLesser = ({ severity, view }) =>
  severity === "notice" || (severity === "advisory" && (view === "warnings" || view === "marine"));

function place({ name, href, note }) {
  return h("li", href ? h("a", { href }, name) : name, note && [" ", h("span.aside", note)]);
}

/** Across the country, municipalities go under their prefectures, or as a count when many. */
function byPrefecture(alerts) {
  return [...groupBy(alerts, (alert) => alert.prefectures[0] ?? "")].flatMap(([code, within]) => {
    if (!code) return within.map((alert) => place(alert.place));
    const [japanese, english] = prefectureName(code);
    const link = h("a.prefecture", { href: `#/prefectures/${code}` }, japanese, " ", en(english));
    if (alerts.length > MOST_PLACES)
      return h("li", link, " ", h("span.count", { title: "市町村 municipalities" }, within.length));
    return [h("li", link), within.map(({ place: { name, href } }) => place({ name, href }))];
  });
}

function row(key, alerts, scope) {
  const [{ view, title }] = alerts;
  const municipal = view === "warnings" || view === "landslides";
  const places =
    municipal && scope === "country"
      ? byPrefecture(alerts)
      : distinct(
          alerts.map((alert) =>
            municipal && scope === "area" ? { note: alert.place.note } : alert.place,
          ),
        ).map(place);
  const most = isLesser(alerts[0]) && places.length > 2 * MOST_PLACES ? MOST_PLACES : Infinity;
  const rest = places.slice(most);
  const texts = [...new Set(alerts.map((alert) => alert.text).filter(Boolean))];
  return h(
    "li.alert",
    { "data-key": key },
    classBadge(alerts[0]),
    h(
      "div",
      h("h3", both(title)),
      h("ul.places", places.slice(0, most)),
      rest.length > 0 &&
        fold(`${key} places`, both([`ほか ${rest.length}`, "more"]), h("ul.places", rest)),
      texts.length === 1 && h("p.words", texts[0]),
      texts.length > 1 &&
        fold(
          `${key} texts`,
          both(["本文", "Text"]),
          texts.map((text) => h("p.words", text)),
        ),
    ),
  );
}

/** `scope` is `country`, `prefecture` or `area`. */
export function alertRows(alerts, scope) {
  const kinds = groupBy(alerts, (alert) => [alert.view, alert.color, plain(alert.title)].join(" "));
  const rows = [...kinds].map(([key, within]) => row(key, within, scope));
  const lastGrave = [...kinds.values()].findLastIndex(([alert]) => !isLesser(alert));
  const shown = Math.max(lastGrave + 1, MOST_ROWS);
  const rest = scope === "country" && rows.length > shown + 2 ? rows.splice(shown) : [];
  const more = [`ほか ${rest.length} 種類の注意報・情報`, "More advisories and notices"];
  return [
    h("ol.alerts", rows),
    rest.length > 0 && fold("lesser", both(more), h("ol.alerts", rest)),
  ];
}

export function alertList(alerts, standings, scope) {
  // A hazard with no source has its own chip, and would otherwise leave the list in doubt for ever.
  const standing = weakest(Object.values(standings).filter((each) => each !== "uncarried"));
  return orStanding(standing, alerts.length > 0 && alertRows(alerts, scope));
}
