// One question's alerts under its own doubt: the country's, a prefecture's or a place's.

import { both, fill, h } from "../dom.js";
import { alertRows } from "./alert-list.js";
import { earlyWarningNote, verdict } from "./doubts.js";
import { standingNote } from "./marks.js";

const NO_SUCH_PLACE = ["この場所を特定できません。", "This place could not be identified."];

/** `scope` is as for `alertRows`. `brief` leaves out what the page says elsewhere. */
export function alertPanel(live, reading, scope, { brief = false } = {}) {
  const [doubt, rows, note] = [h("div.verdict"), h("div.rows-of-alerts"), h("div")];
  let drawn;
  return {
    element: h("div.panel", doubt, rows, note),
    draw() {
      fill(
        doubt,
        reading.absent
          ? [standingNote("unheard", NO_SUCH_PLACE), h("p.note", both([null, reading.refusal]))]
          : verdict(live, reading),
      );
      fill(note, !brief && earlyWarningNote(live, reading));
      // The country's list can hold thousands, and most draws only move the clock.
      if (reading.data !== drawn) fill(rows, alertRows(reading.data ?? [], scope));
      drawn = reading.data;
    },
  };
}
