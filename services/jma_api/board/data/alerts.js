// Puts the entries of every view on one scale, as alerts:
// {view, severity, color, word, title, place: {name, href, note}, prefectures, municipalities, text}.

import { dayAndTime } from "../time.js";
import {
  CLASSES,
  SEA_KINDS,
  TSUNAMI_CLASSES,
  heightWord,
  intensityWord,
  magnitudeWord,
  narrow,
  phenomenonWords,
} from "../words.js";
import { settings } from "./settings.js";

const SEVERITIES = Object.keys(CLASSES);
// Within a class, what leaves the least time to act comes first.
const URGENCY = [
  "eew",
  "tsunami",
  "volcanoes",
  "rivers",
  "landslides",
  "bulletins",
  "warnings",
  "typhoons",
  "marine",
];
const UNNAMED = "地域不明";

export const worstFirst = (a, b) =>
  SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
  URGENCY.indexOf(a.view) - URGENCY.indexOf(b.view);

/** A class that the board does not know is in force all the same. */
function severityOf(entry, aliases = {}) {
  if (entry.emergency) return "emergency";
  return aliases[entry.class] ?? (entry.class in CLASSES ? entry.class : "unknown");
}

const prefecturesOf = (codes) => [
  ...new Set(codes.filter(Boolean).map((code) => code.slice(0, 2))),
];
const joined = (...parts) => parts.filter(Boolean).join(" · ");
const municipality = ({ code, name }) => ({
  name: name ?? code ?? UNNAMED,
  href: code && `#/areas/${code}`,
});

function* warnings({ area, warnings: kinds }) {
  for (const kind of kinds) {
    const english = joined(
      phenomenonWords(kind.phenomenon)[1],
      kind.level && `level ${kind.level}`,
    );
    yield {
      severity: severityOf(kind),
      title: [kind.name ?? phenomenonWords(kind.phenomenon)[0], english],
      place: { ...municipality(area), note: kind.condition },
      municipalities: [area.code],
    };
  }
}

function* landslides({ prefecture, alerts }) {
  for (const alert of alerts) {
    yield {
      severity: severityOf(alert),
      title: ["土砂災害警戒情報", joined("Landslide alert", alert.level && `level ${alert.level}`)],
      place: municipality(alert),
      prefectures: [prefecture],
      municipalities: [alert.code],
    };
  }
}

function* rivers(river) {
  yield {
    severity: severityOf(river),
    title: [
      river.alert_name ?? "氾濫に関する情報",
      joined("River flood", river.level && `level ${river.level}`),
    ],
    place: { name: river.name ?? river.code },
    prefectures: river.prefectures,
    municipalities: river.municipality_codes,
    text: river.headline,
  };
}

export function coastClass(coast) {
  const name = coast.class in TSUNAMI_CLASSES ? coast.class : "unknown";
  return {
    severity: severityOf(coast, { "major-warning": "emergency", forecast: "notice" }),
    color: name === "unknown" ? name : `tsunami-${name}`,
    word: TSUNAMI_CLASSES[name],
  };
}

function* tsunami(coast) {
  yield {
    ...coastClass(coast),
    title: ["津波", "Tsunami"],
    place: { name: coast.name ?? UNNAMED, note: heightWord(coast.max_height) },
    prefectures: coast.prefectures,
  };
}

export function expectedIntensity({ lower, upper }) {
  if (upper === null) return `${intensityWord(lower)}程度以上`;
  return lower === upper
    ? intensityWord(upper)
    : `${intensityWord(lower)}〜${intensityWord(upper)}`;
}

export function earlyWarningClass(warning) {
  const severity = severityOf(warning, { forecast: "advisory" });
  return { severity, word: severity === "advisory" ? ["予報", "Forecast"] : CLASSES[severity] };
}

function* eew(warning) {
  if (warning.canceled) return;
  const expected =
    warning.max_intensity && `予想最大震度${expectedIntensity(warning.max_intensity)}`;
  const source = warning.hypocenter?.assumed ? null : warning.hypocenter?.name;
  yield {
    ...earlyWarningClass(warning),
    title: ["緊急地震速報", "Earthquake early warning"],
    place: { name: source ?? "震源不明", note: joined(magnitudeWord(warning.magnitude), expected) },
    prefectures: prefecturesOf(
      warning.warned_regions.map((region) => settings.quakeRegions[region.code]),
    ),
    text: warning.warned_regions.map((region) => region.name).join("、"),
  };
}

