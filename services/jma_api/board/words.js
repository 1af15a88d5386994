// The board's vocabulary, as [Japanese, English].

export const VIEWS = {
  eew: ["緊急地震速報", "Earthquake early warnings"],
  tsunami: ["津波", "Tsunamis"],
  volcanoes: ["火山", "Volcanoes"],
  rivers: ["河川の氾濫", "River floods"],
  landslides: ["土砂災害警戒情報", "Landslide alerts"],
  bulletins: ["竜巻・記録的大雨などの速報", "Tornado and other bulletins"],
  warnings: ["気象警報・注意報", "Weather warnings"],
  quakes: ["地震", "Quakes"],
  forecasts: ["熱中症警戒アラート・天気予報", "Heat alerts and forecasts"],
  typhoons: ["台風", "Typhoons"],
  marine: ["海上警報", "Sea warnings"],
  timelines: ["今後の推移", "Warning timelines"],
  reports: ["気象台の見出し", "Offices' headlines"],
};

// Not JMA's 警報 and 特別警報: the scale also ranks what JMA gives no class, such as a felt quake.
export const SEVERITIES = {
  emergency: ["緊急", "Emergency"],
  danger: ["危険", "Danger"],
  unknown: ["程度不明", "Unknown"],
  warning: ["警戒", "Warning"],
  advisory: ["注意", "Advisory"],
  information: ["情報", "Information"],
};

/** JMA's classes of weather warning. */
export const CLASSES = {
  emergency: ["特別警報", "Emergency"],
  danger: ["危険警報", "Danger"],
  unknown: ["種別不明", "Unknown"],
  warning: ["警報", "Warning"],
  advisory: ["注意報", "Advisory"],
};

export const STANDINGS = {
  current: ["発表なし", "None in force"],
  partial: ["一部不明", "Partly unknown"],
  unheard: ["未受信", "Never heard"],
  stale: ["更新停止", "Out of date"],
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

const INTENSITIES = {
  "5-": ["5弱", "5 lower"],
  "5+": ["5強", "5 upper"],
  "6-": ["6弱", "6 lower"],
  "6+": ["6強", "6 upper"],
  "presumed-5-or-more": ["5弱以上と推定", "presumed 5 lower or more"],
  unknown: ["不明", "unknown"],
};

export const intensityWords = (intensity) => INTENSITIES[intensity] ?? [intensity, intensity];
export const severityWords = (name) => SEVERITIES[name] ?? SEVERITIES.unknown;
export const viewWords = (name) => VIEWS[name] ?? [name, name];
export const phenomenonWords = (name) => PHENOMENA[name] ?? PHENOMENA.unknown;

/** JMA writes digits and Latin letters at full width. */
export const narrow = (text) =>
  text?.replace(/[０-９Ａ-Ｚａ-ｚ．]/g, (each) => each.normalize("NFKC"));

export function magnitudeWord(magnitude) {
  if (!magnitude || magnitude.assumed) return null;
  return magnitude.value === null ? narrow(magnitude.text) : `M${magnitude.value.toFixed(1)}`;
}

export function typhoonName(number, name) {
  const count = number && Number(number.slice(-2));
  const names = count ? [`台風第${count}号`, `Cyclone No. ${count}`] : ["熱帯低気圧", "Depression"];
  return names.map((each) => [each, name].filter(Boolean).join(" "));
}
