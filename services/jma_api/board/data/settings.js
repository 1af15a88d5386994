// What the server tells the board once: the prefectures, where each quake region lies, and the tile server if any.

import { pause } from "../time.js";
import { get } from "./api.js";

export const settings = { tileUrl: null, prefectures: new Map(), quakeRegions: {} };

export async function loadSettings() {
  let answer;
  while (!(answer = await get("board/settings.json").catch(() => null))) await pause(1000);
  settings.tileUrl = answer.tile_url;
  settings.quakeRegions = answer.quake_regions;
  for (const { code, name, english } of answer.prefectures)
    settings.prefectures.set(code, [name, english]);
}

export const prefectureName = (code) => settings.prefectures.get(code) ?? [code, ""];
