"""Takes telegrams from their sources and stores them on `jma.raw`."""
