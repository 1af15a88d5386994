"""Whether a server's answer about a stream is up to date.

One that has lost its peers goes on answering, with the stream as it last knew it. Whatever is
judged by a stream's state must therefore be asked for here.
"""

import msgspec
import nats.errors
from nats.aio.client import Client as Nats
from nats.js import JetStreamContext
from nats.js.api import ClusterInfo, StreamInfo

STREAM_INFO = "$JS.API.STREAM.INFO."

_UNSEEN_NANOSECONDS = 2.5e9
"""A leader hears from each replica once a second."""
_NOT_FOUND = 404


class _Replica(msgspec.Struct):
    active: int = 0


class _Group(msgspec.Struct):
    name: str = ""
    leader: str = ""
    replicas: list[_Replica] = []

    @property
    def is_led(self) -> bool:
        seen = sum(each.active < _UNSEEN_NANOSECONDS for each in self.replicas)
        return bool(self.leader) and 2 * (seen + 1) > len(self.replicas) + 1


class _Error(msgspec.Struct):
    code: int = 0


class _Answer(msgspec.Struct):
    cluster: _Group = msgspec.field(default_factory=_Group)
    error: _Error | None = None


def is_sound(answer: bytes) -> bool:
    try:
        told = msgspec.json.decode(answer, type=_Answer)
    except msgspec.DecodeError:
        return False
    return told.error.code == _NOT_FOUND if told.error else told.cluster.is_led


async def current_info(
    js: JetStreamContext, stream: str, subjects: str | None = None
) -> StreamInfo:
    """An answer that may be out of date is a passing fault."""
    info = await js.stream_info(stream, subjects)
    told = info.cluster or ClusterInfo()
    replicas = [_Replica(each.active or 0) for each in told.replicas or ()]
    _refuse_if_late(_Group(told.name or "", told.leader or "", replicas))
    return info


async def current_answer(nats: Nats, stream: str, seconds: float) -> bytes:
    """The same as the server wrote it, which may be an error."""
    answer = (await nats.request(STREAM_INFO + stream, timeout=seconds)).data
    _refuse_if_late(msgspec.json.decode(answer, type=_Answer).cluster)
    return answer


def _refuse_if_late(group: _Group) -> None:
    if (group.name or group.replicas) and not group.is_led:
        raise nats.errors.TimeoutError
