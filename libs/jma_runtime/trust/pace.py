"""When a reader last had all that its stream held."""

from dataclasses import dataclass
from datetime import datetime

from jma_runtime.pipeline.progress import Progress


@dataclass(slots=True)
class Pace:
    in_step_at: datetime | None = None
    _mark: tuple[datetime, int] | None = None

    def observe(self, at: datetime | None, stream_end: int, progress: Progress | None) -> None:
        """All that came before `at` lies before `stream_end`. A busy lane is never idle, so it is
        in step as of the last time whose messages it has finished."""
        if progress is None or at is None:
            return
        if progress.has_passed(stream_end):
            self._mark = None
            if progress.attended:
                self.in_step_at = at
            return
        if self._mark and progress.has_passed(self._mark[1]):
            self.in_step_at, self._mark = self._mark[0], None
        self._mark = self._mark or (at, stream_end)
