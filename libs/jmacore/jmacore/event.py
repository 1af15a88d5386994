"""What every event has."""

from typing import TypedDict

from jmacore.elements.headline import Highlight
from jmacore.model import Model
from jmacore.problems import Problem
from jmacore.telegram import InfoType, Telegram


class Event(Model, tag_field="type", kw_only=True):
    """One telegram, decoded. Each subclass is tagged `<domain>.<kind>`."""

    telegram: Telegram
    headline: str | None
    """The telegram's summary, in JMA's words."""
    highlights: list[Highlight]
    """The headline's own short list of kinds and areas. It may omit what the body has."""
    problems: list[Problem]
    """What could not be read. Empty as a rule."""

    @property
    def type(self) -> str:
        return str(self.__struct_config__.tag)

    @property
    def domain(self) -> str:
        return self.type.partition(".")[0]

    @property
    def key(self) -> str | None:
        """What the event is about, as the last token of its subject; None gives `all`."""
        return None


class Envelope(TypedDict):
    """The fields of `Event`, as a decoder receives them: `MyEvent(**envelope, …)`."""

    telegram: Telegram
    headline: str | None
    highlights: list[Highlight]
    problems: list[Problem]


def has_content(envelope: Envelope) -> bool:
    """Whether the body must have its main elements, as that of a cancellation need not."""
    return envelope["telegram"].info_type is not InfoType.CANCEL
