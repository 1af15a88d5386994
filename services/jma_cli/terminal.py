"""Keeping a telegram's text from steering the terminal."""

import re

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]+")


def printable(text: str) -> str:
    return _CONTROLS.sub(" ", text)
