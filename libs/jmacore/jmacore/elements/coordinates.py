"""JMA's ISO 6709 notations, as decimal degrees."""

import re

import msgspec

from jmacore.model import Model
from jmacore.node import Node

_NUMBER = r"([+-][0-9]{1,7}(?:\.[0-9]{1,12})?)"
_POINT = re.compile(f"{_NUMBER}{_NUMBER}{_NUMBER}?")
_DECIMALS = r"(?:\.[0-9]{1,12}+)?+"
_DECIMAL_POINTS = re.compile(f"(?:[+-][0-9]{{1,2}}+{_DECIMALS}[+-][0-9]{{1,3}}+{_DECIMALS}/)++")
_read_numbers = msgspec.json.Decoder(list[float]).decode


class Point(Model):
    """Decimal degrees, north and east positive."""

    latitude: float
    longitude: float
    """From -180 to 180."""


class Position(Model):
    """A point with what JMA says of it. The numbers are null when JMA does not know them."""

    latitude: float | None
    longitude: float | None
    altitude_m: float | None = None
    """Negative below sea level."""
    label: str | None = None
    """What the point is, and JMA's notation for it, such as 中心位置（度分）."""
    condition: str | None = None
    """How sure it is, such as 正確 or 付近."""
    datum: str | None = None
    """日本測地系 for the old Tokyo datum, which is not converted; null for the world datum."""
    text: str | None = None
    """The position in JMA's words."""


def parse_position(text: str) -> tuple[float, float, float | None]:
    """Latitude, longitude and altitude from `+39.0+140.9-10000/`. Raises ValueError."""
    match = _POINT.fullmatch(text.strip("/ \t\r\n"))
    if match is None:
        raise ValueError(f"not an ISO 6709 point: {text[:40]!r}")
    latitude, longitude = _degrees(match[1], 2), _degrees(match[2], 3)
    if abs(latitude) > 90 or abs(longitude) > 360:
        raise ValueError(f"not on the globe: {text!r}")
    if abs(longitude) > 180:
        longitude = round((longitude + 180) % 360 - 180, 6)
    return latitude, longitude, float(match[3]) if match[3] else None


def parse_points(text: str) -> list[Point]:
    """A list of points, which may start with a slash or lack the last one. Raises ValueError."""
    # A chart has tens of thousands of points, all in plain degrees.
    if _DECIMAL_POINTS.fullmatch(text):
        numbers = _signed_numbers(text.replace("/", ""))
        latitudes, longitudes = numbers[::2], numbers[1::2]
        if _within(latitudes, 90) and _within(longitudes, 180):
            return list(map(Point, latitudes, longitudes))
    return [Point(*parse_position(part)[:2]) for part in text.split("/") if part.strip()]


def read_position(node: Node) -> Position:
    latitude, longitude, altitude = node.parsed(parse_position) or (None, None, None)
    get = node.attribute
    return Position(
        latitude,
        longitude,
        altitude,
        get("type"),
        get("condition"),
        get("datum"),
        get("description"),
    )


def read_points(node: Node) -> list[Point]:
    """Empty when any point is unreadable: a shape with a corner missing is another shape."""
    return node.parsed(parse_points) or []


def _signed_numbers(text: str) -> list[float]:
    listed = text.replace("+", ",").replace("-", ",-")[1:]
    try:
        # Several times as fast as float(), but JSON allows no leading zero.
        return _read_numbers(f"[{listed}]")
    except msgspec.DecodeError:
        return list(map(float, listed.split(",")))


def _within(numbers: list[float], limit: float) -> bool:
    return -limit <= min(numbers) and max(numbers) <= limit


def _degrees(number: str, degree_digits: int) -> float:
    # The count of digits tells D from DM from DMS; @type does not always say.
    sign, digits = (-1 if number[0] == "-" else 1), number[1:]
    extra = len(digits.partition(".")[0]) - degree_digits
    if extra <= 0:
        return float(number)
    degrees, rest = int(digits[:degree_digits]), digits[degree_digits:]
    minutes, seconds = (float(rest), 0.0) if extra == 2 else (float(rest[:2]), float(rest[2:] or 0))
    if extra not in (2, 4) or minutes > 60 or seconds > 60:
        raise ValueError(f"not degrees and minutes: {number!r}")
    return sign * round(degrees + minutes / 60 + seconds / 3600, 6)
