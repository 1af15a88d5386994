// The small marks that every page shares. No color is ever shown without its word.

import { both, en, h } from "../dom.js";
import { STANDINGS, intensityWord } from "../words.js";

export const classBadge = ({ color, severity, word }) =>
  h("span.badge", { "data-color": color ?? severity }, both(word));

export const drillBadge = () => h("span.badge.drill", both(["訓練・試験", "Drill"]));

export function intensityBadge(intensity) {
  if (!intensity) return h("span.intensity", "—");
  return h("span.intensity", { "data-intensity": intensity }, intensityWord(intensity));
}

export const SIGNS = {
  current: "✓",
  partial: "?",
  unheard: "?",
  uncarried: "–",
  stale: "!",
  loading: "…",
};

const EXPLANATIONS = {
  current: ["発表中のものはありません。", "Nothing is in force."],
  partial: [
    "受信した範囲では発表されていません。未受信の部分は分かりません。",
    "Nothing in what has been heard. The rest is unknown: this is not an all-clear.",
  ],
  unheard: [
    "電文をまだ受信していません。発表の有無は分かりません。",
    "No telegram has been heard yet. This is not an all-clear.",
  ],
  uncarried: [
    "気象庁の公開フィードでは配信されないため、ここには表示されません。",
    "None will appear here: JMA's public feeds carry no early warnings.",
  ],
  stale: [
    "情報が更新されていません。現在の状況は分かりません。",
    "This is out of date. What is in force now is unknown.",
  ],
  loading: STANDINGS.loading,
};

export function standingNote(standing, [japanese, english] = EXPLANATIONS[standing]) {
  const sign = h("span.sign", { "aria-hidden": "true" }, SIGNS[standing]);
  return h(
    "p.standing",
    { "data-standing": standing },
    sign,
    h("span", japanese, " ", en(english)),
  );
}

/** The content, flagged when it is stale; with none, what its absence means. */
export function orStanding(standing, content, quiet) {
  if (!content) return standingNote(standing, standing === "current" ? quiet : undefined);
  return [standing === "stale" && standingNote(standing), content];
}
