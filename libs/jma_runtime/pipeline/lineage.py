"""What a change says of the earlier changes of its key, in a header.

Replaced changes are trimmed, and a CAP message must name them for as long as it is served. So each
change carries that knowledge forward itself. Times are whole seconds since 1970, by the wall clock.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import accumulate, pairwise
from typing import Self

import msgspec

from jmacore.alerts import Alert, AlertIndex, AlertSelection, Severity
from jmacore.alerts.index import ANYWHERE
from jmacore.geography import prefecture_of
from jmacore.state import Action, Difference
from jmacore.views import read_change

HEADER = "Jma-Lineage"
REMEMBERED_SECONDS = 24 * 3600
MOST_REPLACED = 1000

_LEAST_REPLACED = 20
_MOST_TOWNS = 40
# JetStream refuses a message whose headers pass 64 KiB.
_LARGEST_HEADER = 24 * 1024


class Spread(msgspec.Struct, frozen=True, array_like=True):
    """Where the replaced changes had alerts of one severity: never less ground, at times more."""

    severity: Severity
    ground: tuple[str, ...]
    """Codes of places and of prefectures, or anywhere."""
    until: int

    def may_pass(self, selection: AlertSelection) -> bool:
        if not self.severity.reaches(selection.min_severity):
            return False
        if not selection.is_local:
            return True
        asked = {ANYWHERE, *selection.towns, *map(prefecture_of, selection.towns)}
        return not asked.isdisjoint(self.ground)


class Ended(msgspec.Struct, frozen=True, array_like=True):
    """What is remembered of an alert once its entry has none left."""

    action: Action
    id: str
    hazard: str
    name: str
    areas: tuple[tuple[str | None, str | None], ...]
    """Codes and names."""


class Lineage(msgspec.Struct, frozen=True, omit_defaults=True):
    sequences: tuple[int, ...] = ()
    """Of the replaced changes, oldest first, each as the step from the one before."""
    times: tuple[int, ...] = ()
    """When they were made, in the same way."""
    spreads: tuple[Spread, ...] = ()
    ended: tuple[Ended, ...] = ()

    @classmethod
    def of(cls, headers: Mapping[str, str]) -> Self:
        """Empty for a change that an earlier release wrote."""
        try:
            return msgspec.json.decode(headers.get(HEADER, "{}"), type=cls)
        except msgspec.DecodeError:
            return cls()

    @property
    def replaced(self) -> list[tuple[int, int]]:
        """The sequence and the time of each."""
        return list(zip(accumulate(self.sequences), accumulate(self.times), strict=False))

    def recent_spreads(self, time: float) -> list[Spread]:
        return [each for each in self.spreads if each.until > time - REMEMBERED_SECONDS]


class _Body(msgspec.Struct):
    alerts: msgspec.Raw = msgspec.Raw()
    changes: list[Difference] = msgspec.field(default_factory=list)


_read_body = msgspec.json.Decoder(_Body).decode
_read_alerts = msgspec.json.Decoder(list[Alert]).decode
_NONE = b"[]"


@dataclass(frozen=True, slots=True)
class Forebear:
    """As much of a key's last change as the next one's lineage needs."""

    sequence: int
    time: int
    lineage: Lineage
    alerts: bytes

    @classmethod
    def of(cls, sequence: int, headers: Mapping[str, str], body: bytes) -> Self | None:
        """None when it leaves nothing to remember."""
        try:
            lineage = Lineage.of(headers)
            alerts = bytes(_read_body(body).alerts) or _alerts_of_state(body)
            if alerts == _NONE and not lineage.sequences:
                return None
            return cls(sequence, _made_at(headers), lineage, alerts)
        except (msgspec.DecodeError, KeyError, ValueError):
            return None

    def header_for(self, headers: Mapping[str, str], body: bytes, now: datetime) -> dict[str, str]:
        """For the next change. `now` is the views' clock."""
        time, change = _made_at(headers), _read_body(body)
        try:
            before = _read_alerts(self.alerts)
        except msgspec.DecodeError:
            before = []
        spreads = _spreads(self.lineage.recent_spreads(time), before, time)
        if not spreads:
            return {}
        ended: tuple[Ended, ...] = ()
        if bytes(change.alerts) == _NONE:
            ended = tuple(_ended(before, change.changes, now)) or self.lineage.ended
        return {HEADER: _fitted(Lineage(*self._replaced_steps(time), spreads, ended))}

    def _replaced_steps(self, time: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
        sequences, times = self.lineage.sequences, self.lineage.times
        if len(sequences) == len(times) < MOST_REPLACED:
            sequences = (*sequences, self.sequence - sum(sequences))
            times = (*times, self.time - sum(times))
            # As a rule none is dropped, and the steps need not be worked out again.
            if min(accumulate(times)) > time - REMEMBERED_SECONDS:
                return sequences, times
        replaced = _kept([*self.lineage.replaced, (self.sequence, self.time)], time)
        sequences, times = (_steps(column) for column in zip(*replaced, strict=True))
        return sequences, times


def _made_at(headers: Mapping[str, str]) -> int:
    return int(datetime.fromisoformat(headers["ce-time"]).timestamp())


def _alerts_of_state(body: bytes) -> bytes:
    """The first release's changes have no `alerts`."""
    state = read_change(body).state
    return msgspec.json.encode(state.as_alerts() if state else [])


def _kept(replaced: list[tuple[int, int]], time: int) -> list[tuple[int, int]]:
    """Each that was its key's last at some time in the past day, and never only a few."""
    outdated = sum(made <= time - REMEMBERED_SECONDS for _, made in replaced[1:])
    return replaced[-min(max(len(replaced) - outdated, _LEAST_REPLACED), MOST_REPLACED) :]


def _steps(values: Iterable[int]) -> tuple[int, ...]:
    return tuple(after - before for before, after in pairwise((0, *values)))


def _spreads(earlier: list[Spread], alerts: Sequence[Alert], time: int) -> tuple[Spread, ...]:
    spreads = {each.severity: each for each in earlier}
    grounds: dict[Severity, set[str]] = {}
    for alert in alerts:
        grounds.setdefault(alert.severity, set()).update(() if alert.zones else alert.prefectures)
        for zone in alert.zones:
            codes = (ANYWHERE,) if zone.anywhere else zone.municipalities
            grounds.setdefault(zone.severity, set()).update(codes)
    for severity, ground in grounds.items():
        ground.update(spreads[severity].ground if severity in spreads else ())
        coarse = ground if len(ground) <= _MOST_TOWNS else set(map(prefecture_of, ground))
        spreads[severity] = Spread(severity, tuple(sorted(coarse)), time)
    return tuple(spreads.values())


def _ended(alerts: list[Alert], differences: list[Difference], now: datetime) -> Iterator[Ended]:
    index = AlertIndex()
    for alert in alerts:
        index.put(alert.view, alert.key, None, now, differences)
        areas = tuple(dict.fromkeys((area.code, area.name) for area in alert.areas))
        yield Ended(index.ending(alert, now), alert.id, alert.hazard, alert.name.ja, areas)


def _fitted(lineage: Lineage) -> str:
    """ASCII. An ending that would not fit names less, and still replaces as much."""
    while True:
        if not (text := msgspec.json.encode(lineage).decode()).isascii():
            text = json.dumps(msgspec.to_builtins(lineage), separators=(",", ":"))
        if len(text) <= _LARGEST_HEADER or not (ended := lineage.ended):
            return text
        if len(ended) == 1 and (areas := ended[0].areas):
            ended = (msgspec.structs.replace(ended[0], areas=areas[: len(areas) // 2]),)
        else:
            ended = ended[: len(ended) // 2]
        lineage = msgspec.structs.replace(lineage, ended=ended)
