"""A message as a stream holds it."""

from dataclasses import dataclass

from nats.aio.msg import Msg
from nats.js import JetStreamContext
from nats.js.errors import NotFoundError

from jmacore.headers import unpack_body

_NO_SUCH_MESSAGE = 10037


@dataclass(frozen=True, slots=True)
class Stored:
    subject: str
    sequence: int
    headers: dict[str, str]
    data: bytes
    """As on the wire, perhaps gzipped."""

    @property
    def body(self) -> bytes:
        return unpack_body(self.data, self.headers)

    @classmethod
    def of(cls, message: Msg) -> "Stored":
        return cls(
            message.subject, message.metadata.sequence.stream, message.headers or {}, message.data
        )


async def get_stored(js: JetStreamContext, stream: str, at: int | str) -> Stored | None:
    """The message at a sequence, or the last on a subject, as the stream's leader has it."""
    try:
        found = await (
            js.get_msg(stream, at) if isinstance(at, int) else js.get_msg(stream, subject=at)
        )
    except NotFoundError as error:
        if error.err_code == _NO_SUCH_MESSAGE:
            return None
        raise
    return Stored(found.subject or "", found.seq or 0, found.headers or {}, found.data or b"")
