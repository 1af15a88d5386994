"""What the views of quakes, early warnings and tsunamis share."""

from jma_projector.folding.doubt import is_in_doubt, is_void
from jmacore.problems import ProblemCode
from jmacore.quake.base import SeismicEvent


def is_token(text: str) -> bool:
    return text.isascii() and text.isalnum() and len(text) <= 64


def has_damaged_shaking(event: SeismicEvent) -> bool:
    """Whether an intensity that the telegram lacks, or gives as lower, may be a fault."""
    return is_in_doubt(event) or any(
        problem.code is ProblemCode.TOO_MANY
        or problem.path.startswith("Body/Intensity")
        or (problem.path.startswith("Body") and problem.path.count("/") < 2)
        for problem in event.problems
    )


def quake_key(event: SeismicEvent) -> str | None:
    """The event id. A report without one stands alone, and a doubtful cancel is void."""
    if is_void(event):
        return None
    if event.key and is_token(event.key):
        return event.key
    return event.telegram.id
