"""The `slack` format: a sentence that a person can act on, with many sites in one message."""

import html
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

import msgspec

from jma_notifier.letters import Letter, StatusLetter
from jma_notifier.webhook import Webhook
from jma_render.alert_lines import AlertLines
from jma_render.marks import CREDIT
from jma_render.terminal import one_line
from jmacore.alerts import Alert
from jmacore.geography import PREFECTURES
from jmacore.jst import JST
from jmacore.places import PLACES
from jmacore.state import Action

_MOST_SENTENCES = 12
_MOST_SITES = 60
_MOST_OTHER_NAMES = 8
_LONGEST_QUOTE = 200
# Other chats take Slack's format, and find mentions and links in plain text.
_DISARMED = {"@": "＠", "://": "：//", "](": "]（", "www.": "www．"}
# Each phrase in Japanese, then English.
_WORDS = {
    "issued": ("【発表】{where}: {name}", "{name} is in force for {where}"),
    "raised": ("【引上げ】{where}: {name}", "Raised to {name} for {where}"),
    "lowered": ("【引下げ】{where}: {name}", "Lowered to {name} for {where}"),
    "updated": ("【更新】{where}: {name}", "{name} is updated for {where}"),
    "lifted": ("【解除】{where}: {name}", "{name} is lifted for {where}"),
    "canceled": ("【取消】{where}: {name}", "{name} is withdrawn for {where}"),
    "expired": ("【期限切れ】{where}: {name}", "{name} has lapsed for {where}"),
    "no-all-clear": ("解除ではありません", "This is no all-clear"),
    "unfollowed": (
        "通知の条件から外れたため、以後はお知らせしません。解除ではありません",
        "This is no all-clear: it is now outside this channel's filters, and no more will be said",
    ),
    "stale": (
        "【情報の途絶】{where}: 気象庁の情報が届いていないか、遅れています",
        "JMA's information for {where} has stopped or is late",
    ),
    "gap": (
        "【情報の欠落】{where}: 気象庁の情報の一部を確認できていません（{views}）",
        "Some of JMA's information for {where} is missing ({views})",
    ),
    "check": (
        "通知がなくても安全とは限りません。気象庁のサイトで確認してください",
        "Silence here is no all-clear: check JMA's own site",
    ),
    "as-of": ("最終確認 {time}", "Last up to date at {time}"),
    "fresh": (
        "【復旧】{where}: 気象庁の情報は最新です",
        "JMA's information for {where} is up to date again",
    ),
    "test": (
        "【テスト】これは jmabus の試験送信で、警報ではありません。対象: {where}",
        "[TEST] This is a test from jmabus, and no warning. This channel is told of {where}",
    ),
    "replay": ("【再生】過去の電文の再生です", "[REPLAY] These are past telegrams, played again"),
    "japan": ("全国", "Japan"),
    "anywhere": ("地域不明", "an area that is not known"),
    "more": ("ほか{count}", "{count} more"),
    "aside": ("（{text}）", " ({text})"),
    "time": ("{at.month}月{at.day}日 {at:%H:%M}", "{at:%Y-%m-%d %H:%M} JST"),
    "comma": ("、", ", "),
    "stop": ("。", ". "),
    "credit": (CREDIT, f"Source: Japan Meteorological Agency ({CREDIT})"),
}


