// The board's vocabulary, as [Japanese, English].

export const VIEWS = {
  warnings: ["気象警報", "Weather"],
  rivers: ["河川氾濫", "Rivers"],
  landslides: ["土砂災害", "Landslides"],
  bulletins: ["速報", "Bulletins"],
  tsunami: ["津波", "Tsunami"],
  eew: ["緊急地震速報", "Early warnings"],
  volcanoes: ["火山", "Volcanoes"],
  typhoons: ["台風", "Typhoons"],
  marine: ["海上警報", "Sea warnings"],
  quakes: ["地震", "Quakes"],
};

export const CLASSES = {
  emergency: ["特別警報", "Emergency"],
  danger: ["危険警報", "Danger"],
  unknown: ["種別不明", "Unknown"],
  warning: ["警報", "Warning"],
  advisory: ["注意報", "Advisory"],
  notice: ["情報", "Notice"],
};

export const STANDINGS = {
  current: ["発表なし", "None in force"],
  partial: ["一部未受信", "Partly heard"],
  unheard: ["未受信", "Never heard"],
  uncarried: ["配信なし", "No source"],
  stale: ["更新停止", "Stale"],
  loading: ["読み込み中", "Loading"],
};

export const PHENOMENA = {
  avalanche: ["なだれ", "Avalanche"],
  cold: ["低温", "Low temperature"],
  "dry-air": ["乾燥", "Dry air"],
  flood: ["洪水", "Flood"],
  fog: ["濃霧", "Dense fog"],
  frost: ["霜", "Frost"],
  icing: ["着氷", "Ice accretion"],
  landslide: ["土砂災害", "Landslide"],
  other: ["その他", "Other"],
  rain: ["大雨", "Heavy rain"],
  snow: ["大雪", "Heavy snow"],
  "snow-accretion": ["着雪", "Snow accretion"],
  snowmelt: ["融雪", "Snowmelt"],
  snowstorm: ["風雪", "Snowstorm"],
  "storm-surge": ["高潮", "Storm surge"],
  thunder: ["雷", "Thunderstorm"],
  unknown: ["不明な現象", "Unknown phenomenon"],
  waves: ["波浪", "High waves"],
  wind: ["風", "Wind"],
};

export const TSUNAMI_CLASSES = {
  "major-warning": ["大津波警報", "Major warning"],
  unknown: CLASSES.unknown,
  warning: ["津波警報", "Warning"],
  advisory: ["津波注意報", "Advisory"],
  forecast: ["津波予報", "Forecast"],
};

export const SEA_KINDS = {
  typhoon: "Typhoon-force wind at sea",
  storm: "Storm at sea",
  gale: "Gale at sea",
  wind: "Near gale at sea",
  fog: "Dense fog at sea",
  icing: "Icing at sea",
  swell: "Swell at sea",
};

const INTENSITIES = {
  "5-": "5弱",
  "5+": "5強",
  "6-": "6弱",
  "6+": "6強",
  "presumed-5-or-more": "5弱以上と推定",
  unknown: "不明",
};

export const intensityWord = (intensity) => INTENSITIES[intensity] ?? intensity;
export const phenomenonWords = (name) => PHENOMENA[name] ?? PHENOMENA.unknown;

/** JMA writes digits and Latin letters at full width. */
export const narrow = (text) =>
  text?.replace(/[０-９Ａ-Ｚａ-ｚ．]/g, (each) => each.normalize("NFKC"));

export function magnitudeWord(magnitude) {
  if (!magnitude || magnitude.assumed) return null;
  return magnitude.value === null ? narrow(magnitude.text) : `M${magnitude.value.toFixed(1)}`;
}

/** JMA's words win over the number, since they carry 巨大, 超 and 観測中. */
export function heightWord(height) {
  if (!height) return null;
  if (height.text) return narrow(height.text);
  return height.meters === null ? height.conditions.join(" ") || null : `${height.meters}m`;
}
