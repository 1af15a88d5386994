"""The `json` format: one message for each change, for a program."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import islice

import msgspec

from jma_notifier.letters import Letter, StatusLetter
from jma_notifier.webhook import Webhook
from jma_render.marks import CREDIT
from jmacore.alerts import Alert, AlertName
from jmacore.places import PLACES

_SIDE_BY_SIDE = 4


class JsonForm:
    gathers = False

    def __init__(self, webhook: Webhook) -> None:
        self._webhook = webhook

    def gist(self, alert: Alert) -> object:
        return alert

    def next_messages(self, letters: Iterable[Letter]) -> list[list[Letter]]:
        """An ending never overtakes the alert that replaces it."""
        first = list(islice(letters, _SIDE_BY_SIDE))
        return [[each] for each in first if each.change.ended == first[0].change.ended]

    def of_alerts(self, letters: Sequence[Letter]) -> bytes:
        (letter,) = letters
        change, cause = letter.change, letter.cause
        telegram = {"id": cause.telegram_id, "code": cause.code, "sent_at": cause.sent_at}
        return self._body(
            f"alert.{change.action}",
            letter.timestamp,
            _mode(cause.is_replay),
            action=change.action,
            alert=change.alert,
            places=change.alert.places,
            ended=change.ended,
            telegram=telegram if cause.telegram_id else None,
            credit=CREDIT,
        )

    def of_status(self, letter: StatusLetter) -> bytes:
        return self._body(
            "status.stale" if letter.doubt.is_open else "status.fresh",
            letter.timestamp,
            _mode(letter.is_replay),
            stale=letter.doubt.stale,
            as_of=letter.as_of,
            missing=letter.missing,
            gaps=letter.gaps,
            places=self._places(),
        )

    def of_test(self, now: datetime) -> bytes:
        return self._body("test", now, "test", places=self._places())

    def _places(self) -> list[dict[str, object]]:
        places = (PLACES[code] for code in sorted(self._webhook.selection.places))
        return [{"code": p.code, "name": AlertName(p.name.ja, p.name.en)} for p in places]

    def _body(self, type: str, timestamp: datetime, mode: str, **data: object) -> bytes:
        data |= {"mode": mode, "webhook": self._webhook.name}
        return msgspec.json.encode({"type": type, "timestamp": timestamp, "data": data})


def _mode(is_replay: bool) -> str:
    return "replay" if is_replay else "live"
