"""An Atom feed of CAP messages."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from lxml import etree
from lxml.builder import ElementMaker

from jma_render.cap import message
from jma_render.cap.info import Info
from jma_render.cap.message import Reference
from jma_render.marks import CREDIT

MEDIA_TYPE = "application/atom+xml"
_NAMESPACE = "http://www.w3.org/2005/Atom"
_ATOM = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE})
_REPLAY, _STALE, _GAP = "【再生 REPLAY】", "【更新停止 STALE】", "【情報欠落 GAP】"


class Listed(NamedTuple):
    reference: Reference
    view: str
    infos: Sequence[Info]
    """Gravest first. A Cancel has none."""

    @property
    def in_force(self) -> bool:
        return any(info.in_force for info in self.infos)


@dataclass(frozen=True, slots=True, kw_only=True)
class Index:
    url: str
    alerts_url: str
    """A message is at this URL, a slash and its identifier."""
    sender: str
    updated: datetime
    replay: bool
    outage: bool
    has_gap: bool
    stale: Sequence[str]
    """The views that are not in step with their sources."""
    missing: Sequence[str]
    alerts: Sequence[Listed]


def as_xml(index: Index) -> str:
    gaps = {"Not up to date": index.stale, "Not heard of": index.missing}
    subtitle = " ".join(f"{what}: {', '.join(names)}." for what, names in gaps.items() if names)
    marks = _marks(index, stale=index.outage) + (_GAP if index.has_gap else "")
    feed = _ATOM.feed(
        _ATOM.id(index.url),
        _ATOM.title(f"{marks}jmabus: JMA's warnings in force"),
        _ATOM.subtitle(subtitle or "Up to date."),
        _ATOM.updated(index.updated.isoformat(timespec="seconds")),
        _ATOM.author(_ATOM("name", index.sender)),
        _ATOM.rights(f"{CREDIT}. jmabus is no official channel."),
        _ATOM.link(rel="self", type=MEDIA_TYPE, href=index.url),
        _category("mode", "replay" if index.replay else "live"),
        *(_category("stale", view) for view in index.stale),
        *(_category("missing", gap) for gap in index.missing),
        *(_entry(index, alert) for alert in index.alerts),
    )
    body = etree.tostring(feed, encoding="unicode", pretty_print=True)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}'


def _entry(index: Index, alert: Listed) -> etree._Element:
    identifier, sent = alert.reference
    marks = _marks(index, stale=alert.view in index.stale)
    return _ATOM.entry(
        _ATOM.id(f"urn:jmabus:cap:{identifier}"),
        _ATOM.title(message.headline(alert.infos, marks) if alert.infos else f"{marks}取消"),
        _ATOM.updated(sent.isoformat(timespec="seconds")),
        _ATOM.link(
            rel="alternate", type=message.MEDIA_TYPE, href=f"{index.alerts_url}/{identifier}"
        ),
        _category("view", alert.view),
        _category("severity", alert.infos[0].grade.severity if alert.infos else "Minor"),
        _category("state", "in-force" if alert.in_force else "ended"),
    )


def _marks(index: Index, *, stale: bool) -> str:
    return (_REPLAY if index.replay else "") + (_STALE if stale else "")


def _category(scheme: str, term: str) -> etree._Element:
    return _ATOM.category(scheme=f"urn:jmabus:{scheme}", term=term)
