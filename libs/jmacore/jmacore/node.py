"""Forgiving access to XML: nothing raises, and whatever is faulty or left unread is reported."""

import math
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from itertools import repeat
from typing import Any, TypeVar

from lxml.etree import Element as new_element
from lxml.etree import _Element as Element
from lxml.etree import tostring

from jmacore.jst import JST as JST  # released here
from jmacore.jst import jst_unless_said as jst_unless_said
from jmacore.problems import Problem, ProblemCode

T = TypeVar("T")

MAX_PROBLEMS = 200
# Not str.strip()'s default: JMA indents its prose with U+3000, which is content.
_XML_SPACE = " \t\r\n"
# Far enough inside datetime's range that adding a forecast period cannot overflow.
_YEARS = range(1000, 9000)
# The largest that JSON's readers hold exactly.
_MAX_INTEGER = 2**53 - 1


_local_names: dict[object, str] = {}


def local_name(element: Element) -> str:
    name = str(element.tag).rpartition("}")[2]
    if len(_local_names) < 4096:
        _local_names[element.tag] = name
    return name


class Reading:
    """One pass over one telegram: its problems, and the elements not yet read."""

    __slots__ = ("_namesakes", "alike", "problems", "times", "unread")

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        # For each node, the first unread child of each name. Those after it are unread too.
        self.unread: list[dict[str, Element]] = [{}]
        self.alike: dict[tuple[object, str], Any] = {}
        self.times: dict[str, datetime] = {}
        self._namesakes: dict[tuple[Element, str], list[Element]] = {}

    def report(self, code: ProblemCode, element: Element, below: str, text: str | None) -> None:
        if len(self.problems) < MAX_PROBLEMS:
            self.problems.append(Problem(code, self._path(element, below), text and text[:200]))
        elif len(self.problems) == MAX_PROBLEMS:
            self.problems.append(Problem(ProblemCode.TOO_MANY, self._path(element, below)))

    def finish(self) -> None:
        """Report every element that no reader took."""
        for unread in filter(None, self.unread):
            for name, first in unread.items():
                for element in (first, *first.itersiblings("{*}" + name)):
                    if len(self.problems) > MAX_PROBLEMS:
                        return
                    text = " ".join("".join(element.itertext()).split())
                    self.report(ProblemCode.UNREAD_ELEMENT, element, "", text or None)

    def _path(self, element: Element, below: str) -> str:
        steps = [below] if below else []
        while (parent := element.getparent()) is not None:
            name = local_name(element)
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

    # This class is where decoding spends its time, so its methods repeat a line or two rather
    # than call one another, and a list is made only for a name that recurs.
    __slots__ = ("_element", "_reading", "_recurring", "_unread")

    def __init__(self, element: Element, reading: Reading) -> None:
        self._element = element
        self._reading = reading
        unread: dict[str, Element] = {}
        recurring: dict[str, list[Element]] | None = None
        if len(element):
            for child in element[:]:
                try:
                    name = _local_names[child.tag]
                except KeyError:
                    name = local_name(child)
                if name not in unread:
                    unread[name] = child
                elif recurring is None:
                    recurring = {name: [unread[name], child]}
                elif name in recurring:
                    recurring[name].append(child)
                else:
                    recurring[name] = [unread[name], child]
            # Letting go of a node that was read to its end spares the garbage collector.
            if reading.unread[-1]:
                reading.unread.append(unread)
            else:
                reading.unread[-1] = unread
        self._unread = unread
        self._recurring = recurring

    def __bool__(self) -> bool:
        return self is not _ABSENT

    def has(self, name: str) -> bool:
        """Whether a child of this name is still unread."""
        return name in self._unread

    def has_more(self) -> bool:
        """Whether any child is still unread: one question in place of several for rare ones."""
        return bool(self._unread)

    def child(self, name: str, *, required: bool = False) -> "Node":
        element = self._unread.pop(name, None)
        if element is None:
            if required:
                self.report(ProblemCode.MISSING, name)
            return _ABSENT
        if self._recurring and name in self._recurring:
            self._advance(name, self._recurring[name])
        return Node(element, self._reading)

    def children(self, name: str, *, required: bool = False) -> list["Node"]:
        element = self._unread.pop(name, None)
        if element is None:
            if required:
                self.report(ProblemCode.MISSING, name)
            return []
        reading = self._reading
        if self._recurring and name in self._recurring:
            return list(map(Node, self._recurring.pop(name), repeat(reading)))
        return [Node(element, reading)]

    def rest(self) -> list[tuple[str, "Node"]]:
        """Every child still unread, with its name, in document order."""
        if not self._unread:
            return []
        names = {element: name for name in list(self._unread) for element in self._take(name)}
        return [
            (names[element], Node(element, self._reading))
            for element in self._element
            if element in names
        ]

    def one(self, name: str, read: Callable[["Node"], T], *, required: bool = False) -> T | None:
        """`read` applied to the child, or None when there is none."""
        element = self._unread.pop(name, None)
        if element is None:
            if required:
                self.report(ProblemCode.MISSING, name)
            return None
        if self._recurring and name in self._recurring:
            self._advance(name, self._recurring[name])
        return read(Node(element, self._reading))

    def each(self, name: str, read: Callable[["Node"], T], *, required: bool = False) -> list[T]:
        element = self._unread.pop(name, None)
        if element is None:
            if required:
                self.report(ProblemCode.MISSING, name)
            return []
        reading = self._reading
        if not self._recurring or name not in self._recurring:
            return [read(Node(element, reading))]
        values = []
        for element in self._recurring.pop(name):
            values.append(read(Node(element, reading)))
        return values

    def one_alike(
        self, name: str, read: Callable[["Node"], T], *, required: bool = False
    ) -> T | None:
        """As `one`, for a child that recurs word for word: a repeat gets the first one's value.

        `read` must depend on the child alone, and its value must not be altered. A faulty child is
        read, and reported, every time. It pays for a child of about four elements or more.
        """
        element = self._unread.pop(name, None)
        if element is None:
            if required:
                self.report(ProblemCode.MISSING, name)
            return None
        if self._recurring and name in self._recurring:
            self._advance(name, self._recurring[name])
        return _read_once(element, self._reading, read)

    def each_alike(
        self, name: str, read: Callable[["Node"], T], *, required: bool = False
    ) -> list[T]:
        """As `each`, in the way of `one_alike`."""
        if required and name not in self._unread:
            self.report(ProblemCode.MISSING, name)
        return [_read_once(element, self._reading, read) for element in self._take(name)]

    def attribute(self, name: str, *, required: bool = False) -> str | None:
        value = self._element.get(name)
        if value:
            return value
        if required:
            self.report(ProblemCode.MISSING, "@" + name)
        return None

    def expect(self, name: str, *values: str) -> bool:
        """Whether an attribute that the event takes for granted, such as a unit, is absent or one
        of `values`. Anything else is a problem."""
        value = self._element.get(name)
        if not value or value in values:
            return True
        self.report(ProblemCode.UNKNOWN_VALUE, "@" + name, value)
        return False

    def has_attributes(self) -> bool:
        return bool(self._element.keys())

    def qualifiers(self) -> tuple[str | None, str | None, str | None, str | None]:
        """The attributes that JMA's physical elements share: unit, type, condition, description."""
        get = self._element.get
        # As bytes, which lxml would otherwise make of each name on each call.
        return (
            get(b"unit") or None,
            get(b"type") or None,
            get(b"condition") or None,
            get(b"description") or None,
        )

    def text(self, name: str = "", *, required: bool = False) -> str | None:
        """The trimmed text, or None when it is absent or empty."""
        if not name:
            text = self._element.text
        elif (element := self._unread.pop(name, None)) is None:
            text = None
        else:
            if self._recurring and name in self._recurring:
                self._advance(name, self._recurring[name])
            if len(element):
                Node(element, self._reading)  # Its children are reported as unread.
            text = element.text
        if text and (text := text.strip(_XML_SPACE)):
            return text
        if required:
            self.report(ProblemCode.MISSING, name)
        return None

    def texts(self, name: str) -> list[str]:
        """The text of each child of this name, less the empty ones."""
        if name not in self._unread:
            return []
        return list(filter(None, self.each(name, Node.text)))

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
        text = self.text(name, required=required)
        if text is None or text == "NaN":
            return None
        try:
            if math.isfinite(number := float(text)):
                return number
        except ValueError:
            pass
        self.report(ProblemCode.UNREADABLE, name, text)
        return None

    def integer(self, name: str = "", *, required: bool = False) -> int | None:
        text = self.text(name, required=required)
        if text is None:
            return None
        try:
            if -_MAX_INTEGER <= (number := int(text)) <= _MAX_INTEGER:
                return number
        except ValueError:
            pass
        self.report(ProblemCode.UNREADABLE, name, text)
        return None

    def time(self, name: str = "", *, required: bool = False) -> datetime | None:
        text = self.text(name, required=required)
        if text is None:
            return None
        times = self._reading.times
        if text not in times:
            try:
                times[text] = parse_time(text)
            except (ValueError, OverflowError):
                self.report(ProblemCode.UNREADABLE, name, text)
                return None
        return times[text]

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

    def _take(self, name: str) -> list[Element]:
        first = self._unread.pop(name, None)
        if first is None:
            return []
        return (self._recurring and self._recurring.pop(name, None)) or [first]

    def _advance(self, name: str, namesakes: list[Element]) -> None:
        """The first of several namesakes was taken, so the second is next."""
        del namesakes[0]
        if namesakes:
            self._unread[name] = namesakes[0]


_ABSENT = Node(new_element("absent"), Reading())


def _read_once(element: Element, reading: Reading, read: Callable[[Node], T]) -> T:
    key = read, tostring(element, encoding="unicode", with_tail=False)
    value: T | None = reading.alike.get(key)
    if value is not None:
        return value
    problems, outside = len(reading.problems), reading.unread
    inside = reading.unread = [{}]
    value = read(Node(element, reading))
    reading.unread = outside
    if any(inside):
        outside += inside
    elif len(reading.problems) == problems:
        reading.alike[key] = value
    return value


def parse_time(text: str) -> datetime:
    """An xs:dateTime, which is JST when it has no offset and may say 24:00:00."""
    if "T" not in text:
        raise ValueError(text)
    if "T24:00:00" in text:
        return parse_time(text.replace("T24:", "T00:")) + timedelta(days=1)
    time = datetime.fromisoformat(text)
    offset = time.utcoffset()
    if time.year not in _YEARS or (offset and (offset.seconds % 60 or offset.microseconds)):
        raise ValueError(text)
    return jst_unless_said(time)
