"""Reading one Atom document."""

from dataclasses import dataclass
from datetime import UTC, datetime

from lxml import etree

from jma_receiver.fetching import FetchError

_ATOM = "{http://www.w3.org/2005/Atom}"


@dataclass(frozen=True, slots=True)
class Entry:
    id: str
    link: str
    title: str
    author: str
    updated: datetime


@dataclass(frozen=True, slots=True)
class Page:
    built: datetime | None
    entries: list[Entry]
    ids: frozenset[str]


def read_page(data: bytes, now: datetime) -> Page:
    """Raises FetchError unless the document is whole."""
    parser = etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True)
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError:
        raise FetchError("unreadable", "the feed is malformed or cut short") from None
    if root.tag != _ATOM + "feed" or root.getroottree().docinfo.doctype:
        raise FetchError("unreadable", "it is not a plain Atom feed")
    built = _updated(root)
    entries = [_entry(each, built or now) for each in root.iterchildren(_ATOM + "entry")]
    return Page(built, entries, frozenset(entry.id for entry in entries))


def _entry(element: etree._Element, built: datetime) -> Entry:
    links = sorted(
        element.iterchildren(_ATOM + "link"),
        key=lambda link: link.get("type") != "application/xml",
    )
    link = links[0].get("href", "").strip() if links else ""
    title = _text(element, "title")
    return Entry(
        id=_text(element, "id") or link or f"{title} {_text(element, 'updated')}",
        link=link,
        title=title,
        author=_text(element, f"author/{_ATOM}name"),
        updated=_updated(element) or built,
    )


def _text(element: etree._Element, path: str) -> str:
    return (element.findtext(_ATOM + path) or "").strip()


def _updated(element: etree._Element) -> datetime | None:
    try:
        time = datetime.fromisoformat(_text(element, "updated"))
    except ValueError:
        return None
    return time.replace(tzinfo=time.tzinfo or UTC) if 1970 < time.year < 9000 else None
