"""Child processes that are restarted when they die, and cannot outlive their parent."""

import asyncio
import contextlib
import logging
import os
import subprocess
import time
from collections.abc import Sequence
from typing import IO

from jmacore.errors import JmaError

_STOP_SECONDS = 10
_QUICK_DEATH_SECONDS = 10
_MOST_QUICK_FAILURES = 5

log = logging.getLogger(__name__)


class Child:
    def __init__(
        self,
        name: str,
        command: Sequence[str],
        *,
        keep_open: Sequence[int] = (),
        output: IO[bytes] | None = None,
    ) -> None:
        self.name = name
        self._command = command
        self._keep_open = keep_open
        self._output = output
        self._process: subprocess.Popen[bytes] | None = None
        self._watchdog: subprocess.Popen[bytes] | None = None
        self._started = 0.0

    @property
    def is_running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def start(self) -> None:
        # The child's settings are all on its command line, and the parent's secrets are not its.
        environment = {k: v for k, v in os.environ.items() if not k.startswith("JMABUS_")}
        # A session of its own keeps Ctrl-C from it, so that the parent can stop things in order.
        self._process = subprocess.Popen(
            self._command,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=self._output or subprocess.DEVNULL,
            stderr=self._output,
            pass_fds=self._keep_open,
            start_new_session=True,
        )
        # The pipe closes however the parent dies, SIGKILL included.
        self._watchdog = subprocess.Popen(
            ["/bin/sh", "-c", f"read _ || kill -9 {self._process.pid}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self._started = time.monotonic()

    async def keep_alive(self) -> None:
        failures = 0
        while True:
            await asyncio.sleep(0.2)
            if self._process is None or (status := self._process.poll()) is None:
                continue
            quick = time.monotonic() - self._started < _QUICK_DEATH_SECONDS
            failures = failures + 1 if quick and status > 0 else 0
            if failures == _MOST_QUICK_FAILURES:
                raise JmaError(f"{self.name} keeps failing with status {status}: see its log")
            log.error("%s ended with status %d, and is started again", self.name, status)
            self._dismiss_watchdog()
            self.start()

    async def stop(self) -> None:
        if process := self._process:
            self._process = None
            try:
                process.terminate()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    await asyncio.to_thread(process.wait, _STOP_SECONDS)
            finally:
                process.kill()
                process.wait()
                self._dismiss_watchdog()

    def _dismiss_watchdog(self) -> None:
        if self._watchdog:
            self._watchdog.communicate(b"\n")
            self._watchdog = None
