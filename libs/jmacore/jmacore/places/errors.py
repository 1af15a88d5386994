"""Why some text gives no place."""

from collections.abc import Sequence

from jmacore.errors import JmaError
from jmacore.places.place import Place


class PlaceError(JmaError, ValueError):
    """The text names no one place. The message says what to give instead."""


class UnknownPlaceError(PlaceError):
    """No municipality has this name or code."""


class AmbiguousPlaceError(PlaceError):
    """Several municipalities have this name."""

    def __init__(self, message: str, choices: Sequence[Place] = ()) -> None:
        super().__init__(message)
        self.choices = list(choices)


class OffShoreError(PlaceError):
    """The point is too far from any municipality."""


class SwappedPointError(PlaceError):
    """The point has its longitude first."""


class PointsUnavailableError(PlaceError):
    """The boundaries, which are the extra `jmacore[points]`, are not installed."""
