"""What a terminal may be sent: color if it is wanted, and no controls from a telegram."""

import os
import re
import sys

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]+")


def printable(text: str) -> str:
    return _CONTROLS.sub(" ", text)


def wants_color() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.getenv("TERM") != "dumb"


def forget_stdout() -> None:
    """After its reader has left, or Python would complain at exit of what it cannot flush."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
