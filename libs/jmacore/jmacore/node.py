"""Forgiving access to XML: nothing raises, and whatever is faulty or left unread is reported."""

import math
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta, timezone
from typing import TypeVar

from lxml.etree import Element as new_element
from lxml.etree import _Element as Element
from lxml.etree import tostring

from jmacore.problems import Problem, ProblemCode

T = TypeVar("T")

JST = timezone(timedelta(hours=9))
MAX_PROBLEMS = 200
# Not str.strip()'s default: JMA indents its prose with U+3000, which is content.
_XML_SPACE = " \t\r\n"
_ABSENT = new_element("absent")
# Far enough inside datetime's range that adding a forecast period cannot overflow.
_YEARS = range(1000, 9000)


class _LocalNames(dict[object, str]):
    def __missing__(self, tag: object) -> str:
        name = str(tag).rpartition("}")[2]
        if len(self) < 4096:
            self[tag] = name
        return name


local_names = _LocalNames()


class Reading:
    """One pass over one telegram: its problems, and the elements not yet read."""

    __slots__ = ("_namesakes", "problems", "unread")

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.unread: list[dict[str, list[Element]]] = []
        self._namesakes: dict[tuple[Element, str], list[Element]] = {}

    def report(self, code: ProblemCode, element: Element, below: str, text: str | None) -> None:
        if len(self.problems) < MAX_PROBLEMS:
            self.problems.append(Problem(code, self._path(element, below), text and text[:200]))
        elif len(self.problems) == MAX_PROBLEMS:
            self.problems.append(Problem(ProblemCode.TOO_MANY, self._path(element, below)))

    def finish(self) -> None:
        """Report every element that no reader took."""
        for unread in filter(None, self.unread):
            for elements in unread.values():
                for element in elements:
                    if len(self.problems) > MAX_PROBLEMS:
                        return
                    text = " ".join("".join(element.itertext()).split())
                    self.report(ProblemCode.UNREAD_ELEMENT, element, "", text or None)

    def _path(self, element: Element, below: str) -> str:
        steps = [below] if below else []
        while (parent := element.getparent()) is not None:
            name = local_names[element.tag]
            if (namesakes := self._namesakes.get((parent, name))) is None:
                namesakes = self._namesakes[parent, name] = parent.findall("{*}" + name)
            steps.append(f"{name}[{namesakes.index(element) + 1}]" if len(namesakes) > 1 else name)
            element = parent
        return "/".join(reversed(steps))


