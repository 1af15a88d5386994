"""What delivery needs of a format."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Protocol

from jma_notifier.letters import Letter, StatusLetter
from jmacore.alerts import Alert


class Form(Protocol):
    gathers: bool
    """Letters that come together are one message, so it is worth a short wait for them."""

    def gist(self, alert: Alert) -> object:
        """An update that leaves this as it was is not sent."""

    def next_messages(self, letters: Iterable[Letter]) -> list[list[Letter]]:
        """Of these, which are in order, the ones to send now and side by side."""

    def of_alerts(self, letters: Sequence[Letter]) -> bytes: ...

    def of_status(self, letter: StatusLetter) -> bytes: ...

    def of_test(self, now: datetime) -> bytes: ...
