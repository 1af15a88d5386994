"""One webhook, as its operator has set it up."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property

import httpx

from jmacore.alerts import AlertSelection


@dataclass(frozen=True, kw_only=True)
class Webhook:
    name: str
    """What it was told is remembered under this."""
    url: httpx.URL = field(repr=False)
    secrets: tuple[bytes, ...] = field(repr=False)
    selection: AlertSelection
    format: str = "json"
    lang: str = "ja"

    @property
    def origin(self) -> str:
        """All of the URL that may be shown: the rest can be a secret."""
        return f"{self.url.scheme}://{self.url.netloc.decode()}"

    @cached_property
    def address(self) -> str:
        """Changes with the endpoint, and gives nothing of it away."""
        return digest(self.name, str(self.url), self.format)


def digest(*parts: str) -> str:
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:32]
