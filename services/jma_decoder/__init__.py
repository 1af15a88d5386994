"""Turns `jma.raw` into `jma.event`."""
