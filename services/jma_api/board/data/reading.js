// One route's latest answer. However often it is asked to refresh, it reads at a bounded pace.

import { pause } from "../time.js";
import { get } from "./api.js";

const GATHER = 50;

export class Reading {
  answer = null;
  /** The last read failed, so `answer` may be out of date. */
  failed = false;
  /** The route answered 404 or 422. */
  absent = false;
  /** The API's reason for that. */
  refusal = null;
  /** Called after each read; null while no open page wants it. */
  onRead = null;
  #wanted = false;
  #busy = false;
  #readAt = 0;

  /** `follows`: `alerts` or `any`, the changes that outdate it.
   * `gap`, `every`: the least and most ms between reads. */
  constructor(path, { follows = null, gap = 1000, every = 30_000 } = {}) {
    Object.assign(this, { path, follows, gap, every });
  }

  get data() {
    return this.answer?.data;
  }

  get due() {
    return !this.#busy && (this.failed || Date.now() - this.#readAt > this.every);
  }

  async refresh() {
    this.#wanted = true;
    if (this.#busy) return;
    this.#busy = true;
    while (this.#wanted && this.onRead) {
      await pause(GATHER);
      this.#wanted = false;
      await this.#read();
      this.onRead?.();
      await pause(this.gap);
    }
    this.#busy = false;
  }

  async #read() {
    try {
      this.answer = await get(this.path);
      this.failed = this.absent = false;
    } catch (error) {
      this.absent = error.status === 404 || error.status === 422;
      this.failed = !this.absent;
      this.refusal = error.detail;
      if (this.absent) this.answer = null;
    }
    this.#readAt = Date.now();
  }
}

/** The alerts of a `place` or a `prefecture`. Its doubt can change with no sign on the stream. */
export const alertsReading = (filter) =>
  new Reading(`v1/alerts?${new URLSearchParams(filter)}`, {
    follows: "alerts",
    gap: 400,
    every: 3000,
  });
