// Alerts, gravest first: one row for each kind, with where it applies and what JMA says.

import { language } from "../address.js";
import { areaName, placeName, prefectureName } from "../data/gazetteer.js";
import { gravestFirst } from "../data/order.js";
import { both, fold, h, listed, table } from "../dom.js";
import { groupBy } from "../group.js";
import { WAVE_LABELS, factsOf, waveOf } from "./facts.js";
import { severityBadge } from "./marks.js";

const MOST_TOWNS = 12;
const MOST_AREAS = 12;
const MOST_LINES = 3;
const MOST_ROWS = 9;
const POSSIBLE = [
  "対象の可能性：気象庁はこの場所を名指ししていません",
  "May apply here: JMA does not name this place",
];
const ENDINGS = {
  lifted: ["解除", "Lifted"],
  canceled: ["取消（解除ではありません）", "Withdrawn as sent in error: no all-clear"],
  expired: ["期限切れ（解除ではありません）", "Expired: no all-clear"],
};

const isMunicipal = ({ view }) => view === "warnings" || view === "landslides";
/** Only these are ever folded away. A tsunami advisory is no lesser thing: leave the shore. */
const isLesser = ({ severity, view }) =>
  (severity === "information" && view !== "eew") ||
  (severity === "advisory" && (view === "warnings" || view === "marine"));
const kindOf = ({ severity, name, reach }) => `${severity} ${name.ja} ${reach}`;
const areaNames = ({ view, areas }) => areas.map((area) => areaName(view, area));
const more = (count) => both([`ほか ${count}`, `${count} more`]);

function capped(key, selector, items, most) {
  if (items.length <= most + 2) return h(selector, items);
  const rest = items.slice(most);
  return [h(selector, items.slice(0, most)), fold(key, more(rest.length), h(selector, rest))];
}

function areaLabel({ view }, area) {
  const name = both(areaName(view, area));
  return placeName(area.code) ? h("a", { href: `#/areas/${area.code}` }, name) : name;
}

const prefectureLink = (code) =>
  h("a.prefecture", { href: `#/prefectures/${code}` }, both(prefectureName(code)));

const areaItems = (alerts) =>
  alerts.flatMap((alert) => alert.areas.map((area) => h("li", areaLabel(alert, area))));

/** Across the country, municipalities go under their prefectures, or as a count when many. */
function byPrefecture(alerts) {
  const prefectures = groupBy(alerts, (alert) => alert.prefectures[0] ?? "");
  return [...prefectures].flatMap(([code, within]) => {
    if (!code) return areaItems(within);
    if (alerts.length <= MOST_TOWNS) return [h("li", prefectureLink(code)), ...areaItems(within)];
    return h("li", prefectureLink(code), " ", h("span.count", within.length));
  });
}

function towns(key, alerts, { national, place }) {
  const others = alerts.filter(({ areas }) => areas.some((area) => area.code !== place));
  const items = national ? byPrefecture(alerts) : areaItems(place ? others : alerts);
  return capped(key, "ul.places", items, isLesser(alerts[0]) ? MOST_AREAS : Infinity);
}

function line(alert, { national }) {
  const facts = factsOf(alert).map(([label, value]) =>
    h("span.fact", h("span.aside", both(label)), " ", h("b", both(value))),
  );
  const names = areaNames(alert);
  const [shown, rest] = [names.slice(0, MOST_AREAS), names.slice(MOST_AREAS)];
  const wide = national && alert.prefectures.length > 0;
  const links = wide && alert.prefectures.map((code) => h("li", prefectureLink(code)));
  return h(
    "li",
    h("p.line", shown.length > 0 && h("span.where", both(listed(shown))), facts),
    rest.length > 0 && fold(`${alert.id} areas`, more(rest.length), both(listed(rest))),
    wide && h("ul.places", links),
  );
}

