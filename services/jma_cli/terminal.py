"""Standard output: whether it wants color, and what to do once its reader has left."""

import os
import select
import sys


def wants_color() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.getenv("TERM") != "dumb"


def forget_stdout() -> None:
    """After its reader has left, or Python would complain at exit of what it cannot flush."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def reader_has_left() -> bool:
    """So that `jmabus tail | head -1` ends without waiting for one more telegram."""
    poller = select.poll()
    poller.register(sys.stdout, select.POLLERR | select.POLLHUP)
    return any(flags & (select.POLLERR | select.POLLHUP) for _, flags in poller.poll(0))
