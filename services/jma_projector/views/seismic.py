"""What the views of quakes, early warnings and tsunamis share."""

from jmacore.quake.base import SeismicEvent
from jmacore.state import Action
from jmacore.telegram import InfoType


def is_token(text: str) -> bool:
    return text.isascii() and text.isalnum() and len(text) <= 64


def quake_key(event: SeismicEvent) -> str | None:
    """The event id. A report without one stands alone, and a cancel without one is void."""
    if event.key and is_token(event.key):
        return event.key
    return None if event.telegram.info_type is InfoType.CANCEL else event.telegram.id


def direction(before: int | None, after: int | None) -> Action:
    """How a rank has moved; None is one that is not known."""
    if before is None or after is None or before == after:
        return Action.UPDATED
    return Action.RAISED if after > before else Action.LOWERED
