"""What each of dmdata's classifications carries, by its published list of telegrams."""

import time
from collections.abc import Collection

CLASSIFICATIONS = (
    "telegram.earthquake",
    "telegram.volcano",
    "telegram.weather",
    "telegram.forecast",
    "telegram.scheduled",
    "telegram.observation",
    "telegram.lightning",
    "eew.forecast",
    "eew.warning",
    "eew.realtime",
)
# A domain is carried only when all its warnings can arrive.
_NEEDS = (
    ("quake", {"telegram.earthquake"}),
    ("tsunami", {"telegram.earthquake"}),
    ("volcano", {"telegram.volcano"}),
    ("weather", {"telegram.weather"}),
    ("typhoon", {"telegram.weather"}),
    ("marine", {"telegram.scheduled"}),
    # Heat alerts go with the weather warnings.
    ("forecast", {"telegram.forecast", "telegram.weather"}),
    ("observation", {"telegram.observation"}),
    # A forecast also names the areas that are warned, so either will do.
    ("eew", {"eew.forecast"}),
    ("eew", {"eew.warning"}),
)
_HOUR = 3600
LONGEST_LULL_SECONDS: dict[str, float] = {
    "telegram.earthquake": 96 * _HOUR,
    "telegram.volcano": 96 * _HOUR,
    "telegram.weather": 12 * _HOUR,
    "telegram.forecast": 24 * _HOUR,
    "telegram.scheduled": 24 * _HOUR,
}


def domains_of(classifications: Collection[str]) -> set[str]:
    return {domain for domain, needed in _NEEDS if needed.issubset(classifications)}


class Lulls:
    """When one classification's contract ends, it goes silent on an open socket, with no error."""

    def __init__(self) -> None:
        self._heard: dict[str, float] = {}

    def hear(self, *classifications: str) -> None:
        self._heard |= dict.fromkeys(classifications, time.monotonic())

    def silent(self) -> list[str]:
        now = time.monotonic()
        return [
            name
            for name, longest in LONGEST_LULL_SECONDS.items()
            if now - self._heard.get(name, now) > longest
        ]
