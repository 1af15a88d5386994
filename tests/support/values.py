"""Which of a Body's values are in an event's JSON, knowing nothing of the decoders."""

import json
from datetime import datetime
from xml.etree import ElementTree

# Converted to decimal degrees, and tested on their own.
_CONVERTED = {"Coordinate", "CraterCoordinate", "BasePoint", "Line", "Polygon"}


def body_values(xml):
    """Each distinct text of a Body element, and each `description` or `condition` on one."""
    values = set()
    for element in ElementTree.fromstring(xml).find("{*}Body").iter():
        if element.tag.rpartition("}")[2] not in _CONVERTED:
            values.add((element.text or "").strip())
        values.update(element.get(name, "").strip() for name in ("description", "condition"))
    # NaN is JMA's placeholder beside a value in words.
    return values - {"", "NaN"}


def dropped_values(xml, event_json):
    found = set()
    _collect(json.loads(event_json), found)
    return {value for value in body_values(xml) if not _is_found(value, found)}


def _collect(value, found):
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            _collect(item, found)
    elif isinstance(value, bool):
        found.add(str(value).lower())
    elif isinstance(value, str):
        found.update((value.strip(), _as_time(value)))
    elif value is not None:
        found.add(float(value))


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
