"""The envelope that every telegram has: its Control and Head."""

from datetime import datetime

from jmacore import catalog
from jmacore.document import Document
from jmacore.draft import DraftTranslation
from jmacore.elements.times import read_duration
from jmacore.errors import NotATelegramError
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode


class Status(OpenEnum):
    """Control/Status: 通常, 訓練 and 試験. Act only on `normal`."""

    NORMAL = "normal"
    DRILL = "drill"
    TEST = "test"
    UNKNOWN = "unknown"


class InfoType(OpenEnum):
    """Head/InfoType: 発表, 訂正, 取消 and 遅延."""

    ISSUE = "issue"
    CORRECTION = "correction"
    CANCEL = "cancel"
    DELAY = "delay"
    UNKNOWN = "unknown"


_STATUSES = {"通常": Status.NORMAL, "訓練": Status.DRILL, "試験": Status.TEST}
_INFO_TYPES = {
    "発表": InfoType.ISSUE,
    "訂正": InfoType.CORRECTION,
    "取消": InfoType.CANCEL,
    "遅延": InfoType.DELAY,
}


class Telegram(Model, kw_only=True):
    """Which telegram an event came from."""

    id: str
    """32 hex digits, the same whatever the source, encoding, line ends or indentation."""
    code: str
    """JMA's data type code, such as `VTSE41`; `UNKNOWN` when there is none to be had."""
    title: str
    """Control/Title: the name of the telegram's format."""
    status: Status
    """Anything but `normal` travels on the drill subjects and reaches no view."""
    status_text: str | None
    info_type: InfoType
    """A `correction` replaces its series' last telegram. A `cancel` withdraws the series as sent
    in error; it is no all-clear."""
    info_type_text: str | None
    sent_at: datetime
    """Control/DateTime, which orders the telegrams of a series."""
    reported_at: datetime
    """The official time of issue, to the minute. A correction keeps the original's."""
    event_id: str | None
    """JMA's EventID as written. A tsunami telegram may list several, with spaces between."""
    serial: str | None
    """JMA's Serial as written: the telegram's number in its series. Not all families count."""
    office: str | None
    """The office that edited the telegram."""
    publishing_office: str | None
    """The office or offices in whose name it is issued."""
    heading: str | None
    """Head/Title: the title that people are shown."""
    target_at: datetime | None
    """The time that the content is about: an observation's time, a forecast's start."""
    target_dubious: str | None
    """A word such as 頃, when `target_at` is approximate."""
    target_until: datetime | None
    """The end of the period that the content is about."""
    valid_until: datetime | None
    """When the telegram lapses, for the families that say."""
    info_kind: str | None
    """The name of the body's schema variant."""
    info_kind_version: str | None
    draft_translations: list[DraftTranslation] | None = None
    """Null unless the telegram is in the 2009 draft dialect, whose codes and words the event
    gives as today's. These are the ones that were replaced."""

    @property
    def is_real(self) -> bool:
        return self.status is Status.NORMAL

    @property
    def serial_number(self) -> int:
        """`serial` for ordering: 0 when there is none, or it is no number."""
        serial = self.serial or ""
        return int(serial) if serial.isdecimal() and len(serial) < 10 else 0


def read_telegram(
    document: Document, control: Node, head: Node, *, code: str | None, name: str | None
) -> Telegram:
    """`code` is the source's own metadata and `name` its URL or file name; both are hints."""
    if not control:
        raise NotATelegramError("its Report has no Control")
    title = control.text("Title", required=True) or ""
    sent_at = control.time("DateTime", required=True)
    reported_at = head.time("ReportDateTime", required=True) or sent_at
    if reported_at is None:
        raise NotATelegramError("neither Control/DateTime nor Head/ReportDateTime is readable")
    status = control.text("Status", required=True)
    info_type = head.text("InfoType", required=True)
    serial = head.text("Serial")
    version = head.text("InfoKindVersion")
    target_at = head.time("TargetDateTime")
    hints = (code, document.heading_code, catalog.code_in_name(name) if name else None)
    heading, info_kind = head.text("Title"), head.text("InfoKind")
    code = catalog.resolve_code(hints, title, version=version, serial=serial)
    is_unknown = code == catalog.UNKNOWN_CODE
    if is_unknown and catalog.event_type(code, title) == catalog.UNKNOWN_TYPE:
        # Head says what the telegram is a second time, so a garbled title cannot hide a warning.
        code = catalog.code_by_head(info_kind, version, heading) or code
        if title and code != catalog.UNKNOWN_CODE:
            control.report(ProblemCode.UNKNOWN_VALUE, "Title", title)
    return Telegram(
        id=document.id,
        code=code,
        title=title,
        status=control.lookup(_STATUSES, status and status.strip(), Status.UNKNOWN, "Status"),
        status_text=status,
        info_type=head.lookup(_INFO_TYPES, info_type, InfoType.UNKNOWN, "InfoType"),
        info_type_text=info_type,
        sent_at=sent_at or reported_at,
        reported_at=reported_at,
        event_id=head.text("EventID"),
        serial=serial,
        office=control.text("EditorialOffice"),
        publishing_office=control.text("PublishingOffice"),
        heading=heading,
        target_at=target_at,
        target_dubious=head.text("TargetDTDubious"),
        target_until=read_duration(head, target_at, "TargetDuration")[1],
        valid_until=head.time("ValidDateTime"),
        info_kind=info_kind,
        info_kind_version=version,
        draft_translations=document.draft_translations,
    )
