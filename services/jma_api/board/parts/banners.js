// Says, above everything else, when the board is not showing the present.

import { staleViews } from "../data/standing.js";
import { both, en, h } from "../dom.js";
import { dateAndTime, toTheSecond } from "../time.js";
import { VIEWS } from "../words.js";

/** `lost`, `failed`, `stale` or null. */
export function troubleIn(live, drawFailed) {
  if (live.lost) return "lost";
  if (live.readFailed || drawFailed) return "failed";
  return live.status && staleViews(live.status).length ? "stale" : null;
}

function banner(kind, title, [japanese, english]) {
  return h(
    "div.banner",
    { "data-banner": kind },
    h("strong", both(title)),
    h("span", japanese, " ", en(english)),
  );
}

function lostBanner({ contactAt }) {
  const time = contactAt && toTheSecond(contactAt);
  return banner(
    "lost",
    ["接続が切れました", "Connection lost"],
    [
      `${time ? `${time} 以降、` : ""}表示は更新されていません。再接続しています。`,
      `Not updating${time ? ` since ${time} JST` : ""}. Trying again.`,
    ],
  );
}

function failedBanner() {
  return banner(
    "failed",
    ["表示を更新できません", "Cannot update"],
    [
      "一部の情報を読み込めません。表示は古いおそれがあります。",
      "Part of this page could not be read, and may be out of date.",
    ],
  );
}

function staleBanner(status) {
  const views = staleViews(status);
  const all =
    views.length >= Object.keys(VIEWS).length - 1 &&
    views.includes("warnings") &&
    views.includes("tsunami");
  const [japanese, english] = all
    ? ["すべての情報", "everything"]
    : [
        views.map((view) => VIEWS[view][0]).join("・"),
        views.map((view) => VIEWS[view][1].toLowerCase()).join(", "),
      ];
  const times = views
    .map((view) => status.views[view].as_of)
    .filter(Boolean)
    .map(Date.parse);
  const since = times.length ? dateAndTime(Math.min(...times)) : null;
  const silent = status.sources.filter((source) => !source.healthy).map((source) => source.name);
  return banner(
    "stale",
    ["情報が更新されていません", "Stale data"],
    [
      `${japanese}：${since ? `${since} 以降の` : ""}発表が抜けているおそれがあります。`,
      `Out of step${since ? ` since ${since} JST` : ""}: ${english}. Warnings may be missing.` +
        (silent.length ? ` Source down: ${silent.join(", ")}.` : ""),
    ],
  );
}

function replayBanner() {
  // With no time in it: the banners are read aloud whenever they change.
  return banner(
    "replay",
    ["再生中", "Replay"],
    [
      "過去または架空の電文です。現在の状況ではありません。",
      "These telegrams are past or made up. This is not the present.",
    ],
  );
}

export function banners(live, trouble) {
  return [
    trouble === "lost" && lostBanner(live),
    trouble === "failed" && failedBanner(),
    trouble !== "lost" &&
      live.status &&
      staleViews(live.status).length > 0 &&
      staleBanner(live.status),
    live.status?.mode === "replay" && replayBanner(),
  ];
}

const PULSES = {
  lost: ["切断", "Offline"],
  failed: ["更新停止", "Stale"],
  stale: ["更新停止", "Stale"],
  replay: ["再生", "Replay"],
  live: ["受信中", "Live"],
};

/** The masthead's light, with the time at which the views are read. */
export function pulse({ status }, trouble) {
  const state = trouble ?? status?.mode;
  if (!state) return null;
  // A replay's clock stands at the epoch until its first telegram.
  const now = status && Date.parse(status.now) > 0 && `${dateAndTime(status.now)} JST`;
  return h("span.pulse", { "data-pulse": state }, both(PULSES[state]), now && h("time", now));
}
