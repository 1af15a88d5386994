// The links, the search box and the choice of language above every page.

import { LANGUAGES, language, setLanguage } from "../address.js";
import { both, h, plain } from "../dom.js";
import { searchBox } from "./search.js";

const PAGES = { "#/": ["現況", "Now"], "#/telegrams": ["電文", "Telegrams"] };

function languageButton([name, label]) {
  const pressed = String(name === language());
  const button = h("button", { type: "button", id: `in-${name}`, "aria-pressed": pressed }, label);
  button.addEventListener("click", () => setLanguage(name));
  return button;
}

export function drawMasthead() {
  const section = location.hash.startsWith("#/telegrams") ? "#/telegrams" : "#/";
  const links = Object.entries(PAGES).map(([href, label]) =>
    h("a", { href, "aria-current": href === section && "page" }, both(label)),
  );
  const [pages, search, languages] = ["pages", "search", "languages"].map((id) =>
    document.getElementById(id),
  );
  document.documentElement.lang = language() === "en" ? "en" : "ja";
  pages.ariaLabel = plain(["ページ", "Pages"]);
  pages.replaceChildren(...links);
  search.replaceChildren(searchBox());
  languages.replaceChildren(...Object.entries(LANGUAGES).map(languageButton));
}
