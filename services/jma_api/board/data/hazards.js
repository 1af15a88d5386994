// The readings of several views, taken together.

import { alertsOf } from "./alerts.js";
import { Reading } from "./reading.js";
import { standingOf } from "./standing.js";

export class Hazards {
  #live;
  #alerts = [];
  #answers = [];

  /** `query` narrows every view, as `?prefecture=13` does. */
  constructor(live, views, query = "") {
    this.#live = live;
    this.views = views;
    this.byView = Object.fromEntries(
      // An early warning is worth seconds, and its answer is small.
      views.map((view) => [
        view,
        new Reading(`v1/${view}${query}`, { views: [view], gap: view === "eew" ? 200 : 1000 }),
      ]),
    );
    this.readings = Object.values(this.byView);
  }

  entries(view) {
    const { data } = this.byView[view];
    return data?.coasts ?? data ?? [];
  }

  standing(view) {
    return standingOf(this.#live, view, this.byView[view]);
  }

  get standings() {
    return Object.fromEntries(this.views.map((view) => [view, this.standing(view)]));
  }

  /** Worst first. */
  get alerts() {
    const answers = this.readings.map((reading) => reading.answer);
    if (answers.some((answer, i) => answer !== this.#answers[i])) {
      this.#alerts = alertsOf(
        Object.fromEntries(this.views.map((view) => [view, this.entries(view)])),
      );
      this.#answers = answers;
    }
    return this.#alerts;
  }
}
