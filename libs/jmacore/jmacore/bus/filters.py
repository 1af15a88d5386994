"""From what a subscriber asks for to the subjects that carry it.

A mistake here would be met with silence, which reads as "nothing is happening". So what cannot be
right is refused, and what may only be newer than this library is logged.
"""

from collections.abc import Iterable

from jmacore import catalog, subjects
from jmacore.bus.connection import log
from jmacore.bus.follower import BY_MUNICIPALITY
from jmacore.event import Event
from jmacore.events import EVENT_TYPES, event_class
from jmacore.geography import MUNICIPALITIES, find_prefecture, jma_code, resolve_area
from jmacore.state import State
from jmacore.views import VIEW_NAMES

Keys = str | Iterable[str]


def event_filters(types: Iterable[str | type[Event]], keys: Keys, *, drills: bool) -> list[str]:
    patterns = {pattern for each in types for pattern in _type_patterns(each)} or {"*.*"}
    tokens = [subjects.token(key) for key in _listed(keys)] or ["*"]
    return [
        f"{subjects.root(drill=drills)}.event.{pattern}.{token}"
        for pattern in sorted(patterns)
        # NATS refuses filters that overlap.
        if pattern.endswith("*") or pattern.partition(".")[0] + ".*" not in patterns
        for token in tokens
    ]


def change_filters(views: Iterable[str | type[State]], keys: Keys, prefectures: Keys) -> list[str]:
    names = sorted({_view_name(view) for view in views})
    keys, codes = _listed(keys), sorted({_prefecture(each) for each in _listed(prefectures)})
    if codes and (keys or "warnings" not in names):
        raise ValueError("`prefectures` is for the warnings view, in place of `keys`")
    if not names:
        tokens = [subjects.token(key) for key in keys]
        patterns = [f"jma.change.{levels}.{key}" for key in tokens for levels in ("*", "*.*")]
        return patterns or ["jma.change.>"]
    filters = []
    for view in names:
        if view == "warnings" and codes:
            filters += [f"jma.change.warnings.{code}.*" for code in codes]
            continue
        own = keys
        if view in BY_MUNICIPALITY:
            alone = set(names) <= set(BY_MUNICIPALITY)
            own = sorted({code for key in keys for code in _municipalities(key, strict=alone)})
        filters += [subjects.change(view, key) for key in own] or [f"jma.change.{view}.>"]
    return filters


def _listed(keys: Keys) -> list[str]:
    return [keys] if isinstance(keys, str) else sorted(set(keys))


def _type_patterns(selector: str | type[Event]) -> list[str]:
    if not isinstance(selector, str):
        if (tag := selector.__struct_config__.tag) in EVENT_TYPES:
            return [str(tag)]
        if selector is Event:
            return [f"{domain}.*" for domain in catalog.DOMAINS]
        if found := [name for name in EVENT_TYPES if issubclass(event_class(name), selector)]:
            return found
        raise ValueError(f"no event type is a {selector.__name__}")
    domain, _, kind = selector.partition(".")
    if domain not in catalog.DOMAINS or (kind and subjects.token(kind) != kind):
        raise ValueError(f"{selector!r} is no event type or domain ({', '.join(catalog.DOMAINS)})")
    if kind and selector not in EVENT_TYPES:
        log.warning("this library knows no event type %r: check its spelling", selector)
    return [f"{domain}.{kind or '*'}"]


def _view_name(view: str | type[State]) -> str:
    name = view if isinstance(view, str) else view.view
    if subjects.token(name) != name:
        raise ValueError(f"{name!r} is no view ({', '.join(VIEW_NAMES)})")
    if name not in VIEW_NAMES:
        log.warning("this library knows no view %r: check its spelling", name)
    return name


def _prefecture(text: str) -> str:
    if code := find_prefecture(text):
        return code
    raise ValueError(f"{text!r} is no prefecture: give one like 13, 東京都 or Tokyo")


def _municipalities(key: str, *, strict: bool) -> list[str]:
    """As on the routes: a local government code will do, and a split city gives its parts."""
    if code := jma_code(key):
        return [code, *resolve_area(code, MUNICIPALITIES)]
    if strict:
        raise ValueError(f"{key!r} is no municipality's code: find one with /v1/areas?q=")
    return [key]
