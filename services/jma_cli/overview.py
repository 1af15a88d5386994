"""What the views hold, read from the HTTP API and set out for a terminal."""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from typing import Any, NamedTuple

import httpx
import msgspec

from jma_render.severity import style_of
from jma_render.terminal import WIDTH, one_line, pad, paint, width
from jma_render.wording import phrase
from jmacore.alerts import Severity, severity
from jmacore.jst import JST
from jmacore.weather.warning_kinds import WeatherKind

Json = Any


class _Row(NamedTuple):
    label: str
    severity: Severity | None
    text: str


async def overview(url: str, color: bool) -> list[str]:
    lines: list[str] = []
    # Plain HTTP on this machine: no proxy applies, and loading certificates would only cost time.
    async with httpx.AsyncClient(base_url=url, timeout=30, trust_env=False, verify=False) as http:
        for route, (title, read) in _SECTIONS.items():
            answer = (await http.get(route)).raise_for_status().json()
            heading = paint(title, "bold", color) + paint(f"  GET {route}", "dim", color)
            lines += ["", heading + ("  (stale)" if answer["stale"] else "")]
            lines += _aligned(list(read(answer["data"])), color)
    return lines


def _aligned(rows: list[_Row], color: bool) -> Iterator[str]:
    if not rows:
        yield "  nothing in force"
    columns = max((width(row.label) for row in rows), default=0)
    margin = columns + 4
    for row in sorted(rows, key=lambda row: -severity.rank_of(row.severity)):
        first, *rest = _wrapped(one_line(row.text), WIDTH - margin)
        label = paint(pad(one_line(row.label), columns), style_of(row.severity), color)
        yield f"  {label}  {first}"
        yield from (" " * margin + line for line in rest)


def _wrapped(text: str, room: int) -> list[str]:
    """Broken between the names of a list, and never inside one."""
    lines = [""]
    for name in re.split("(?<=、)", text):
        if lines[-1] and width(lines[-1] + name) > room:
            lines.append("")
        lines[-1] += name
    return lines


def _merged(rows: Iterable[_Row]) -> Iterator[_Row]:
    """One row for each label, listing its places."""
    places: dict[tuple[str, Severity | None], list[str]] = {}
    for row in rows:
        places.setdefault(row[:2], []).append(row.text)
    return (_Row(*key, "、".join(names)) for key, names in places.items())


def _tsunami(data: Json) -> Iterator[_Row]:
    def height(coast: Json) -> str:
        return phrase(coast["class_name"].partition("：")[0], coast["max_height"]["text"])

    def size(coast: Json) -> tuple[float, bool]:
        return coast["max_height"]["meters"] or 0, coast["max_height"]["bound"] == "above"

    coasts = sorted(data["coasts"], key=size, reverse=True)
    yield from _merged(
        _Row(height(coast), severity.of_tsunami(coast["class"]), coast["name"]) for coast in coasts
    )
    yield from _merged(
        _Row("観測された津波", None, f"{coast['name']}{seen['text']}")
        for coast in coasts
        if (seen := coast["observed_max_height"]) and seen["text"]
    )


def _quakes(data: Json) -> Iterator[_Row]:
    for quake in data:
        intensity = (quake["max_intensity"] or "不明").replace("-", "弱").replace("+", "強")
        time = datetime.fromisoformat(quake["time"]).astimezone(JST)
        place, size = quake["hypocenter"] or {}, quake["magnitude"] or {}
        facts = phrase(f"{time:%Y-%m-%d %H:%M}", place.get("name"), size.get("text"))
        yield _Row(f"最大震度{intensity}", severity.of_intensity(quake["max_intensity"]), facts)


def _warnings(data: Json) -> Iterator[_Row]:
    return _merged(
        _Row(
            kind["name"],
            severity.of_weather(msgspec.convert(kind, WeatherKind)),
            entry["area"]["name"],
        )
        for entry in data
        for kind in entry["warnings"]
    )


def _rivers(data: Json) -> Iterator[_Row]:
    return _merged(
        _Row(river["alert_name"], severity.of_class(river["class"]), river["name"])
        for river in data
    )


def _landslides(data: Json) -> Iterator[_Row]:
    for entry in data:
        names = "、".join(alert["name"] for alert in entry["alerts"])
        grades = (severity.of_class(alert["class"]) for alert in entry["alerts"])
        yield _Row("土砂災害警戒情報", severity.gravest(grades), names)


def _bulletins(data: Json) -> Iterator[_Row]:
    for bulletin in data:
        names = "、".join(area["name"] for area in bulletin["areas"])
        grade = severity.of_bulletin(bulletin["kind"], bulletin["keyword"])
        yield _Row(
            phrase(*bulletin["tags"]) or bulletin["title"], grade, names or bulletin["title"]
        )


_SECTIONS: dict[str, tuple[str, Callable[[Json], Iterator[_Row]]]] = {
    "/v1/tsunami": ("Tsunami", _tsunami),
    "/v1/quakes": ("Quakes", _quakes),
    "/v1/warnings": ("Weather warnings", _warnings),
    "/v1/rivers": ("Rivers", _rivers),
    "/v1/landslides": ("Landslides", _landslides),
    "/v1/bulletins": ("Bulletins", _bulletins),
}
