"""Naming sockets so that a receiver knows its own, even those of a run that was killed."""

import hashlib
import os


class Owner:
    """A socket's `appName` is `jmabus-<machine>-<process>-<link>`, within dmdata's 24 bytes."""

    def __init__(self, name: str, link: int) -> None:
        self._machine = f"jmabus-{hashlib.sha256(name.encode()).hexdigest()[:7]}"
        self.app_name = f"{self._machine}-{os.getpid():x}-{link}"

    def left_behind(self, app_name: str | None) -> bool:
        """To be asked only while this link has no socket. A container that is restarted has its
        old process id again; any other earlier run has an id that is no longer in use."""
        if app_name == self.app_name:
            return True
        machine, _, process = (app_name or "").rpartition("-")[0].rpartition("-")
        return machine == self._machine and _has_ended(process)


def _has_ended(process: str) -> bool:
    # Elsewhere signal 0 is no harmless probe.
    if os.name != "posix":
        return False
    try:
        os.kill(int(process, 16), 0)
    except (OSError, ValueError, OverflowError) as error:
        return isinstance(error, ProcessLookupError)
    return False
