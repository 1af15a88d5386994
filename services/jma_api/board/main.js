// Wires the board together: the connection, the frame, and the page that the address names.

import { Live } from "./data/live.js";
import { loadSettings } from "./data/settings.js";
import { fill } from "./dom.js";
import { areaPage } from "./pages/area.js";
import { overviewPage } from "./pages/overview.js";
import { prefecturePage } from "./pages/prefecture.js";
import { telegramPage } from "./pages/telegram.js";
import { telegramsPage } from "./pages/telegrams.js";
import { banners, pulse, troubleIn } from "./parts/banners.js";
import { drawMasthead } from "./parts/masthead.js";

// A page is `{title, element, readings, draw(), close()}`; only the open one is kept up to date.
const ROUTES = [
  [/^#\/prefectures\/(0[1-9]|[1-3]\d|4[0-7])$/, prefecturePage],
  [/^#\/areas\/(\w+)$/, areaPage],
  [/^#\/telegrams\/(\w+)$/, telegramPage],
  [/^#\/telegrams$/, telegramsPage],
  [/^/, overviewPage],
];

const main = document.getElementById("page");
const live = new Live(draw);
let page = null;
let drawFailed = false;

function draw() {
  try {
    page?.draw();
    drawFailed = false;
  } catch (error) {
    // What is on the screen is now older than the data, and must not pass for current.
    drawFailed = true;
    reportError(error);
  }
  const trouble = troubleIn(live, drawFailed);
  document.body.dataset.trouble = trouble ?? "";
  fill(document.getElementById("banners"), banners(live, trouble));
  fill(document.getElementById("pulse"), pulse(live, trouble));
  document.title = `${trouble ? "⚠ " : ""}${page ? `${page.title} · ` : ""}jmabus`;
}

function open() {
  const [pattern, build] = ROUTES.find(([each]) => each.test(location.hash));
  page?.close?.();
  page = build(live, ...location.hash.match(pattern).slice(1));
  main.replaceChildren(page.element);
  live.follow(page.readings);
  drawMasthead();
  draw();
}

live.start();
await loadSettings();
open();
addEventListener("hashchange", () => {
  open();
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
});
addEventListener("addresschange", () => {
  const focused = document.activeElement.id;
  open();
  (document.getElementById(focused) ?? main).focus({ preventScroll: true });
});
