"""Alerts in words: a table of those in force, and a line for each change."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from jma_render.severity import style_of
from jma_render.terminal import DRILL_STYLE, one_line, pad, paint, width
from jmacore.alerts import Alert, AlertChange, AlertHeight, AlertPlace, Reach
from jmacore.jst import JST
from jmacore.places import PLACES, AreaKind, english_name

_NAMES_SHOWN = 4
_ACTION_COLUMNS = 8
_AREA_KINDS: dict[str, AreaKind] = {
    "tsunami": "coast",
    "rivers": "river",
    "volcanoes": "volcano",
    "marine": "sea",
    "quakes": "epicenter",
}
# Each phrase in Japanese, then English.
_WORDS = {
    "issued": ("発表", "issued"),
    "raised": ("引上げ", "raised"),
    "lowered": ("引下げ", "lowered"),
    "updated": ("更新", "updated"),
    "lifted": ("解除", "lifted"),
    "canceled": ("取消", "canceled"),
    "expired": ("期限切れ", "expired"),
    "filtered": ("以後は条件外", "no longer followed"),
    "possible": ("（可能性）", " (possible)"),
    "more": ("ほか{}", "{} more"),
    "height": ("予想 {}", "forecast {}"),
    "observed": ("観測 {}", "observed {}"),
    "arrival": ("到達予想 {}", "arriving {}"),
    "imminent": ("ただちに来襲", "arrival imminent"),
    "presumed": ("到達と推測", "thought to have arrived"),
    "arrived": ("到達と推測", "thought to have arrived"),
    "confirmed": ("到達を確認", "has arrived"),
    "intensity": ("予想震度 {}", "expected intensity {}"),
    "level": ("レベル{}", "level {}"),
    "until": ("{} まで", "until {}"),
    "clear": ("発表中の警報等はありません。", "Nothing is in force."),
    "unsure": (
        "把握している警報等はありませんが、安全とは限りません。",
        "Nothing is known to be in force. This is no all-clear.",
    ),
    "stale": ("情報が古いおそれがあります。", "STALE: a source or the bus is silent or behind."),
    "fresh": ("情報は最新です。", "Up to date."),
    "missing": ("未確認: {}", "Cannot speak for: {}"),
    "replay": (" 再生: 実際の警報ではありません ", " REPLAY: these are not real warnings "),
}
_HEIGHT_WORDS = {"巨大": "huge", "高い": "high", "微弱": "slight", "観測中": "under observation"}
_BOUNDS = {"above": "over ", "at-least": "at least ", "below": "under "}


@dataclass(frozen=True)
class AlertLines:
    english: bool
    color: bool

    def table(self, alerts: Sequence[Alert], *, sure: bool) -> Iterator[str]:
        if not alerts:
            yield self._say("clear" if sure else "unsure")
        rows = [self._cells(alert) for alert in alerts]
        widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
        for alert, row in zip(alerts, rows, strict=True):
            yield self._line(alert, list(map(pad, row, widths)))

    def change(self, change: AlertChange, at: datetime) -> str:
        action = self._say(change.action if change.action in _WORDS else "updated")
        stands = change.action not in ("lifted", "canceled", "expired")
        line = self._line(change.alert, self._cells(change.alert), painted=stands)
        note = f"  [{self._say('filtered')}]" if change.ended and stands else ""
        time = paint(f"{at.astimezone(JST):%H:%M:%S}", "dim", self.color)
        return f"{time}  {pad(action, _ACTION_COLUMNS)}  {line}{note}"

    def doubts(self, stale: bool, missing: Sequence[str]) -> Iterator[str]:
        if stale:
            yield paint(self._say("stale"), "bold reverse", self.color)
        if missing:
            yield self._say("missing", self._some(list(missing), 3 * _NAMES_SHOWN, ", "))

    def no_doubt(self) -> str:
        return self._say("fresh")

    def replay_banner(self) -> str:
        return paint(self._say("replay"), DRILL_STYLE, self.color).strip()

    def _line(self, alert: Alert, cells: list[str], *, painted: bool = True) -> str:
        severity = paint(cells[0], style_of(alert.severity) if painted else None, self.color)
        return "  ".join([severity, *cells[1:]]).rstrip()

    def _cells(self, alert: Alert) -> list[str]:
        name = alert.name.en if self.english else alert.name.ja
        details = ", ".join(filter(None, self.details(alert)))
        return [one_line(cell) for cell in (alert.severity, name, self._where(alert), details)]

    def _where(self, alert: Alert) -> str:
        names = [self.place(place, alert) for place in alert.places]
        towns = (PLACES.get(code) for zone in alert.zones for code in zone.municipalities)
        names = names or [t.name.en if self.english else t.name.ja for t in towns if t]
        return self._some(names, _NAMES_SHOWN, ", " if self.english else "、")

    def place(self, place: AlertPlace, alert: Alert) -> str:
        name = place.name.en if self.english else place.name.ja
        if place.intensity and place.intensity != alert.intensity:
            name += f" {self._intensity(place.intensity)}"
        elif place.severity is not alert.severity:
            name += f" {place.severity}"
        return name + (self._say("possible") if place.reach is Reach.POSSIBLE else "")

    def details(self, alert: Alert) -> Iterator[str | None]:
        kind = _AREA_KINDS.get(alert.view)
        if alert.areas and (kind or not alert.zones):
            area = alert.areas[0]
            yield (self.english and kind and english_name(kind, area.code)) or area.name
        yield None if alert.magnitude is None else f"M{alert.magnitude}"
        if alert.hazard == "quake" and alert.time:
            yield _clock(alert.time)
        if alert.hazard == "eew" and alert.intensity:
            yield self._say("intensity", self._intensity(alert.intensity))
        if alert.hazard == "volcano" and alert.level:
            yield self._say("level", alert.level)
        for word, height in (("height", alert.height), ("observed", alert.observed_height)):
            yield self._say(word, self._height(height)) if height else None
        if arrival := alert.arrival:
            if arrival.status in _WORDS:
                yield self._say(arrival.status)
            elif arrival.time:
                seconds = "%H:%M:%S" if alert.hazard == "eew" else "%H:%M"
                yield self._say("arrival", f"{arrival.time.astimezone(JST):{seconds}}")
        if alert.expires_at and alert.hazard not in ("quake", "eew"):
            yield self._say("until", _clock(alert.expires_at))

    def _height(self, height: AlertHeight) -> str:
        if height.meters is not None and (self.english or not height.text):
            return f"{_BOUNDS.get(height.bound or '', '')}{height.meters:g} m"
        text = height.text or ""
        return _HEIGHT_WORDS.get(text, text) if self.english else text

    def _intensity(self, intensity: str) -> str:
        if intensity == "presumed-5-or-more":
            return "5- or more, presumed" if self.english else "5弱以上と推定"
        return intensity if self.english else intensity.replace("-", "弱").replace("+", "強")

    def _some(self, names: list[str], most: int, joint: str) -> str:
        more = [self._say("more", len(names) - most)] if len(names) > most else []
        return joint.join([*names[:most], *more])

    def _say(self, word: str, *values: object) -> str:
        return _WORDS[word][self.english].format(*values)


def _clock(time: datetime) -> str:
    return f"{time.astimezone(JST):%m-%d %H:%M} JST"
