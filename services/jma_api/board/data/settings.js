// What the server tells the board once: the prefectures, and the tile server if any.

import { pause } from "../time.js";
import { get } from "./api.js";

export const settings = { tileUrl: null, prefectures: new Map() };

export async function loadSettings() {
  let answer;
  while (!(answer = await get("board/settings.json").catch(() => null))) await pause(1000);
  settings.tileUrl = answer.tile_url;
  for (const { code, name, english } of answer.prefectures) settings.prefectures.set(code, [name, english]);
}

export const prefectureName = (code) => settings.prefectures.get(code) ?? [code, ""];
