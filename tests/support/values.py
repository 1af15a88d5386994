"""Which of a Body's values are in an event's JSON, knowing nothing of the decoders."""

from datetime import datetime
from xml.etree import ElementTree

import msgspec

# Converted to decimal degrees, and tested on their own.
_CONVERTED = {"Coordinate", "CraterCoordinate", "BasePoint", "Line", "Polygon"}
# A count of -1 is JMA's way of giving none.
_NOT_GIVEN = {("Number", "-1"), ("FeltNumber", "-1")}


def body_values(xml):
    """Each distinct text of a Body element, and each `description` or `condition` on one."""
    elements = list(ElementTree.fromstring(xml).find("{*}Body").iter())
    texts = {(element.tag, element.text) for element in elements}
    # In a count of quakes, -1 is JMA's placeholder for "not given".
    texts -= {(tag, "-1") for tag, _ in texts if tag.endswith(("}Number", "}FeltNumber"))}
    named = {(tag.rpartition("}")[2], text) for tag, text in texts} - _NOT_GIVEN
    values = {text for name, text in named if name not in _CONVERTED}
    for name in ("description", "condition"):
        values |= {element.get(name) for element in elements}
    values = {value.strip() for value in values if value}
    # NaN is JMA's placeholder beside a value in words.
    return values - {"", "NaN"}


def dropped_values(xml, event_json):
    found = _json_values(event_json)
    return {value for value in body_values(xml) if not _is_found(value, found)}


def is_kept(value, event_json):
    return value.encode() in event_json or _is_found(value, _json_values(event_json))


def _json_values(event_json):
    texts, found = set(), set()
    pending = [[msgspec.json.decode(event_json)]]
    while pending:
        for value in pending.pop():
            kind = type(value)
            if kind is str:
                texts.add(value)
            elif kind is dict:
                pending.append(value.values())
            elif kind is list:
                pending.append(value)
            elif value is not None:
                found.add(str(value).lower() if kind is bool else float(value))
    return found | set(map(str.strip, texts)) | set(map(_as_time, texts))


def _is_found(value, found):
    if value in found or all(word in found for word in value.split()):
        return True
    try:
        return float(value) in found
    except ValueError:
        return (time := _as_time(value)) is not None and time in found


def _as_time(text):
    try:
        return datetime.fromisoformat(text) if "T" in text else None
    except ValueError:
        return None
