// One telegram: what it says, and its journey from the source to the views.

import { Reading } from "../data/reading.js";
import { both, card, fill, fold, h, plain } from "../dom.js";
import { pageHeading } from "../parts/heading.js";
import { journey } from "../parts/journey.js";
import { drillBadge, standingNote } from "../parts/marks.js";
import { toTheSecond } from "../time.js";

const GONE = [
  "この電文はバスにありません。古い電文はアーカイブにあります。",
  "This telegram is not on the bus. An old one may be in the archive.",
];
const DRILL = [
  "訓練・試験の電文です。実際の発表ではありません。",
  "This is a drill or a test. It is not real, and reaches no view.",
];
// Each form, with the event types that it is offered for.
const FORMS = [
  ["table", ["市町村別の表", "Table"], /^weather\.warning$/],
  ["timeline", ["時系列", "Timeline"], /^weather\.(warning-timeline|likelihood.*)$/],
  [
    "geojson",
    ["GeoJSON"],
    /^(quake\.report|eew\.(forecast|warning)|typhoon\.track|marine\.high-seas-warning|volcano\.)/,
  ],
  ["cap", ["CAP"], /^(weather|tsunami|eew|volcano)\.warning$/],
];

function facts(traced) {
  const envelope = traced.event?.telegram;
  const rows = [
    [
      ["コード", "Code"],
      [h("code", traced.code), " ", envelope?.title],
    ],
    [
      ["種別", "Status"],
      envelope &&
        `${envelope.status_text ?? envelope.status} · ${envelope.info_type_text ?? envelope.info_type}`,
    ],
    [["官署", "Office"], envelope?.office],
    [["発信", "Sent"], toTheSecond(traced.sent_at)],
    [["受信", "Received"], `${toTheSecond(traced.received_at)} · ${traced.source ?? ""}`],
    [["事象", "Event id"], traced.event_id && h("code", traced.event_id)],
    [["電文", "Id"], h("code", traced.id)],
    [["トレース", "Trace"], traced.trace_id && h("code", traced.trace_id)],
  ];
  return h(
    "dl.facts",
    rows.filter(([, value]) => value).map(([name, value]) => [h("dt", both(name)), h("dd", value)]),
  );
}

function problems(event) {
  if (!event?.problems?.length) return null;
  const summary = both([
    `読み取れなかった箇所 ${event.problems.length}`,
    "Parts that could not be read",
  ]);
  return fold(
    "problems",
    summary,
    h(
      "ul.lines",
      event.problems.map((each) => h("li", h("code", `${each.code} ${each.path}`))),
    ),
  );
}

function links(path, event) {
  const forms = FORMS.filter(([, , types]) => types.test(event?.type)).map(([form, label]) => [
    `${path}/render/${form}`,
    label,
  ]);
  const all = [[`${path}/xml`, ["XML"]], [path, ["JSON"]], ...forms];
  return h(
    "div.buttons",
    all.map(([href, label]) => h("a.button", { href }, both(label))),
  );
}

export function telegramPage(live, id) {
  const path = `v1/telegrams/${id}`;
  const traced = new Reading(path, { every: 3000 });
  const bulletin = new Reading(`${path}/render/text`, { every: Infinity });

  const heading = h("div.stack");
  const about = card("about", ["概要", "About"]);
  const steps = card("journey", ["経路", "Journey"]);
  const text = card("text", ["本文", "As text"]);
  const cards = h("div.stack", h("div.columns", about.element, steps.element), text.element);

  const page = {
    title: plain(["電文", "Telegram"]),
    element: h("div.stack", heading, cards),
    readings: [traced, bulletin],
    draw() {
      const { data } = traced;
      const trail = ["#/telegrams", ["電文", "Telegrams"]];
      cards.hidden = !data;
      if (!data) {
        const note = traced.absent
          ? standingNote("unheard", GONE)
          : standingNote(traced.failed ? "stale" : "loading");
        fill(heading, pageHeading(h("code", id), trail), note);
        return;
      }
      // The answer holds the whole event, so stop asking often once the journey has had its time.
      if (
        data.journey.some((step) => step.stage === "projector") ||
        Date.now() - Date.parse(data.received_at) > 60_000
      ) {
        traced.every = 120_000;
      }
      const name = data.heading ?? data.code;
      page.title = `${data.drill ? plain(["【訓練・試験】", "[Drill] "]) : ""}${name}`;
      page.element.toggleAttribute("data-drill", data.drill);
      fill(
        heading,
        pageHeading([data.drill && [drillBadge(), " "], name], trail),
        data.drill && h("p.drill-notice", both(DRILL)),
      );
      fill(
        about.body,
        data.event?.headline && h("p.prose.headline", data.event.headline),
        facts(data),
        problems(data.event),
        links(path, data.event),
      );
      fill(steps.body, journey(data.journey));
      text.element.hidden = !bulletin.answer;
      fill(text.body, h("pre", bulletin.answer));
    },
  };
  return page;
}
