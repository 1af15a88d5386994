"""What an operator may set for dmdata."""

import socket
from dataclasses import dataclass, field

from jma_receiver.fetching import check_base_url
from jma_runtime.backoff import backoff

DMDATA_URL = "https://api.dmdata.jp/v2"
DEFAULT_CLASSIFICATIONS = (
    "telegram.earthquake",
    "telegram.volcano",
    "telegram.weather",
    "eew.forecast",
    "eew.warning",
)
"""Not the sea warnings' `telegram.scheduled`: one outside the contract gets the whole refused."""


@dataclass(frozen=True, kw_only=True)
class DmdataSettings:
    key: str = field(repr=False)
    url: str
    """No default, so that none is reached unasked."""
    classifications: tuple[str, ...] = DEFAULT_CLASSIFICATIONS
    regions: tuple[str, ...] = ()
    """A socket for each: `tokyo`, `osaka` or a host. With none, one socket, where dmdata says."""
    name: str = field(default_factory=socket.gethostname)
    """Tells this machine's sockets from other replicas'."""
    tests: bool = False
    backfill_hours: float = 24
    """How far a store's first start looks back."""
    silence_seconds: float = 120
    retry_seconds: float = 1
    timeout: float = 10
    give_up_seconds: float = 1800
    rate: float = 1.5
    """Backfill requests a second. dmdata asks for under 2."""
    bodies_per_window: int = 45
    """dmdata allows 50 in 5 minutes."""
    window_seconds: float = 300

    def __post_init__(self) -> None:
        check_base_url(self.url)

    @property
    def cursor_seconds(self) -> float:
        """How often the store is told how far the sockets have got."""
        return min(10, self.silence_seconds / 8)

    def wait_after_refusal(self, refusals: int) -> float:
        """Minutes: a change to a key's rights takes five to apply."""
        return backoff(refusals, 60 * self.retry_seconds, 300 * self.retry_seconds)
