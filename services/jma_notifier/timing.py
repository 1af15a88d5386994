"""How long the notifier waits, in seconds."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Timing:
    timeout: float = 10
    """For an endpoint's answer, from the start of the try."""
    first_retry: float = 1
    longest_retry: float = 60
    longest_urgent_retry: float = 5
    doubt_after: float = 10
    """A doubt that passes sooner, as when a service restarts, is not told."""
    start_grace: float = 120
    """For the sources' first word, which comes only after their backfill."""
    lease: float = 6
    """A replica that has not renewed its lease for this long is replaced."""
