"""From a request's filters to a selection of alerts."""

import asyncio
from collections import OrderedDict
from typing import Any
from urllib.parse import parse_qs

import msgspec
from fastapi import Request

from jma_runtime.serving.problems import Problem
from jmacore.alerts import AlertSelection
from jmacore.model import Model
from jmacore.places import PointsUnavailableError

MOST_PLACES = 2000
LARGEST_BODY = 2**19

_REMEMBERED_PLACES = 20_000
_LISTS = {"place": "places", "prefecture": "prefectures", "hazard": "hazards"}


class AlertFilters(Model, forbid_unknown_fields=True):
    places: tuple[str, ...] = ()
    """Codes, names or `latitude,longitude` points; at most 2,000."""
    prefectures: tuple[str, ...] = ()
    hazards: tuple[str, ...] = ()
    min_severity: str | None = None
    reach: str | None = None

    @property
    def size(self) -> int:
        """About as many places as its selection holds in memory."""
        return 10 + len(self.places) + 40 * len(self.prefectures) + len(self.hazards)


class _Selections:
    """Those asked for lately, so that a client that polls pays once for finding its places."""

    def __init__(self) -> None:
        self._known: OrderedDict[AlertFilters, AlertSelection] = OrderedDict()
        self._size = 0

    async def of(self, filters: AlertFilters) -> AlertSelection:
        if known := self._known.get(filters):
            return known
        if len(filters.places) > MOST_PLACES:
            many = f"{len(filters.places):,} places are asked about"
            raise Problem(422, f"{many}, and the limit is {MOST_PLACES:,}. Split the list.")
        # A point takes long enough to hold up other clients' warnings, and a code does not.
        codes = all(place.isdigit() for place in filters.places)
        selection = _select(filters) if codes else await asyncio.to_thread(_select, filters)
        if self._known.setdefault(filters, selection) is selection:
            self._size += filters.size
        while self._size > _REMEMBERED_PLACES:
            self._size -= self._known.popitem(last=False)[0].size
        return selection


selection_of = _Selections().of


def filters_in_query(request: Request) -> AlertFilters:
    query = request.query_params
    return AlertFilters(
        tuple(query.getlist("place")),
        _split(query.getlist("prefecture")),
        _split(query.getlist("hazard")),
        query.get("min_severity"),
        query.get("reach"),
    )


async def filters_in_body(request: Request) -> AlertFilters:
    """JSON, or a form that is written as the query would be."""
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > LARGEST_BODY:
            limits = f"{LARGEST_BODY // 1024} KiB and {MOST_PLACES:,} places"
            raise Problem(413, f"The body is too large. The limits are {limits}.")
    try:
        # curl labels JSON as a form unless it is told otherwise.
        is_form = b"=" in body and not body.lstrip().startswith((b"{", b"["))
        given = _form(body.decode()) if is_form else msgspec.json.decode(body, type=dict[str, Any])
        fields = {_LISTS.get(name, name): value for name, value in given.items()}
        if len(fields) < len(given):
            raise ValueError("a filter is given under two names")
        lone = (name for name in _LISTS.values() if isinstance(fields.get(name), str))
        return msgspec.convert(fields | {name: [fields[name]] for name in lone}, AlertFilters)
    except (msgspec.MsgspecError, ValueError, RecursionError) as error:
        example = '{"places": ["輪島市", "35.68,139.76"], "min_severity": "warning"}'
        raise Problem(422, f"The body is not like {example}: {error}.") from error


def _form(text: str) -> dict[str, Any]:
    given = parse_qs(text, keep_blank_values=True)
    return {
        name: values if name == "place" else _split(values) if name in _LISTS else values[-1]
        for name, values in given.items()
    }


def _split(values: list[str]) -> tuple[str, ...]:
    return tuple(part for value in values for part in value.split(","))


def _select(filters: AlertFilters) -> AlertSelection:
    try:
        return AlertSelection.of(
            filters.places,
            prefectures=filters.prefectures,
            hazards=filters.hazards,
            min_severity=filters.min_severity,
            reach=filters.reach,
        )
    except PointsUnavailableError as error:
        raise Problem(501, str(error)) from error
    except ValueError as error:
        raise Problem(422, str(error)) from error
