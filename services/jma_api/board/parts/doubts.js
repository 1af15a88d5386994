// An answer's `missing`, and the open gaps, in words.

import {
  forecastAreaName,
  placeName,
  prefectureName,
  seaName,
  volcanoName,
} from "../data/gazetteer.js";
import { lacksEarlyWarnings, missingIn, standingOf } from "../data/standing.js";
import { both, fold, h, listed } from "../dom.js";
import { groupBy } from "../group.js";
import { dayAndTime } from "../time.js";
import { phenomenonWords, viewWords } from "../words.js";
import { SIGNS, standingNote } from "./marks.js";

const MOST_NAMES = 6;
const MOST_LINES = 2;
const WHAT = ["分からないもの", "What is not known"];
const UNKNOWN = [
  "情報が欠けています。ほかにも発表されているおそれがあります。",
  "Some information is missing. More may be in force.",
];
const NOT_ALL_CLEAR = [
  "安全とは言えません。受信した範囲に発表はありませんが、次の情報は分かりません。",
  "This is not an all-clear. Nothing is in force in what was received, but these are not known:",
];
const STALE_EMPTY = [
  "安全とは言えません。情報が更新されておらず、現在の状況は分かりません。",
  "This is not an all-clear. The data is out of date, and what is in force now is unknown.",
];
const STALE_LIST = [
  "情報が更新されていません。以下は最後に分かっていた状況です。",
  "Out of date. This is the last that was known.",
];
const CHECK = ["気象庁のサイトで確認してください。", "Check these on JMA's own site."];
const NO_EARLY_WARNINGS = [
  "緊急地震速報は気象庁の公開フィードで配信されないため、ここには表示されません。",
  "Earthquake early warnings do not appear here: JMA's public feeds carry none.",
];

// By the word before the colon in `missing`: what was never heard, and the name of each code.
const UNHEARD = {
  view: [["未受信", "Nothing received yet"], viewWords],
  prefecture: [["気象警報が未受信", "No weather warning data"], prefectureName],
  "forecast-area": [["気象警報が未受信", "No weather warning data"], forecastAreaName],
  phenomenon: [["未受信の現象", "No data on"], phenomenonWords],
  landslides: [["土砂災害警戒情報が未受信", "No landslide alert data"], forecastAreaName],
  river: [["氾濫の情報が未受信", "No flood data"], () => ["付近の河川", "rivers nearby"]],
  volcano: [["状況が不明な火山", "Volcanoes whose state is unknown"], volcanoName],
  sea: [["海上警報が不明", "Sea warnings unknown"], seaName],
};
const CAUSES = {
  damaged: ["電文の一部を読み取れませんでした", "Part of a JMA telegram could not be read"],
  "dated-ahead": ["未来の日付の電文を保留しています", "A telegram dated in the future is held back"],
  "unreadable-file": ["電文を読み取れませんでした", "A JMA telegram could not be read"],
  "dead-letter": ["電文を処理できませんでした", "A JMA telegram could not be processed"],
  "missed-period": ["受信できなかった期間があります", "Telegrams were missed for a time"],
  "lost-ledger": [
    "記録の一部が失われ、解除が反映されません",
    "Stored records were lost, so liftings may not show",
  ],
  "not-checked": ["正常かどうかを確認できません", "The system could not check itself"],
};
const OTHER_CAUSE = ["情報が欠けているおそれがあります", "Some information may be lacking"];

function names(key, labels) {
  const distinct = [...new Map(labels.map((label) => [label[0], label])).values()];
  if (distinct.length <= MOST_NAMES + 1) return both(listed(distinct));
  const [japanese, english] = listed(distinct.slice(0, MOST_NAMES / 2));
  const rest = distinct.slice(MOST_NAMES / 2);
  const summary = [`${japanese} ほか ${rest.length}`, `${english} and ${rest.length} more`];
  return fold(key, both(summary), both(listed(rest)));
}

