// The headlines of the newest warning telegrams, in JMA's words.

import { h } from "../dom.js";
import { dateAndTime } from "../time.js";

export function reports(all) {
  const newestFirst = [...new Map(all.map((report) => [report.id, report])).values()].sort(
    (a, b) => Date.parse(b.reported_at) - Date.parse(a.reported_at),
  );
  const items = newestFirst.map(({ id, code, office, reported_at: time, headline, notices }) =>
    h(
      "li",
      h("a", { href: `#/telegrams/${encodeURIComponent(id)}` }, h("code", code), " ", office),
      " ",
      h("time.aside", dateAndTime(time)),
      [headline, ...notices].filter(Boolean).map((text) => h("p.prose", { lang: "ja" }, text)),
    ),
  );
  return h("ul.reports", items);
}
