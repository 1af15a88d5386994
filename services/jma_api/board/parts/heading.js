// A page's title, under the way back.

import { both, h, plain } from "../dom.js";

/** `trail` holds `[href, label]` for each page between the overview and this one. */
export function pageHeading(title, ...trail) {
  const links = [["#/", ["全国", "Japan"]], ...trail].map(([href, label]) =>
    h("a", { href }, both(label)),
  );
  return h(
    "div.page-heading",
    h("nav", { "aria-label": plain(["現在地", "Breadcrumb"]) }, links),
    h("h1", title),
  );
}