function gapWords({ id, cause, at, since, touches, telegram_id: telegram }) {
  // The headlines come with the warnings, and say nothing more to a reader.
  const touched = touches.filter(({ view }) => view !== "reports" || touches.length === 1);
  const views = touched.map(({ view }) => viewWords(view));
  const nameOf = (code) => placeName(code) ?? forecastAreaName(code);
  const places = touches.every((touch) => touch.places)
    ? touches.flatMap((touch) => touch.places).map(nameOf)
    : [["場所は不明", "anywhere"]];
  const when = since ? `${dayAndTime(since)}–${dayAndTime(at)}` : dayAndTime(at);
  return [
    h("b", both(CAUSES[cause] ?? OTHER_CAUSE)),
    " ",
    telegram ? h("a", { href: `#/telegrams/${encodeURIComponent(telegram)}` }, when) : when,
    " · ",
    names(`${id} views`, views),
    " · ",
    names(`${id} places`, places),
  ];
}

/** Nothing is left out: a name that the board does not know is shown as it came. */
function doubtLines(missing, gaps, compact) {
  const parts = missing.map((id) => [id, ...id.split(/:(.*)/)]);
  const [unheard, others] = [true, false].map((known) =>
    parts.filter(([, kind]) => Object.hasOwn(UNHEARD, kind) === known),
  );
  const gapLines = others.map(([id]) => {
    const gap = gaps.find((each) => each.id === id);
    return h("li", gap ? gapWords(gap) : [h("b", both(OTHER_CAUSE)), " ", h("code", id)]);
  });
  const kinds = groupBy(unheard, ([, kind]) => UNHEARD[kind][0][1]);
  const unheardLines = [...kinds].map(([key, same]) => {
    const labels = same.map(([, kind, code]) => UNHEARD[kind][1](code));
    return h("li", h("b", both(UNHEARD[same[0][1]][0])), ": ", names(key, labels));
  });
  // A long account of what is unknown must not push a tsunami warning off the screen.
  const folded = compact && unheardLines.length > MOST_LINES;
  const check = h("p.note", both(CHECK));
  return folded
    ? [h("ul", gapLines), fold("unheard", both(WHAT), h("ul", unheardLines), check)]
    : [h("ul", gapLines, unheardLines), check];
}

/** What stands above a list of alerts. With alerts and no doubt, nothing. */
export function verdict(live, reading) {
  const standing = standingOf(live, reading);
  const empty = !reading.data?.length;
  if (standing === "loading") return standingNote(standing);
  if (standing === "current") return empty && standingNote(standing);
  const missing = missingIn(live, reading);
  const stale = standing === "stale";
  return [
    stale && standingNote(standing, empty ? STALE_EMPTY : STALE_LIST),
    missing.length > 0 &&
      h(
        "div.standing.doubts",
        { "data-standing": "partial" },
        h("span.sign", { "aria-hidden": "true" }, SIGNS.partial),
        h(
          "div",
          h("p", h("strong", both(empty && !stale ? NOT_ALL_CLEAR : UNKNOWN))),
          doubtLines(missing, live.status?.gaps ?? [], !empty),
        ),
      ),
  ];
}

export const earlyWarningNote = (live, reading) =>
  lacksEarlyWarnings(live, reading) && h("p.note.no-eew", both(NO_EARLY_WARNINGS));

/** Every gap of /v1/status, also those that touch no alert, with what an operator needs. */
export function openGaps({ status }) {
  const gaps = status?.gaps ?? [];
  if (!gaps.length) return null;
  const items = gaps.map((gap) =>
    h(
      "li",
      gapWords({ ...gap, id: `all ${gap.id}` }),
      h("p.words", { lang: "en" }, `${gap.id}: ${gap.detail}. Closed by ${gap.closed_by}.`),
    ),
  );
  const summary = [`情報の欠け ${gaps.length} 件の詳細`, `Open gaps in detail (${gaps.length})`];
  return fold("gaps", both(summary), h("ul.lines.gaps", items));
}
