"""Errors that callers are expected to handle."""


class JmaError(Exception):
    """Base of this library's errors. The message names the cause in one line."""


class NotATelegramError(JmaError, ValueError):
    """The bytes hold no readable JMA telegram."""


class LimitExceededError(NotATelegramError):
    """The bytes are past a limit that no real telegram comes near."""


class BusError(JmaError):
    """The bus cannot be reached, or refuses what was asked of it."""


class PositionError(JmaError):
    """The changes cannot be resumed from this position: read the view again."""
