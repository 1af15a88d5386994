// Keeps the open page's readings in step with the bus, and knows when it cannot.

import { pause } from "../time.js";
import { VIEWS } from "../words.js";
import { get } from "./api.js";
import { followChanges } from "./changes.js";

const POLL = 2000;
const STATUS_PATIENCE = 5000;
const RETRY = 1000;
const STREAM_GRACE = 3000;
const LONG_ABSENCE = 20_000;

export class Live {
  /** The last answer of /v1/status. */
  status = null;
  /** When the board was last in touch, by this computer's clock. */
  contactAt = null;
  #readings = [];
  #statusFailed = false;
  #streamDownSince = Date.now();
  #stream = null;
  #changed = new Set();
  #draw;
  #drawing = false;

  constructor(draw) {
    this.#draw = draw;
  }

  get lost() {
    const streamDown = this.#streamDownSince && Date.now() - this.#streamDownSince > STREAM_GRACE;
    return this.#statusFailed || Boolean(streamDown);
  }

  get readFailed() {
    return this.#readings.some((reading) => reading.failed);
  }

  start() {
    this.#poll();
    this.#listen();
  }

  follow(readings) {
    for (const reading of this.#readings) reading.onRead = null;
    this.#readings = readings;
    for (const reading of readings) {
      reading.onRead = () => this.#redraw();
      reading.refresh();
    }
  }

  async #poll() {
    for (let polledAt = Date.now(); ; await pause(POLL)) {
      // After a computer's sleep the stream may be dead without a sign.
      if (Date.now() - polledAt > LONG_ABSENCE && !document.hidden) this.#stream?.abort();
      polledAt = Date.now();
      await this.#readStatus();
      // Once more for what changed: the first read may have reached a replica that was behind.
      for (const view of this.#changed) this.#outdate(view);
      this.#changed.clear();
      for (const reading of this.#readings) if (reading.due) reading.refresh();
    }
  }

  async #readStatus() {
    const before = this.status;
    try {
      this.status = await get("v1/status", STATUS_PATIENCE);
      this.#statusFailed = false;
      if (!this.lost) this.contactAt = Date.now();
      // A view's first telegram may change no entry, and so is not on the stream.
      for (const [view, { heard }] of Object.entries(this.status.views)) {
        if (before && heard !== before.views[view]?.heard) this.#outdate(view);
      }
      if (before && before.position !== this.status.position) this.#outdate("any");
    } catch {
      this.#statusFailed = true;
    }
    this.#redraw();
  }

  /** Every break, a 410 included, is mended the same way: take a new position and read again. */
  async #listen() {
    for (; ; await pause(RETRY)) {
      await this.#readStatus();
      if (this.#statusFailed) continue;
      this.#stream = new AbortController();
      await followChanges({
        views: Object.keys(VIEWS),
        position: this.status.position,
        stop: this.#stream,
        onOpen: () => {
          this.#streamDownSince = null;
          for (const reading of this.#readings) reading.refresh();
        },
        onChange: (view) => {
          this.#changed.add(view);
          this.#outdate(view);
        },
      }).catch(() => {});
      this.#streamDownSince ??= Date.now();
    }
  }

  #outdate(view) {
    for (const reading of this.#readings) if (reading.views.includes(view)) reading.refresh();
  }

  #redraw() {
    if (this.#drawing) return;
    this.#drawing = true;
    // A timer, since a hidden tab gets no animation frames and its title should stay true.
    setTimeout(() => {
      this.#drawing = false;
      this.#draw();
    }, 16);
  }
}
