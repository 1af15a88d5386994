"""Lists that say of each area only whether one notice applies: landslide, tornado, record rain."""

from dataclasses import dataclass

from msgspec.structs import replace

from jmacore.elements.areas import is_digits
from jmacore.elements.headline import Highlight
from jmacore.event import Envelope, has_content
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode


class NoticeStatus(OpenEnum):
    """発表, 継続, 解除 and なし."""

    ISSUED = "issued"
    CONTINUED = "continued"
    LIFTED = "lifted"
    NONE = "none"
    UNKNOWN = "unknown"


_STATUSES = {
    "発表": NoticeStatus.ISSUED,
    "継続": NoticeStatus.CONTINUED,
    "解除": NoticeStatus.LIFTED,
    "なし": NoticeStatus.NONE,
}
_QUIET_WORDS = ("解除", "なし")


class AreaNotice(Model):
    """Whether the telegram's notice applies to one area."""

    code: str | None
    name: str | None
    in_force: bool
    """True as well when the kind and status are unreadable or contradict each other."""
    status: NoticeStatus
    status_text: str | None
    kind_code: str | None
    """JMA's code for the kind, which `in_force` takes into account."""
    kind_name: str | None


@dataclass(frozen=True, slots=True)
class NoticeKind:
    """How a family writes that its notice applies, and the codes that say it does not."""

    code: str
    name: str
    quiet_codes: tuple[str, ...]


def read_area_notice(expected: NoticeKind, digits: int, item: Node) -> AreaNotice:
    kind, area = item.child("Kind", required=True), item.child("Area", required=True)
    code, name = kind.text("Code", required=True), kind.text("Name", required=True)
    status_text = kind.text("Status", required=True)
    status = kind.lookup(_STATUSES, status_text, NoticeStatus.UNKNOWN, "Status")
    if code and code != expected.code and code not in expected.quiet_codes:
        kind.report(ProblemCode.UNKNOWN_VALUE, "Code", code)
    # JMA says it three times. One word is enough to warn, and it takes two to clear.
    warns = code == expected.code or name == expected.name or status_text in ("発表", "継続")
    quiet = (code in expected.quiet_codes) + (name in _QUIET_WORDS) + (status_text in _QUIET_WORDS)
    if warns and quiet:
        item.report(ProblemCode.UNREADABLE, "Kind", f"{name} {code} {status_text}")
    return AreaNotice(
        read_digits(area, "Code", digits),
        area.text("Name", required=True),
        warns or quiet < 2,
        status,
        status_text,
        code,
        name,
    )


def read_notices(
    expected: NoticeKind, digits: int, body: Node, envelope: Envelope
) -> list[AreaNotice]:
    """For a telegram with one layer."""
    required = has_content(envelope)
    notices = [
        read_area_notice(expected, digits, item)
        for warning in body.children("Warning", required=required)
        for item in warning.children("Item", required=required)
    ]
    return with_headline(
        expected, digits, notices, envelope["highlights"] if required else [], body
    )


def with_headline(
    expected: NoticeKind,
    digits: int,
    notices: list[AreaNotice],
    listed: list[Highlight],
    body: Node,
) -> list[AreaNotice]:
    """The notices, checked against the headline's list of the same areas. Either one can warn."""
    if not listed:
        return notices
    above = {
        area.code: area.name
        for highlight in listed
        if any(k.code == expected.code or k.name == expected.name for k in highlight.kinds)
        for area in highlight.areas
    }
    checked = []
    for notice in notices:
        # A code that could not be read has been reported, and the name still tells the area.
        code = notice.code or next((c for c, name in above.items() if name == notice.name), None)
        warned = code in above
        above.pop(code, None)
        if warned != notice.in_force:
            body.report(ProblemCode.CONTRADICTION, "Warning/Item/Kind", notice.code)
        checked.append(replace(notice, in_force=True) if warned else notice)
    for code, name in above.items():
        body.report(ProblemCode.CONTRADICTION, "Warning/Item", f"{code}: only in the headline")
        if code and is_digits(code, digits):
            status = NoticeStatus.UNKNOWN
            checked.append(AreaNotice(code, name, True, status, None, expected.code, expected.name))
    return checked


def read_digits(node: Node, name: str, digits: int) -> str | None:
    """A code of so many digits; anything else is a problem."""
    code = node.text(name, required=True)
    if code is None or is_digits(code, digits):
        return code
    node.report(ProblemCode.UNREADABLE, name, code)
    return None
