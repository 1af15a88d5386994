// The telegrams that the bus holds, with a search.

import { Reading } from "../data/reading.js";
import { both, fill, h, plain } from "../dom.js";
import { pageHeading } from "../parts/heading.js";
import { telegramList } from "../parts/telegram-list.js";

const TITLE = ["電文", "Telegrams"];
const PAGE = 50;

export function telegramsPage(live) {
  const text = h("input", {
    type: "search",
    name: "q",
    placeholder: "VPWW55",
    autocomplete: "off",
  });
  const kinds = [
    ["", ["すべて", "All"]],
    ["false", ["通常のみ", "Real only"]],
    ["true", ["訓練・試験のみ", "Drills only"]],
  ];
  const drill = h(
    "select",
    { name: "drill" },
    kinds.map(([value, label]) => h("option", { value }, plain(label))),
  );
  const form = h(
    "form.filters",
    h("label", both(["コード・ID・ファイル名", "Code, id or file name"]), text),
    h("label", both(["運用種別", "Status"]), drill),
    h("button", both(["検索", "Search"])),
  );
  const list = h("div");
  const newer = h("button", { type: "button" }, both(["新しい電文", "Newer"]));
  const older = h("button", { type: "button" }, both(["古い電文", "Older"]));
  let filters = {};
  let cursors = [];
  let reading;

  function read() {
    const given = Object.entries({ ...filters, limit: PAGE, cursor: cursors.at(-1) }).filter(
      ([, value]) => value,
    );
    // A search may walk the whole stream, so only the plain list is read again soon.
    const pace = given.length > 1 ? { every: 120_000 } : { follows: "any", gap: 3000, every: 5000 };
    reading = new Reading(`v1/telegrams?${new URLSearchParams(given)}`, pace);
    return [reading];
  }

  function turn(to) {
    cursors = to;
    live.follow(read());
    draw();
  }

  function draw() {
    fill(list, telegramList(reading));
    newer.disabled = !cursors.length;
    older.disabled = !reading.answer?.next;
  }

  function search(event) {
    event.preventDefault();
    filters = { q: text.value.trim(), drill: drill.value };
    turn([]);
  }

  form.addEventListener("submit", search);
  drill.addEventListener("change", search);
  newer.addEventListener("click", () => turn(cursors.slice(0, -1)));
  older.addEventListener("click", () => turn([...cursors, reading.answer.next]));
  return {
    title: plain(TITLE),
    element: h(
      "div.stack.narrow",
      pageHeading(both(TITLE)),
      h("section.card", h("div.body", form, list, h("div.buttons", newer, older))),
    ),
    readings: read(),
    draw,
  };
}
