"""What an operator may set for the feeds."""

from dataclasses import dataclass

from jma_receiver.fetching import check_base_url

JMA_FEED_URL = "https://www.data.jma.go.jp/developer/xml/feed/"


@dataclass(frozen=True, kw_only=True)
class FeedSettings:
    url: str
    """The folder that holds regular.xml and the others. No default, so none is reached unasked."""
    interval: float = 60
    rate: float = 5
    """Downloads a second: for eqvol, and again for the other three feeds together."""
    daily_gb: float = 4
    """JMA blocks an address at about 10."""
    quiet_seconds: float | None = None
    """A feed that is unchanged for this long is stale. None allows each its own longest lull."""
    give_up_seconds: float = 1800
    timeout: float = 10

    def __post_init__(self) -> None:
        check_base_url(self.url)

    def url_of(self, feed: str) -> str:
        return f"{self.url.rstrip('/')}/{feed}.xml"
