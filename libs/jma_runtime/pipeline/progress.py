"""How far a lane has got."""

from dataclasses import dataclass

from nats.js import JetStreamContext
from nats.js.errors import NotFoundError

from jma_runtime.pipeline.lanes import Lane


@dataclass(frozen=True, slots=True)
class Progress:
    backlog: int
    done_through: int
    """Every message of the lane up to this sequence is acknowledged."""
    attended: bool
    """A worker is asking for messages, or holds one."""

    def has_passed(self, sequence: int) -> bool:
        return self.backlog == 0 or self.done_through >= sequence


async def read_progress(js: JetStreamContext, lane: Lane) -> Progress | None:
    """None until the lane's first worker has started."""
    try:
        info = await js.consumer_info(lane.stream, lane.consumer)
    except NotFoundError:
        return None
    return Progress(
        (info.num_pending or 0) + (info.num_ack_pending or 0),
        info.ack_floor.stream_seq if info.ack_floor else 0,
        bool(info.num_waiting or info.num_ack_pending),
    )
