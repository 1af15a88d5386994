"""dmdata's JSON: the fields that are used, and no others."""

import base64
from datetime import datetime

import msgspec

from jmacore.errors import NotATelegramError


class Wire(msgspec.Struct, rename="camel"):
    pass


class Head(Wire):
    type: str | None = None
    test: bool | None = None


class Frame(Wire):
    """Any message on the socket."""

    type: str
    ping_id: str | int | None = None
    classifications: list[str] | None = None
    classification: str | None = None
    code: int | None = None
    close: bool | None = None
    id: str | int | None = None
    head: Head = msgspec.field(default_factory=Head)
    format: str | None = None
    encoding: str | None = None
    body: str | None = None

    def content(self) -> bytes:
        """Still packed: the intake undoes gzip and zip, within its limits."""
        if self.encoding != "base64":
            return (self.body or "").encode()
        try:
            return base64.b64decode(self.body or "")
        except ValueError:
            raise NotATelegramError("its base64 is damaged") from None


class Endpoint(Wire):
    url: str


class Ticket(Wire):
    websocket: Endpoint


class OpenSocket(Wire):
    id: str | int
    app_name: str | None = None


class OpenSockets(Wire):
    items: list[OpenSocket]


class Listed(Wire):
    id: str | int
    head: Head
    received_time: datetime
    url: str = ""
    format: str | None = None


class Listing(Wire):
    items: list[Listed]
    next_token: str | None = None


def is_xml(form: str | None) -> bool:
    """The other forms are JMA's character and binary bulletins, which are not carried."""
    return form in ("xml", None)
