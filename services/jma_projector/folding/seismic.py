"""What the views of quakes, early warnings and tsunamis share."""

from jmacore.quake.base import SeismicEvent
from jmacore.telegram import InfoType


def is_token(text: str) -> bool:
    return text.isascii() and text.isalnum() and len(text) <= 64


def quake_key(event: SeismicEvent) -> str | None:
    """The event id. A report without one stands alone, and a cancel without one is void."""
    if event.key and is_token(event.key):
        return event.key
    return None if event.telegram.info_type is InfoType.CANCEL else event.telegram.id
