"""What an operator may set for dmdata."""

import socket
from dataclasses import dataclass, field

from jma_receiver.fetching import check_base_url

DMDATA_URL = "https://api.dmdata.jp/v2"
DOMAINS_BY_CLASSIFICATION = {
    "telegram.earthquake": ("quake", "tsunami"),
    "telegram.volcano": ("volcano",),
    "telegram.weather": ("weather", "typhoon", "marine"),
    "telegram.forecast": ("forecast",),
    "telegram.scheduled": ("forecast",),
    "telegram.observation": ("observation",),
    "telegram.lightning": (),
    "eew.forecast": ("eew",),
    "eew.warning": ("eew",),
    "eew.realtime": (),
}
DEFAULT_CLASSIFICATIONS = (
    "telegram.earthquake",
    "telegram.volcano",
    "telegram.weather",
    "eew.forecast",
    "eew.warning",
)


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
