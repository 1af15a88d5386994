// What each stage did with a telegram, and when.

import { both, fold, h } from "../dom.js";

const MOST_SUBJECTS = 3;
const OUTCOMES = {
  received: ["受信", "Received"],
  duplicate: ["重複", "Duplicate"],
  archived: ["保存", "Archived"],
  decoded: ["解読", "Decoded"],
  changed: ["反映", "Changed a view"],
  unchanged: ["変化なし", "No change"],
  outranked: ["他の電文を優先", "Outranked"],
  drill: ["訓練のため対象外", "Kept out as a drill"],
  future: ["未来の日付のため対象外", "Dated in the future"],
  "no-view": ["対象ビューなし", "No view takes it"],
  "dead-letter": ["処理失敗", "Dead letter"],
};

function elapsed(ms) {
  if (ms < 1000) return `+${ms} ms`;
  return ms < 120_000 ? `+${(ms / 1000).toFixed(1)} s` : `+${Math.round(ms / 60_000)} min`;
}

const subjectList = (subjects) =>
  h(
    "ul.lines",
    subjects.map((subject) => h("li", h("code", subject))),
  );

export function journey(steps) {
  const items = steps.map(({ stage, at, outcome, detail, view, subjects }, index) => {
    const rest = subjects.slice(MOST_SUBJECTS);
    return h(
      "li",
      { "data-outcome": outcome },
      h("h3", both(OUTCOMES[outcome] ?? [outcome])),
      h("time.aside", elapsed(Date.parse(at) - Date.parse(steps[0].at))),
      h("p.words", { lang: "en" }, [stage, view, detail].filter(Boolean).join(" · ")),
      subjectList(subjects.slice(0, MOST_SUBJECTS)),
      rest.length > 0 &&
        fold(`step ${index}`, both([`ほか ${rest.length}`, "more"]), subjectList(rest)),
    );
  });
  return h("ol.journey", items);
}