/** A tsunami's coasts are compared at a glance, and never folded. */
function coasts(alerts) {
  const waves = alerts.map(waveOf);
  const given = (_, column) => waves.some((wave) => wave[column]);
  const rows = alerts.map((alert, i) =>
    h(
      "tr",
      h("th", { scope: "row" }, both(listed(areaNames(alert)))),
      waves[i].filter(given).map((value) => h("td.figure", value ? both(value) : "—")),
    ),
  );
  const { ja, en } = alerts[0].name;
  return table([ja, en], [["予報区", "Coast"], ...WAVE_LABELS.filter(given)], rows);
}

function details(key, alerts, scope) {
  const [first] = alerts;
  if (first.view === "tsunami" && !scope.place && !first.expires_at) return coasts(alerts);
  const lines = alerts.map((each) => line(each, scope));
  const foldable = isLesser(first) || first.view === "marine";
  return capped(key, "ul.details", lines, foldable ? MOST_LINES : Infinity);
}

function sayings(key, alerts) {
  const said = new Set(alerts.flatMap(({ instruction, headline }) => [instruction, headline]));
  const texts = [...said].filter(Boolean).map((text) => h("p.words.prose", { lang: "ja" }, text));
  if (texts.length <= 2) return texts;
  return fold(`${key} texts`, both(["気象庁の発表文", "JMA's words, in Japanese"]), texts);
}

function title({ name }) {
  // JMA's own word is what the television, the town's speakers and the neighbors will say.
  const original = language() === "en" && h("span.original", { lang: "ja" }, name.ja);
  return h("h3", both([name.ja, name.en]), original && [" ", original]);
}

function row(key, alerts, scope) {
  const [first] = alerts;
  const municipal = alerts.filter(isMunicipal);
  const wider = alerts.filter((each) => !isMunicipal(each));
  return h(
    "li.alert",
    { "data-key": key, "data-hazard": first.hazard },
    severityBadge(first.severity),
    h(
      "div",
      title(first),
      !scope.national && first.reach === "possible" && h("p.possible", both(POSSIBLE)),
      municipal.length > 0 && towns(`${key} towns`, municipal, scope),
      wider.length > 0 && details(`${key} lines`, wider, scope),
      sayings(key, alerts),
    ),
  );
}

/** `scope` is `{national: true}`, `{place: its code}`, or `{}` for a prefecture. */
export function alertRows(alerts, scope) {
  const kinds = groupBy(alerts.slice().sort(gravestFirst), kindOf);
  const rows = [...kinds].map(([key, within]) => row(key, within, scope));
  const lastGrave = [...kinds.values()].findLastIndex(([alert]) => !isLesser(alert));
  const shown = Math.max(lastGrave + 1, MOST_ROWS);
  const rest = scope.national && rows.length > shown + 2 ? rows.splice(shown) : [];
  const lesser = [`ほか ${rest.length} 種類の注意報・情報`, `${rest.length} more lesser kinds`];
  return [
    rows.length > 0 && h("ol.alerts", rows),
    rest.length > 0 && fold("lesser", both(lesser), h("ol.alerts", rest)),
  ];
}

/** What has left the list, and why: only a lifting is an all-clear. */
export function endingRows(endings) {
  if (!endings.length) return null;
  const kinds = groupBy(endings, ({ action, alert }) => `${action} ${alert.name.ja}`);
  const items = [...kinds.values()].map((same) => {
    const [{ action, alert }] = same;
    const areas = same.flatMap((each) => areaNames(each.alert));
    return h(
      "li",
      h("b", both([alert.name.ja, alert.name.en])),
      " · ",
      both(ENDINGS[action] ?? [action]),
      " ",
      h("span.aside", both(listed(areas.slice(0, 3))), areas.length > 3 && " …"),
    );
  });
  const summary = both(["このページを開いてから終了したもの", "Ended since this page was opened"]);
  return fold("endings", summary, h("ul.lines.endings", items));
}