function* volcanoes(volcano) {
  const place = { name: volcano.name ?? volcano.code };
  const codesOf = (areas) => areas.map((area) => area.code);
  const graded = (entry) => severityOf(entry, { severe: "danger" });
  if (volcano.class && volcano.class !== "none") {
    yield {
      severity: graded(volcano),
      title: ["噴火警報", "Volcanic warning"],
      place: { ...place, note: narrow(volcano.alert?.name) },
      municipalities: codesOf(volcano.warned_municipalities.map((each) => each.area)),
    };
  }
  if (volcano.eruption_flash) {
    const { eruption, municipalities } = volcano.eruption_flash;
    yield {
      severity: "warning",
      word: ["速報", "Flash"],
      title: ["噴火速報", "Eruption"],
      place: { ...place, note: eruption?.at && dayAndTime(eruption.at) },
      municipalities: codesOf(municipalities),
    };
  }
  for (const ash of volcano.ash_warnings) {
    yield {
      severity: graded(ash),
      word: ash.class === "severe" ? ["厳重警戒", "Severe"] : undefined,
      title: [ash.alerts[0]?.name ?? "火山灰警報", "Volcanic ash"],
      place: municipality(ash.area),
      municipalities: [ash.area.code],
    };
  }
  for (const sea of volcano.warned_sea_areas) {
    yield {
      ...seaClass("volcano"),
      title: ["火山現象に関する海上警報", "Volcanic activity at sea"],
      place: { ...place, note: sea.area.name },
    };
  }
  const falls = volcano.ash_forecasts.filter((each) => !each.hypothetical);
  if (falls.length) {
    const municipalities = codesOf(
      falls.flatMap((each) => each.municipalities).map((each) => each.area),
    );
    yield { severity: "notice", title: ["降灰予報", "Ash fall forecast"], place, municipalities };
  }
}

const FLASH = ["速報", "Flash"];
const BULLETINS = {
  tornado: ["advisory", "Tornado advisory", ["注意情報", "Advisory"]],
  "record-rain": ["warning", "Record heavy rain", FLASH],
  rainband: ["warning", "Stationary rainband", FLASH],
  "rainband-imminent": ["warning", "Rainband imminent", FLASH],
  "heavy-snow": ["warning", "Intense snowfall", FLASH],
  "subsequent-quake": ["advisory", "Subsequent quake advisory", ["注意情報", "Advisory"]],
  "nankai-commentary": ["notice", "Nankai Trough commentary"],
};
const NANKAI = {
  "megaquake-alert": ["danger", "Nankai Trough: megaquake alert", ["警戒", "Alert"]],
  "megaquake-caution": ["warning", "Nankai Trough: megaquake caution", ["注意", "Caution"]],
  investigating: ["advisory", "Nankai Trough: under investigation", ["調査中", "Under study"]],
  "investigation-ended": ["notice", "Nankai Trough: investigation ended"],
};

function* bulletins(bulletin) {
  const known = bulletin.kind === "nankai" ? NANKAI[bulletin.keyword] : BULLETINS[bulletin.kind];
  const [severity, english, word] = known ?? ["unknown", "Bulletin"];
  const name = bulletin.areas.map((area) => area.name).join("、") || bulletin.keyword_name || "";
  yield {
    severity,
    word,
    title: [bulletin.title ?? "速報", english],
    place: { name, note: dayAndTime(bulletin.reported_at) },
    municipalities: bulletin.municipality_codes,
    text: bulletin.headline,
  };
}

export function typhoonName(number, name) {
  const japanese = number ? `台風第${Number(number.slice(-2))}号` : "熱帯低気圧";
  return [japanese, name].filter(Boolean).join(" ");
}

function* typhoons({ number, name, analysis }) {
  const pressure = analysis?.pressure?.value && `${analysis.pressure.value} hPa`;
  const note = joined(analysis?.intensity_text, pressure, narrow(analysis?.location));
  yield {
    severity: "notice",
    title: ["台風情報", "Tropical cyclone"],
    place: { name: typhoonName(number, name), note },
  };
}

/** JMA calls them all 警報. Only the strongest winds rank with a warning on land. */
export function seaClass(kind) {
  const lesser = kind in SEA_KINDS || kind === "volcano" ? "advisory" : "unknown";
  return {
    severity: kind === "typhoon" || kind === "storm" ? "warning" : lesser,
    word: ["海上警報", "Sea warning"],
  };
}

function* marine({ area, warnings: kinds }) {
  for (const { kind, name, high_seas: highSeas } of kinds) {
    const cyclone =
      highSeas?.cyclone?.number && typhoonName(highSeas.cyclone.number, highSeas.cyclone.name);
    const system = highSeas?.analysis?.system;
    const sea = highSeas?.basis === "sea" && highSeas.area.name;
    const note = cyclone || joined(narrow(system?.location), system?.kind_text);
    yield {
      ...seaClass(kind),
      title: [name ?? "海上警報", SEA_KINDS[kind] ?? "Sea warning"],
      place: highSeas ? { name: sea || "外洋", note } : { name: area.name ?? UNNAMED },
    };
  }
}

const READERS = {
  warnings,
  landslides,
  rivers,
  tsunami,
  eew,
  volcanoes,
  bulletins,
  typhoons,
  marine,
};

/** `entries` is `{view: its list}`. */
export function alertsOf(entries) {
  const alerts = Object.entries(entries).flatMap(([view, list]) =>
    (list ?? [])
      .flatMap((entry) => [...READERS[view](entry)])
      .map((alert) => ({
        ...alert,
        view,
        municipalities: alert.municipalities?.filter(Boolean) ?? [],
        prefectures: alert.prefectures ?? prefecturesOf(alert.municipalities ?? []),
        color: alert.color ?? alert.severity,
        word: alert.word ?? CLASSES[alert.severity],
      })),
  );
  return alerts.sort(worstFirst);
}
