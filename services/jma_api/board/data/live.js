// Keeps the alerts and the open page's readings in step with the bus, and knows when it cannot.

import { pause } from "../time.js";
import { get } from "./api.js";
import { followEvents } from "./events.js";
import { NationalAlerts } from "./national.js";

const POLL = 2000;
const STATUS_PATIENCE = 5000;
const RETRY = 1000;
const STREAM_GRACE = 3000;
const LONG_ABSENCE = 20_000;
const [FRAME, BETWEEN_DRAWS] = [16, 200];

export class Live {
  /** One stream serves every page: a browser allows few connections to a host. */
  alerts = new NationalAlerts();
  /** The last answer of /v1/status. */
  status = null;
  /** When the board was last in touch, by this computer's clock. */
  contactAt = null;
  #readings = [];
  #statusFailed = false;
  #streamDownSince = Date.now();
  #stream = null;
  #draw;
  #drawing = false;
  #drawnAt = 0;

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
      for (const reading of this.#readings) if (reading.due) reading.refresh();
    }
  }

  async #readStatus() {
    const before = this.status;
    try {
      this.status = await get("v1/status", STATUS_PATIENCE);
      this.#statusFailed = false;
      if (!this.lost) this.contactAt = Date.now();
      if (before && before.position !== this.status.position) this.#outdate("any");
    } catch {
      this.#statusFailed = true;
    }
    this.#redraw();
  }

  /** Every break is mended the same way: a new stream, whose snapshot replaces the list. */
  async #listen() {
    for (; ; await pause(RETRY)) {
      this.#stream = new AbortController();
      await followEvents("v1/alerts/changes", {
        stop: this.#stream,
        // A replica that is loading opens the stream too, so an old list waits for the snapshot.
        onOpen: () => this.alerts.answer || (this.#streamDownSince = null),
        onEvent: (name, data) => this.#take(name, data),
      }).catch(() => {});
      this.#streamDownSince ??= Date.now();
    }
  }

  #take(name, data) {
    this.alerts.take(name, data);
    if (name === "snapshot") this.#streamDownSince = null;
    this.#outdate("alerts");
    if (name) this.#outdate("any");
    this.#redraw();
  }

  #outdate(kind) {
    for (const reading of this.#readings) if (reading.follows === kind) reading.refresh();
  }

  #redraw() {
    if (this.#drawing) return;
    this.#drawing = true;
    // A timer, since a hidden tab gets no animation frames and its title should stay true.
    setTimeout(
      () => {
        this.#drawing = false;
        this.#draw();
        this.#drawnAt = performance.now();
      },
      Math.max(FRAME, this.#drawnAt + BETWEEN_DRAWS - performance.now()),
    );
  }
}
