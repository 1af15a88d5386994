"""JMA's physical elements: a number or a word, with its unit and caveats."""

from jmacore.model import Model
from jmacore.node import Node


class Measure(Model):
    """A quantity. With no `value`, `condition` or `text` says why: it is never zero."""

    value: float | None
    """In `unit`. Null when JMA gives words, or nothing."""
    unit: str | None = None
    """As JMA writes it: `m/s`, `ノット`, `海里`, `度`."""
    label: str | None = None
    """What was measured, such as 最大風速."""
    condition: str | None = None
    """A caveat, such as 値なし (no value) or 以下 (the value is an upper bound)."""
    text: str | None = None
    """The quantity in JMA's words."""


class Term(Model):
    """A quantity that JMA gives as a word: a compass point, a kind of weather."""

    value: str | None
    unit: str | None = None
    """The vocabulary, such as ８方位漢字."""
    label: str | None = None
    """What the word describes, such as 風向."""
    condition: str | None = None
    """A caveat, such as 不定 (variable)."""
    text: str | None = None
    """The quantity in JMA's words."""


class Note(Model):
    """A piece of prose."""

    text: str | None
    label: str | None = None
    """What kind of prose it is, such as 本文."""


def read_measure(node: Node) -> Measure:
    return Measure(node.number(), *node.qualifiers())


def read_term(node: Node) -> Term:
    return Term(node.text(), *node.qualifiers())


def read_note(node: Node) -> Note:
    return Note(node.text(), node.attribute("type"))


def value_in(measures: list[Measure], unit: str) -> float | None:
    """Of one quantity given in several units, its value in this one."""
    for measure in measures:
        if measure.unit == unit:
            return measure.value
    return None
