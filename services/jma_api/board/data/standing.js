// How far a view's silence can be trusted. Only `current` ever reads as "nothing in force".

import { VIEWS } from "../words.js";

/** JMA's feeds carry no early warnings. That is a gap to state, not a fault to raise an alarm for. */
function isUncarried(status, view) {
  const { stale, heard, as_of } = status.views[view];
  const claimed = status.sources.some((source) => source.domains.includes("eew"));
  return view === "eew" && stale && !heard && !as_of && !claimed;
}

export function staleViews(status) {
  return Object.keys(VIEWS).filter((view) => status.views[view].stale && !isUncarried(status, view));
}

/** A key of STANDINGS, for `view` as `reading` gives it. */
export function standingOf(live, view, reading, missing = reading.answer?.missing) {
  const { status } = live;
  if (!status || !reading.answer) return live.lost || reading.failed ? "stale" : "loading";
  if (live.lost || reading.failed) return "stale";
  if (isUncarried(status, view)) return "uncarried";
  if (reading.answer.missing.includes(`view:${view}`)) return "unheard";
  if (status.views[view].stale) return "stale";
  return missing.length ? "partial" : "current";
}

/** The least trustworthy of several. */
export function weakest(standings) {
  if (standings.includes("stale")) return "stale";
  if (standings.includes("loading")) return "loading";
  if (standings.every((each) => each === "current")) return "current";
  return standings.some((each) => each === "current" || each === "partial") ? "partial" : "unheard";
}
