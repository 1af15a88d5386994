"""Typed events from the Japan Meteorological Agency's XML telegrams."""

from jmacore.decoding import decode
from jmacore.errors import JmaError, NotATelegramError
from jmacore.event import Event

__all__ = ["Event", "JmaError", "NotATelegramError", "decode"]
