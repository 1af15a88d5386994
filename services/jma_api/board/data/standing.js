// How far a view's silence can be trusted. Only `current` ever reads as "nothing in force".

import { VIEWS } from "../words.js";

function neverBegan({ stale, heard, as_of: asOf }) {
  return stale && !heard && !asOf;
}

/** JMA's feeds carry no early warnings. That is a gap to state, not a fault to raise an alarm for. */
function isUncarried(status, view) {
  const claimed = status.sources.some((source) => source.domains.includes("eew"));
  return view === "eew" && neverBegan(status.views.eew) && !claimed;
}

/** The views worth the banner. A replay is not expected to cover every hazard. */
export function staleViews(status) {
  const excused = (view) =>
    isUncarried(status, view) || (status.mode === "replay" && neverBegan(status.views[view]));
  return Object.keys(VIEWS).filter((view) => status.views[view].stale && !excused(view));
}

/** A key of STANDINGS, for `view` as `reading` gives it. */
export function standingOf(live, view, reading, missing = reading.answer?.missing) {
  const { status } = live;
  if (!status || !reading.answer) return live.lost || reading.failed ? "stale" : "loading";
  if (live.lost || reading.failed) return "stale";
  if (isUncarried(status, view)) return "uncarried";
  if (reading.answer.missing.includes(`view:${view}`) || !status.views[view].heard)
    return "unheard";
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
