"""What surrounds a form's own content: title, time of issue, marks, notices and credit."""

from collections.abc import Iterable
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from jma_render import marks
from jma_render.terminal import DRILL_STYLE, paint, wrap
from jma_render.wording import distinct, issue_line, title_of
from jmacore.elements.remarks import Remarks
from jmacore.event import Event


def notices_of(event: Event) -> list[str]:
    remarks = getattr(event, "remarks", None)
    if not isinstance(remarks, Remarks):
        return []
    return distinct([*remarks.notices, *(comment.text for comment in remarks.comments)])


def framed_text(event: Event, body: Iterable[str], *, color: bool) -> str:
    telegram = event.telegram
    banner = marks.drill_banner(telegram)
    drill = [paint(banner, DRILL_STYLE, color)] if banner else []
    title = marks.tags(telegram) + title_of(telegram)
    head = [paint(line, "bold", color) for line in wrap(title)]
    head += (line for text in (issue_line(telegram), *marks.caveats(event)) for line in wrap(text))
    blocks = [
        drill,
        head,
        list(wrap(event.headline)) if event.headline else [],
        list(body),
        *(list(wrap(notice)) for notice in notices_of(event)),
        [marks.CREDIT],
        drill,
    ]
    return "\n\n".join(filter(None, ("\n".join(block).strip("\n") for block in blocks)))


def framed_html(event: Event, template: str, **content: object) -> str:
    telegram = event.telegram
    return (
        _environment()
        .get_template(template)
        .render(
            title=title_of(telegram),
            tags=marks.tags(telegram),
            drill=marks.drill_banner(telegram),
            caveats=marks.caveats(event),
            issued=issue_line(telegram),
            code=telegram.code,
            headline=event.headline,
            notices=notices_of(event),
            credit=marks.CREDIT,
            **content,
        )
    )


@cache
def _environment() -> Environment:
    return Environment(
        loader=PackageLoader("jma_render"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
