// Says, above everything else, when the board is not showing the present.

import { both, h, listed } from "../dom.js";
import { dateAndTime, toTheSecond } from "../time.js";
import { VIEWS, viewWords } from "../words.js";

/** `lost`, `failed`, `stale` or null. */
export function troubleIn(live, drawFailed) {
  if (live.lost) return "lost";
  if (live.readFailed || drawFailed) return "failed";
  return live.alerts.answer?.stale ? "stale" : null;
}

function banner(kind, title, words) {
  return h(
    "div.banner",
    { "data-banner": kind },
    h("strong", both(title)),
    both(words),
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

function staleBanner({ alerts, status }) {
  // One that has never had a source is under `missing`, and is not what has stopped.
  const views = Object.entries(status?.views ?? {})
    .filter(([, view]) => view.stale && (view.heard || view.as_of))
    .map(([name]) => name);
  const few = views.length > 0 && views.length < Object.keys(VIEWS).length / 3;
  const [japanese, english] = few ? listed(views.map(viewWords)) : ["警報など", "warnings"];
  const since = alerts.answer.as_of && dateAndTime(alerts.answer.as_of);
  const down = status?.sources.filter((each) => !each.healthy).map((each) => each.name) ?? [];
  return banner(
    "stale",
    ["情報が更新されていません", "Out of date"],
    [
      `${since ? `${since} 以降の` : ""}${japanese}が届いていないおそれがあります。` +
        `気象庁のサイトで確認してください。${down.length ? `（停止中：${down.join("、")}）` : ""}`,
      `News of ${english.toLowerCase()}${since ? ` since ${since} JST` : ""} may be missing. ` +
        `Check JMA's own site.${down.length ? ` Source down: ${down.join(", ")}.` : ""}`,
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
    trouble !== "lost" && live.alerts.answer?.stale && staleBanner(live),
    live.status?.mode === "replay" && replayBanner(),
  ];
}

const PULSES = {
  lost: ["切断", "Offline"],
  failed: ["更新停止", "Out of date"],
  stale: ["更新停止", "Out of date"],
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
