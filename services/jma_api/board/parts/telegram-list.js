// Telegrams in the order of their arrival, each opening its journey.

import { h } from "../dom.js";
import { dateAndTime } from "../time.js";
import { drillBadge, standingNote } from "./marks.js";

function item({ id, code, heading, sent_at: sentAt, drill }) {
  return h(
    "li",
    { "data-drill": drill },
    h(
      "a",
      { href: `#/telegrams/${encodeURIComponent(id)}` },
      h("code", code),
      h("span.heading", drill && [drillBadge(), " "], heading ?? id),
      h("time.aside", dateAndTime(sentAt)),
    ),
  );
}

export function telegramList(reading) {
  if (!reading.data) return standingNote(reading.failed ? "stale" : "loading");
  if (!reading.data.length)
    return standingNote("unheard", ["該当する電文はありません。", "No telegrams."]);
  return h("ol.telegrams", reading.data.map(item));
}
