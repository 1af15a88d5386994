"""A key-value bucket, read from its leader and written by compare-and-set."""

from collections.abc import Mapping

from nats.js import JetStreamContext
from nats.js.api import Header
from nats.js.errors import APIError

from jma_runtime.store.reserve import naming_the_full_stream
from jmacore.bus.stored import Stored, get_stored

EXPECTED_SEQUENCE = Header.EXPECTED_LAST_SUBJECT_SEQUENCE.value
_WRONG_SEQUENCE = (10071, 10164)


class ConflictError(Exception):
    """Another writer got there first."""


async def publish_after(
    js: JetStreamContext, subject: str, data: bytes, headers: Mapping[str, str], after: int | None
) -> int:
    """Gives the message's sequence. `after` is that of the subject's last message, or 0."""
    expected = {} if after is None else {EXPECTED_SEQUENCE: str(after)}
    try:
        with naming_the_full_stream(subject):
            return (await js.publish(subject, data, headers={**headers, **expected} or None)).seq
    except APIError as error:
        if error.err_code in _WRONG_SEQUENCE:
            raise ConflictError(subject) from error
        raise


class Bucket:
    """nats-py's own class can neither set a value's headers nor read a key from the leader."""

    def __init__(self, js: JetStreamContext, name: str) -> None:
        self.stream = f"KV_{name}"
        self.prefix = f"$KV.{name}."
        self._js = js

    async def get(self, key: str) -> Stored | None:
        return await get_stored(self._js, self.stream, self.prefix + key)

    async def put(
        self,
        key: str,
        value: bytes,
        *,
        after: int | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> int:
        """With `after`, raises ConflictError unless the key is at that revision; 0 is absent."""
        return await publish_after(self._js, self.prefix + key, value, headers or {}, after)

    async def drop(self, key: str, revision: int) -> None:
        """Leaves no marker behind, and spares a value written since `revision`."""
        await self._js.purge_stream(self.stream, seq=revision + 1, subject=self.prefix + key)
