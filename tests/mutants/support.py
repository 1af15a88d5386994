"""Telegrams with one fault, so that each of a fold's guards is tried alone."""

from msgspec.structs import replace

import jmacore
from jmacore.problems import Problem, ProblemCode


def altered(xml, old, new, **hints):
    assert old.encode() in xml
    return jmacore.decode(xml.replace(old.encode(), new.encode()), **hints)


def with_problem(event, path="Body/Unforeseen", code="unread-element"):
    event = jmacore.decode(event) if isinstance(event, bytes) else event
    return replace(event, problems=[Problem(ProblemCode(code), path)])


def unnoticed(event):
    """As if the decoder had missed the damage."""
    return replace(event, problems=[])
