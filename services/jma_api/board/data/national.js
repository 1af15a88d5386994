// The whole country's alerts, as /v1/alerts/changes gives them.

const ENDINGS_KEPT = 200;

export class NationalAlerts {
  /** The changes that ended an alert while the board was open, newest first. */
  endings = [];
  #byId = new Map();
  #doubt = null;
  #data = null;
  #answer = null;

  /** Shaped like the answer of /v1/alerts; null until the first snapshot. */
  get answer() {
    if (!this.#doubt) return null;
    this.#data ??= [...this.#byId.values()];
    return (this.#answer ??= { ...this.#doubt, data: this.#data });
  }

  get data() {
    return this.answer?.data;
  }

  take(event, { alerts, action, alert, ended, ...doubt }) {
    this.#answer = null;
    if (event === "status" || event === "snapshot") this.#doubt = doubt;
    if (event === "snapshot") {
      this.#byId = new Map(alerts.map((each) => [each.id, each]));
      this.#data = null;
      this.endings = [];
    } else if (event === "") {
      if (ended) this.#byId.delete(alert.id);
      else this.#byId.set(alert.id, alert);
      this.#data = null;
      const others = this.endings.filter((each) => each.alert.id !== alert.id);
      this.endings = ended ? [{ action, alert }, ...others].slice(0, ENDINGS_KEPT) : others;
    }
  }
}
