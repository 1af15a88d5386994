// What the address's query keeps from page to page: the language and the saved places.

export const LANGUAGES = { ja: "日本語", en: "English", both: "日/EN" };
export const MOST_SAVED = 20;

const BROWSERS = navigator.language.startsWith("ja") ? "ja" : "en";
let [search, parsed] = [null, null];

function query() {
  if (search !== location.search) parsed = new URLSearchParams((search = location.search));
  return parsed;
}

function put(name, values) {
  const url = new URL(location);
  url.searchParams.delete(name);
  for (const value of values) url.searchParams.append(name, value);
  history.replaceState(null, "", url);
  dispatchEvent(new Event("addresschange"));
}

export function language() {
  const asked = query().get("lang");
  return Object.hasOwn(LANGUAGES, asked) ? asked : BROWSERS;
}

export const setLanguage = (name) => put("lang", [name]);

/** Codes, or any other spelling that someone wrote into the address. */
export const savedPlaces = () => [...new Set(query().getAll("place"))].filter(Boolean);
export const save = (place) => put("place", [...savedPlaces(), place]);

export function unsave(place) {
  const rest = savedPlaces().filter((each) => each !== place);
  put("place", rest);
}

// Back goes to an entry from before a place was saved, which must not unsave it.
let kept = location.search;
addEventListener("addresschange", () => (kept = location.search));
addEventListener("popstate", () => {
  if (location.search === kept) return;
  history.replaceState(null, "", `${location.pathname}${kept}${location.hash}`);
  // Chromium sends no hashchange when the query differs too.
  dispatchEvent(new Event("addresschange"));
});