class SlackForm:
    gathers = True

    def __init__(self, webhook: Webhook) -> None:
        self._selection = webhook.selection
        self._english = webhook.lang == "en"
        self._lines = AlertLines(english=self._english, color=False)

    def gist(self, alert: Alert) -> object:
        """Not each new estimate of a magnitude or an arrival, which would bury the channel."""
        facts = (alert.level, alert.intensity, alert.height, alert.instruction)
        return alert.name, alert.severity, tuple(self._where(alert)), facts

    def next_messages(self, letters: Iterable[Letter]) -> list[list[Letter]]:
        groups = list(self._grouped(letters).values())[:_MOST_SENTENCES]
        message = [letter for group in groups for letter in group]
        # A replay's banner must never stand over a real warning.
        return [[each for each in message if each.cause.is_replay == message[0].cause.is_replay]]

    def of_alerts(self, letters: Sequence[Letter]) -> bytes:
        sentences = map(self._sentence, self._grouped(letters).values())
        return self._body([*sentences, self._say("credit")], letters[0].cause.is_replay)

    def of_status(self, letter: StatusLetter) -> bytes:
        doubt, where = letter.doubt, self._followed()
        if not doubt.is_open:
            parts = [self._say("fresh", where=where)]
        else:
            word, views = "stale" if doubt.stale else "gap", self._joined(doubt.views)
            parts = [self._say(word, where=where, views=views), self._say("check")]
        if doubt.stale and letter.as_of:
            parts.append(self._say("as-of", time=self._time(letter.as_of)))
        return self._body([self._say("stop").join(parts)], letter.is_replay)

    def of_test(self, now: datetime) -> bytes:
        return self._body([self._say("test", where=self._followed())], is_replay=False)

    def _grouped(self, letters: Iterable[Letter]) -> dict[object, list[Letter]]:
        """Those that differ only in their places are one sentence."""
        groups: dict[object, list[Letter]] = {}
        for letter in letters:
            change, alert = letter.change, letter.change.alert
            key = (change.action, change.ended, alert.name, alert.instruction, self._details(alert))
            groups.setdefault(key, []).append(letter)
        return groups

    def _sentence(self, letters: Sequence[Letter]) -> str:
        change, alert = letters[0].change, letters[0].change.alert
        names = [name for each in letters for name in self._where(each.change.alert)]
        where = self._joined(names, _MOST_SITES if alert.places else _MOST_OTHER_NAMES)
        name = alert.name.ja
        if self._english and alert.name.en != name:
            name = alert.name.en + self._say("aside", text=name)
        action = change.action if change.action in _WORDS else Action.UPDATED
        parts = [self._say(action, where=where, name=name)]
        if details := self._details(alert):
            parts[0] += self._say("aside", text=details)
        if action in (Action.CANCELED, Action.EXPIRED):
            parts.append(self._say("no-all-clear"))
        elif change.ended and action is not Action.LIFTED:
            parts.append(self._say("unfollowed"))
        elif alert.instruction and not change.ended:
            parts.append(alert.instruction[:_LONGEST_QUOTE].rstrip("。"))
        parts.append(self._time(max(map(_time_of, letters))))
        return self._say("stop").join(parts)

    def _where(self, alert: Alert) -> list[str]:
        """The sites that were asked about, and the prefectures' towns or JMA's areas after them."""
        names = [self._lines.place(place, alert) for place in alert.places]
        if self._selection.prefectures or not names:
            asked = {place.code for place in alert.places}
            codes = (code for zone in alert.zones for code in zone.municipalities)
            names += self._towns(code for code in codes if code not in asked)
        return names or [area.name for area in alert.areas if area.name] or [self._say("anywhere")]

    def _followed(self) -> str:
        prefectures = (PREFECTURES[code] for code in sorted(self._selection.prefectures))
        names = [each.english if self._english else each.name for each in prefectures]
        names += self._towns(sorted(self._selection.places))
        return self._joined(names) or self._say("japan")

    def _towns(self, codes: Iterable[str]) -> Iterator[str]:
        for place in filter(None, map(PLACES.get, codes)):
            yield place.name.en if self._english else place.name.ja

    def _details(self, alert: Alert) -> str:
        return self._joined(filter(None, self._lines.details(alert)))

    def _joined(self, names: Iterable[str], most: int = _MOST_OTHER_NAMES) -> str:
        shown = list(dict.fromkeys(names))
        if len(shown) > most:
            shown[most:] = [self._say("more", count=len(shown) - most)]
        return self._say("comma").join(shown)

    def _time(self, at: datetime) -> str:
        return self._say("time", at=at.astimezone(JST))

    def _say(self, word: str, **values: object) -> str:
        return _WORDS[word][self._english].format(**values)

    def _body(self, lines: list[str], is_replay: bool) -> bytes:
        banner = [self._say("replay")] if is_replay else []
        text = "\n".join(map(_plain, [*banner, *lines]))
        inert = dict.fromkeys(("mrkdwn", "link_names", "unfurl_links", "unfurl_media"), False)
        return msgspec.json.encode({"text": text, "parse": "none", **inert})


def _time_of(letter: Letter) -> datetime:
    alert, lapsed = letter.change.alert, letter.change.action is Action.EXPIRED
    ended_at = alert.expires_at if lapsed and not letter.cause.sent_at else None
    return ended_at or letter.cause.sent_at or alert.time or letter.timestamp


def _plain(line: str) -> str:
    for live, harmless in _DISARMED.items():
        line = line.replace(live, harmless)
    return html.escape(one_line(line), quote=False)
