"""What a source says of its own health, on `jma.heartbeat.<source>`."""

from datetime import datetime

from jmacore.model import Model


class Coverage(Model):
    """How well a source carries one domain."""

    as_of: datetime | None
    """The source had handed over all that it knew of at this time; null for never."""
    fresh: bool
    """False when the source is failing, behind, or has been silent for too long."""
    since: datetime | None = None
    """From this time to `as_of` the source has missed nothing; null when it cannot say."""


class Heartbeat(Model, kw_only=True):
    """What a source says of its own health."""

    source: str
    instance: str
    """Tells the replicas of one source apart."""
    sent_at: datetime
    interval_seconds: float
    """The time to the next heartbeat. A source that misses three counts as stopped."""
    healthy: bool
    """The source reports no fault. See `domains` for whether it is up to date."""
    detail: str | None
    """What is wrong, when something is."""
    domains: dict[str, Coverage]
    """The domains that the source carries."""