class Node:
    """An element whose children are taken by local name, each once.

    An absent child is a falsy node with nothing in it, so lookups chain without checks. The value
    readers take a child's name, or read this node's own text when given none.
    """

    __slots__ = ("_element", "_reading", "_unread")

    def __init__(self, element: Element, reading: Reading) -> None:
        self._element = element
        self._reading = reading
        unread: dict[str, list[Element]] = {}
        self._unread = unread
        if len(element):
            for child in element:
                name = local_names[child.tag]
                if name in unread:
                    unread[name].append(child)
                else:
                    unread[name] = [child]
            reading.unread.append(unread)

    def __bool__(self) -> bool:
        return self._element is not _ABSENT

    def has(self, name: str) -> bool:
        """Whether a child of this name is still unread."""
        return name in self._unread

    def child(self, name: str, *, required: bool = False) -> "Node":
        elements = self._unread.pop(name, None)
        if elements is None:
            if required:
                self.report(ProblemCode.MISSING, name)
            return Node(_ABSENT, self._reading)
        if len(elements) > 1:
            self._unread[name] = elements[1:]
        return Node(elements[0], self._reading)

    def children(self, name: str, *, required: bool = False) -> list["Node"]:
        elements = self._unread.pop(name, None)
        if elements is None:
            if required:
                self.report(ProblemCode.MISSING, name)
            return []
        reading = self._reading
        return [Node(element, reading) for element in elements]

    def rest(self) -> list[tuple[str, "Node"]]:
        """Every child still unread, with its name, in document order."""
        if not self._unread:
            return []
        unread = {element for elements in self._unread.values() for element in elements}
        self._unread.clear()
        return [
            (local_names[element.tag], Node(element, self._reading))
            for element in self._element
            if element in unread
        ]

    def one(self, name: str, read: Callable[["Node"], T], *, required: bool = False) -> T | None:
        """`read` applied to the child, or None when there is none."""
        if name in self._unread:
            return read(self.child(name))
        if required:
            self.report(ProblemCode.MISSING, name)
        return None

    def each(self, name: str, read: Callable[["Node"], T], *, required: bool = False) -> list[T]:
        elements = self._unread.pop(name, None)
        if elements is None:
            if required:
                self.report(ProblemCode.MISSING, name)
            return []
        reading = self._reading
        return [read(Node(element, reading)) for element in elements]

    def each_alike(
        self,
        name: str,
        read: Callable[["Node"], T],
        seen: dict[bytes, T],
        *,
        required: bool = False,
    ) -> list[T]:
        """As `each`, for children that recur word for word: `seen` spares reading one again.

        `read` must depend on the child alone. A faulty child is read, and reported, every time.
        """
        if required and name not in self._unread:
            self.report(ProblemCode.MISSING, name)
        reading, values = self._reading, []
        for element in self._unread.pop(name, ()):
            xml = tostring(element, encoding="utf-8", with_tail=False)
            if xml in seen:
                values.append(seen[xml])
                continue
            problems, opened = len(reading.problems), len(reading.unread)
            values.append(value := read(Node(element, reading)))
            if len(reading.problems) == problems and not any(reading.unread[opened:]):
                seen[xml] = value
        return values

    def attribute(self, name: str, *, required: bool = False) -> str | None:
        value = self._element.get(name)
        if value:
            return value
        if required:
            self.report(ProblemCode.MISSING, "@" + name)
        return None

    def text(self, name: str = "", *, required: bool = False) -> str | None:
        """The trimmed text, or None when it is absent or empty."""
        if not name:
            text = self._element.text
        elif (elements := self._unread.pop(name, None)) is None:
            text = None
        else:
            element = elements[0]
            if len(elements) > 1:
                self._unread[name] = elements[1:]
            if len(element):
                self._reading.unread.append({name: list(element)})
            text = element.text
        if text and (text := text.strip(_XML_SPACE)):
            return text
        if required:
            self.report(ProblemCode.MISSING, name)
        return None

    def texts(self, name: str) -> list[str]:
        """The text of each child of this name, less the empty ones."""
        return [text for child in self.children(name) if (text := child.text())]

    def parsed(
        self, parse: Callable[[str], T], name: str = "", *, required: bool = False
    ) -> T | None:
        """The text through `parse`, whose ValueError becomes a problem."""
        text = self.text(name, required=required)
        if text is None:
            return None
        try:
            return parse(text)
        except (ValueError, OverflowError):
            self.report(ProblemCode.UNREADABLE, name, text)
            return None

    def number(self, name: str = "", *, required: bool = False) -> float | None:
        """A finite number. JMA's `NaN` means "given in words", and is None with no problem."""
        return self.parsed(_parse_number, name, required=required)

    def integer(self, name: str = "", *, required: bool = False) -> int | None:
        return self.parsed(_parse_integer, name, required=required)

    def time(self, name: str = "", *, required: bool = False) -> datetime | None:
        return self.parsed(parse_time, name, required=required)

    def lookup(self, table: Mapping[str, T], text: str | None, unknown: T, at: str = "") -> T:
        """What `table` gives for a code or word already read; else `unknown`, with a problem."""
        if text is None:
            return unknown
        try:
            return table[text]
        except KeyError:
            self.report(ProblemCode.UNKNOWN_VALUE, at, text)
            return unknown

    def report(self, code: ProblemCode, at: str = "", text: str | None = None) -> None:
        """Add a problem at this node, or at its child or `@attribute` named by `at`."""
        # What an absent node lacks follows from its absence, which its parent reports.
        if self:
            self._reading.report(code, self._element, at, text)


def parse_time(text: str) -> datetime:
    """An xs:dateTime, which is JST when it has no offset and may say 24:00:00."""
    if "T" not in text:
        raise ValueError(text)
    if "T24:00:00" in text:
        return parse_time(text.replace("T24:", "T00:")) + timedelta(days=1)
    time = datetime.fromisoformat(text)
    offset = time.utcoffset()
    if time.year not in _YEARS or (offset and offset.total_seconds() % 60):
        raise ValueError(text)
    return time.replace(tzinfo=JST) if offset is None else time


def _parse_number(text: str) -> float | None:
    if text == "NaN":
        return None
    number = float(text)
    if not math.isfinite(number):
        raise ValueError(text)
    return number


def _parse_integer(text: str) -> int:
    number = int(text)
    if abs(number) >= 2**53:
        raise ValueError(text)
    return number
