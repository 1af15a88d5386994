// Follows /v1/changes. Not with EventSource, which hides the keepalives that show a stream is alive.

import { ApiError } from "./api.js";

const LONGEST_SILENCE = 35_000;

/** Calls `onChange(view)` for each change after `position`. Ends, or throws, when the stream does. */
export async function followChanges({ views, position, stop, onOpen, onChange }) {
  const path = `v1/changes?${new URLSearchParams({ view: views.join(), after: position })}`;
  let watchdog = setTimeout(() => stop.abort(), LONGEST_SILENCE);
  try {
    const response = await fetch(path, { signal: stop.signal, cache: "no-store" });
    if (!response.ok) throw new ApiError(path, response.status);
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    // The server sends its position at once, so a proxy that buffers never gets past this.
    let chunk = await reader.read();
    onOpen();
    for (let unfinished = ""; !chunk.done; chunk = await reader.read()) {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => stop.abort(), LONGEST_SILENCE);
      const lines = (unfinished + chunk.value).split("\n");
      unfinished = lines.pop();
      for (const line of lines) {
        if (line.startsWith("data:")) onChange(JSON.parse(line.slice("data:".length)).view);
      }
    }
  } finally {
    clearTimeout(watchdog);
    stop.abort();
  }
}
