// What the server tells the board once: its tables, and the tile server if there is one.

import { pause } from "../time.js";
import { get } from "./api.js";

export const settings = { tileUrl: null, severities: [], prefectures: new Map(), gazetteer: null };

async function insist(path) {
  for (; ; await pause(1000)) {
    const answer = await get(path).catch(() => null);
    if (answer) return answer;
  }
}

export async function loadSettings() {
  const [own, gazetteer] = await Promise.all(
    ["board/settings.json", "board/gazetteer.json"].map(insist),
  );
  Object.assign(settings, { tileUrl: own.tile_url, severities: own.severities, gazetteer });
  for (const { code, name, english } of own.prefectures)
    settings.prefectures.set(code, [name, english]);
}
