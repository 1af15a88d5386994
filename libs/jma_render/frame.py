"""What surrounds a form's own content: title, time of issue, marks, notices and credit."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from jma_render import marks
from jma_render.terminal import DRILL_STYLE, paint, wrap
from jma_render.wording import distinct, issue_line, title_of
from jmacore.elements.remarks import Remarks
from jmacore.event import Event


class Frame(NamedTuple):
    title: str
    issued: str
    code: str
    tags: str = ""
    drill: str | None = None
    caveats: Sequence[str] = ()
    headline: str | None = None
    notices: Sequence[str] = ()

    def text(self, body: Iterable[str], *, color: bool) -> str:
        drill = [paint(self.drill, DRILL_STYLE, color)] if self.drill else []
        head = [paint(line, "bold", color) for line in wrap(self.tags + self.title)]
        head += (line for text in (self.issued, *self.caveats) for line in wrap(text))
        blocks = [
            drill,
            head,
            list(wrap(self.headline)) if self.headline else [],
            list(body),
            *(list(wrap(notice)) for notice in self.notices),
            [marks.CREDIT],
            drill,
        ]
        return "\n\n".join(filter(None, ("\n".join(block).strip("\n") for block in blocks)))

    def html(self, template: str, **content: object) -> str:
        page = _environment().get_template(template)
        return page.render(**self._asdict(), credit=marks.CREDIT, **content)


def frame_of(event: Event) -> Frame:
    telegram = event.telegram
    return Frame(
        title=title_of(telegram),
        issued=issue_line(telegram),
        code=telegram.code,
        tags=marks.tags(telegram),
        drill=marks.drill_banner(telegram),
        caveats=marks.caveats(event),
        headline=event.headline,
        notices=notices_of(event),
    )


def notices_of(event: Event) -> list[str]:
    remarks = getattr(event, "remarks", None)
    if not isinstance(remarks, Remarks):
        return []
    return distinct([*remarks.notices, *(comment.text for comment in remarks.comments)])


@cache
def _environment() -> Environment:
    return Environment(
        loader=PackageLoader("jma_render"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
