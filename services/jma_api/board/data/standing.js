// The look for an answer's own `stale` and `missing`. Only `current` reads as "nothing in force".

const EARLY_WARNINGS = "view:eew";

/** JMA's feeds carry no early warnings. That is a limit to state, and no fault. */
export function lacksEarlyWarnings({ status }, { answer }) {
  const carried = status?.sources.some((source) => source.domains.includes("eew"));
  return Boolean(status && !carried && answer?.missing.includes(EARLY_WARNINGS));
}

/** The answer's `missing`, less that standing limit. */
export function missingIn(live, reading) {
  const missing = reading.answer?.missing ?? [];
  if (!lacksEarlyWarnings(live, reading)) return missing;
  return missing.filter((each) => each !== EARLY_WARNINGS);
}

/** A key of STANDINGS. */
export function standingOf(live, reading) {
  if (live.lost || reading.failed || reading.answer?.stale) return "stale";
  if (!reading.answer || !live.status) return "loading";
  return missingIn(live, reading).length ? "partial" : "current";
}
