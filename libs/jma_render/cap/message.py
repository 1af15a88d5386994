"""A CAP 1.2 `alert` as XML. The schema fixes the order of its elements."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal, NamedTuple

from lxml import etree

from jma_render.cap.info import Info, Pairs, Place
from jma_render.marks import CREDIT
from jmacore.jst import JST

MEDIA_TYPE = "application/cap+xml"
NAMESPACE = "urn:oasis:names:tc:emergency:cap:1.2"
SENDER = "jmabus"
"""Where no operator is known. Not JMA: jmabus is no official channel."""

CANCELED = (
    "先に発表した情報を取り消すものです。解除ではありません。 Withdrawn: this is no all-clear."
)
_REPLAY = "過去の電文の再生です。 REPLAY: this is not the present state."
_LONGEST_HEADLINE = 160
_NOT_IN_A_SENDER = re.compile(r"[\s,<&]")

AlertStatus = Literal["Actual", "Exercise", "System", "Test"]
AlertType = Literal["Alert", "Update", "Cancel"]


class Reference(NamedTuple):
    """An earlier message that this one replaces."""

    identifier: str
    sent: datetime


@dataclass(frozen=True, slots=True, kw_only=True)
class Alert:
    identifier: str
    sent: datetime
    sender: str = SENDER
    status: AlertStatus = "Actual"
    type: AlertType = "Alert"
    replay: bool = False
    """It comes from a replay store, so it is never Actual."""
    notes: Sequence[str | None] = ()
    references: Sequence[Reference] = ()
    infos: Sequence[Info] = ()
    effective: datetime | None = None
    office: str | None = None
    marks: str = ""
    """Goes before each headline, such as 【訓練】."""
    description: str | None = None
    """For the blocks that have none of their own."""


def check_sender(name: str) -> str:
    """CAP's own rule, which keeps `references` readable."""
    if not name or not name.isprintable() or _NOT_IN_A_SENDER.search(name):
        raise ValueError(
            f"{name!r} cannot be a CAP sender: give one like alerts@example.org, "
            "with no space, comma, < or &"
        )
    return name


def as_xml(alert: Alert) -> str:
    root = etree.Element(f"{{{NAMESPACE}}}alert", nsmap={None: NAMESPACE})
    notes = [_REPLAY if alert.replay else None, *alert.notes]
    references = (
        f"{alert.sender},{each.identifier},{_time(each.sent)}" for each in alert.references
    )
    _fill(
        root,
        identifier=alert.identifier,
        sender=alert.sender,
        sent=_time(alert.sent),
        status="Test" if alert.replay and alert.status == "Actual" else alert.status,
        msgType=alert.type,
        source=CREDIT,
        scope="Public",
        note="\n".join(filter(None, notes)),
        references=" ".join(references),
    )
    for info in alert.infos:
        _fill_info(_add(root, "info"), info, alert)
    body = etree.tostring(root, encoding="unicode", pretty_print=True)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}'


def headline(infos: Sequence[Info], marks: str = "") -> str:
    events = "、".join(dict.fromkeys(info.event for info in infos))
    places = "、".join(dict.fromkeys(each.name for info in infos for each in info.places))
    text = f"{marks}{events}（{places}）" if places else marks + events
    return text if len(text) <= _LONGEST_HEADLINE else text[: _LONGEST_HEADLINE - 2] + "…）"


def _fill_info(element: etree._Element, info: Info, alert: Alert) -> None:
    _fill(
        element,
        language="ja-JP",
        category=info.category,
        event=info.event,
        responseType=info.grade.response,
        urgency=info.grade.urgency,
        severity=info.grade.severity,
        certainty=info.grade.certainty,
    )
    _add_pairs(element, "eventCode", info.event_codes)
    _fill(
        element,
        effective=_time(alert.effective),
        onset=_time(info.onset),
        expires=_time(info.expires),
        senderName=alert.office,
        headline=headline([info], ("【再生】" if alert.replay else "") + alert.marks),
        description=info.description or alert.description,
        instruction=info.instruction,
    )
    _add_pairs(element, "parameter", info.parameters)
    _add_pairs(element, "parameter", tuple(("jmabus:alert", each) for each in info.alert_ids))
    for place in info.places:
        _fill_area(_add(element, "area"), place)


def _fill_area(element: etree._Element, place: Place) -> None:
    circle = "{:.4f},{:.4f} 0".format(*place.point) if place.point else None
    _fill(element, areaDesc=place.name, circle=circle)
    _add_pairs(element, "geocode", place.geocodes)


def _add_pairs(parent: etree._Element, name: str, pairs: Pairs) -> None:
    for value_name, value in pairs:
        element = _add(parent, name)
        _add(element, "valueName").text = value_name
        _add(element, "value").text = value


def _fill(parent: etree._Element, **texts: str | None) -> None:
    for name, text in texts.items():
        if text:
            _add(parent, name).text = text


def _add(parent: etree._Element, name: str) -> etree._Element:
    return etree.SubElement(parent, f"{{{NAMESPACE}}}{name}")


def _time(time: datetime | None) -> str | None:
    """In JST, since CAP allows neither `Z` nor fractions of a second."""
    if time is None:
        return None
    latest = datetime(9999, 1, 1, tzinfo=UTC)
    return min(time, latest).astimezone(JST).isoformat(timespec="seconds")
