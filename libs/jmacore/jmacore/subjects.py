"""The names of the bus's subjects and streams."""

import hashlib
import re

from jmacore.event import Event

RAW_STREAM = "JMA_RAW"
EVENT_STREAM = "JMA_EVENTS"
CHANGE_STREAM = "JMA_CHANGES"
DEAD_STREAM = "JMA_DEAD"
STANDING_CALL = "jmabus.control.standing"
"""Asks every projector for its accounts now."""

_TOKEN = re.compile(r"[A-Za-z0-9_-]{1,80}")
_NOT_TOKEN = re.compile(r"[^A-Za-z0-9_-]")


def token(text: str) -> str:
    """Any text as one ASCII token. Distinct texts stay distinct, and a token stays as it is."""
    if _TOKEN.fullmatch(text):
        return text
    digest = hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]
    return f"{_NOT_TOKEN.sub('', text)[:32]}_{digest}"


def root(*, drill: bool) -> str:
    return "jma.drill" if drill else "jma"


def is_drill(subject: str) -> bool:
    return subject.startswith("jma.drill.")


def raw(code: str, *, drill: bool = False) -> str:
    return f"{root(drill=drill)}.raw.{token(code)}"


def event(event: Event, *, drill: bool = False) -> str:
    """A telegram that is not marked 通常 gets a drill subject, whatever `drill` says."""
    prefix = root(drill=drill or not event.telegram.is_real)
    return f"{prefix}.event.{event.type}.{token(event.key or 'all')}"


def change(view: str, key: str) -> str:
    if view == "warnings":
        return f"jma.change.warnings.{token(key[:2])}.{token(key)}"
    return f"jma.change.{view}.{token(key)}"


def dead(stage: str) -> str:
    return f"jma.dead.{stage}"


def heartbeat(source: str) -> str:
    return f"jma.heartbeat.{token(source)}"


def standing(domain: str) -> str:
    return f"jmabus.standing.{domain}"


def matches(pattern: str, subject: str) -> bool:
    """Whether NATS would give `subject` to a subscription to `pattern`."""
    wanted, tokens = pattern.split("."), subject.split(".")
    if wanted[-1] == ">" and len(tokens) >= len(wanted):
        wanted, tokens = wanted[:-1], tokens[: len(wanted) - 1]
    return len(wanted) == len(tokens) and all(
        each in ("*", found) for each, found in zip(wanted, tokens, strict=True)
    )
