// Reads server-sent events. Not with EventSource, which hides the keepalives that show life.

import { ApiError } from "./api.js";

const LONGEST_SILENCE = 35_000;

/** Calls `onEvent(name, data)`, with "" for no name. Ends, or throws, when the stream does. */
export async function followEvents(path, { stop, onOpen, onEvent }) {
  let watchdog = setTimeout(() => stop.abort(), LONGEST_SILENCE);
  try {
    const response = await fetch(path, { signal: stop.signal, cache: "no-store" });
    if (!response.ok) throw new ApiError(path, response.status);
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    // The server writes at once, so a proxy that buffers never gets past this.
    let chunk = await reader.read();
    onOpen();
    for (let unfinished = "", name = ""; !chunk.done; chunk = await reader.read()) {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => stop.abort(), LONGEST_SILENCE);
      const lines = chunk.value.split("\n");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop();
      for (const line of lines) {
        if (!line) name = "";
        else if (line.startsWith("event:")) name = line.slice("event:".length).trim();
        else if (line.startsWith("data:")) onEvent(name, JSON.parse(line.slice("data:".length)));
      }
    }
  } finally {
    clearTimeout(watchdog);
    stop.abort();
  }
}
