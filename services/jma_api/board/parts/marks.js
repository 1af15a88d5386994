// The small marks that every page shares. No color is ever shown without its word.

import { language } from "../address.js";
import { both, h, plain } from "../dom.js";
import { SEVERITIES, STANDINGS, intensityWords, severityWords } from "../words.js";

/** A severity that is newer than the board looks like `unknown`. */
export const colorOf = (severity) => (severity in SEVERITIES ? severity : "unknown");

export const severityBadge = (severity) =>
  h("span.badge", { "data-color": colorOf(severity) }, both(severityWords(severity)));

export const drillBadge = () => h("span.badge.drill", both(["訓練・試験", "Drill"]));

export function intensityBadge(intensity) {
  if (!intensity) return h("span.intensity", "—");
  const words = intensityWords(intensity);
  const short = language() === "en" ? (intensity.length > 2 ? words[1] : intensity) : words[0];
  return h("span.intensity", { "data-intensity": intensity, title: plain(words) }, short);
}

export const SIGNS = {
  current: "✓",
  partial: "?",
  unheard: "?",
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
  stale: [
    "情報が更新されていません。現在の状況は分かりません。",
    "This is out of date. What is in force now is unknown.",
  ],
  loading: STANDINGS.loading,
};

export function standingNote(standing, words = EXPLANATIONS[standing]) {
  const sign = h("span.sign", { "aria-hidden": "true" }, SIGNS[standing]);
  return h("p.standing", { "data-standing": standing }, sign, both(words));
}

/** The content, flagged when it is stale; with none, what its absence means. */
export function orStanding(standing, content, quiet) {
  if (!content) return standingNote(standing, standing === "current" ? quiet : undefined);
  return [standing === "stale" && standingNote(standing), content];
}
