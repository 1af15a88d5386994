"""A program whose output is read while it runs, through a file or a real terminal."""

import contextlib
import os
import pty
import subprocess


class Running:
    def __init__(self, command, output, *, env=None, terminal=False):
        self._path, self._screen, self._seen = output, None, b""
        if terminal:
            self._screen, descriptor = pty.openpty()
            os.set_blocking(self._screen, False)
        else:
            descriptor = os.open(output, os.O_WRONLY | os.O_CREAT | os.O_APPEND)
        self.process = subprocess.Popen(
            list(map(str, command)),
            env=os.environ | {"TERM": "xterm-256color", "NO_COLOR": ""} | (env or {}),
            stdin=subprocess.DEVNULL,
            stdout=descriptor,
            stderr=descriptor,
        )
        os.close(descriptor)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        if self._screen is not None:
            os.close(self._screen)

    @property
    def output(self):
        if self._screen is None:
            return self._path.read_text("utf-8", "replace")
        with contextlib.suppress(OSError):
            while chunk := os.read(self._screen, 2**16):
                self._seen += chunk
        return self._seen.decode(errors="replace")

    def says(self, text):
        """Fails if the program has ended without saying it."""
        ended, output = self.process.poll() is not None, self.output
        assert text in output or not ended, output
        return text in output
