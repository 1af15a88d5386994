"""An event in one short line, for a running list of them."""

from rich.cells import set_cell_size

from jma_render import marks
from jma_render.summaries import summary_of
from jma_render.terminal import one_line, width
from jma_render.wording import phrase, title_of
from jmacore.alerts.severity import Severity
from jmacore.event import Event

LONGEST = 100
"""In a terminal's columns."""


def summarize(event: Event) -> tuple[Severity | None, str]:
    """How grave the event is, and what it says. A drill, test or cancellation has no severity."""
    summary, telegram = summary_of(event), event.telegram
    gist = summary.gist or phrase(title_of(telegram), event.headline)
    line = marks.tags(telegram) + " ".join(one_line(gist).split())
    if width(line) > LONGEST:
        line = set_cell_size(line, LONGEST - 3).rstrip() + "..."
    return summary.severity if telegram.is_real else None, line
