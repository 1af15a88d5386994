// Times are shown in JST, as JMA gives them, wherever the reader is.

export const HOUR = 3_600_000;

const jst = (time) => new Date(new Date(time).getTime() + 9 * HOUR);
const cut = (from, to) => (time) =>
  time ? jst(time).toISOString().slice(from, to).replace("T", " ") : "—";

export const dateAndTime = cut(0, 16);
export const toTheSecond = cut(0, 19);
export const clock = cut(11, 16);
export const hourOf = (time) => jst(time).getUTCHours();
export const day = (time) => `${jst(time).getUTCMonth() + 1}/${jst(time).getUTCDate()}`;
export const dayAndTime = (time) => (time ? `${day(time)} ${clock(time)}` : "—");
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
