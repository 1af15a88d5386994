"""Standard output: whether it wants color, and what to do once its reader has left."""

import os
import sys


def wants_color() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.getenv("TERM") != "dumb"


def forget_stdout() -> None:
    """After its reader has left, or Python would complain at exit of what it cannot flush."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
