"""Creates the teams' consumers for them, and refuses all but pull consumers.

NATS lets whoever may create a consumer have its messages delivered to any subject of the stream's
account. So a team's request to create one is routed here, to jmabus.gate.<stream>.<consumer>.
The server's imports have settled by then that the name is the team's.
"""

import contextlib
import json
import logging
from typing import Any

import click
import msgspec
from nats.aio.msg import Msg

from jma_cli.serving import serve
from jma_cli.settings import Listen, bus_options, http_options, log_options
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.service import Service
from jmacore.bus.connection import PASSING_FAULTS

# What is allowed, and not what is forbidden: the server reads a field's name in any case.
_PULL_SETTINGS = {
    *("name", "durable_name", "description", "metadata"),
    *("deliver_policy", "opt_start_seq", "opt_start_time", "replay_policy", "pause_until"),
    *("filter_subject", "filter_subjects", "headers_only"),
    *("ack_policy", "ack_wait", "max_deliver", "backoff", "max_ack_pending"),
    *("max_waiting", "max_batch", "max_expires", "max_bytes"),
    *("priority_groups", "priority_policy", "priority_timeout"),
    *("inactive_threshold", "num_replicas", "mem_storage"),
}
_BAD_REQUEST = 10003
_REQUEST_SECONDS = 5

log = logging.getLogger("gate")


class Creation(msgspec.Struct, omit_defaults=True):
    stream_name: str
    config: dict[str, Any]
    action: str = ""


def checked(request: bytes, stream: str, consumer: str) -> bytes:
    """The request, written afresh from what is allowed. Raises ValueError with the reason."""
    asked = msgspec.json.decode(request, type=Creation)
    config = {name: value for name, value in asked.config.items() if value}
    if others := sorted(config.keys() - _PULL_SETTINGS):
        raise ValueError(f"only pull consumers are allowed: leave out {', '.join(others)}")
    names = [config.get(field, consumer) for field in ("name", "durable_name")]
    if asked.stream_name != stream or names != [consumer, consumer]:
        raise ValueError("the stream and the consumer must be those of the subject")
    return msgspec.json.encode(Creation(stream, {**config, "name": consumer}, asked.action))


class Gate(Service):
    name = "gate"

    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._listening = False

    async def is_ready(self) -> bool:
        return self._listening

    async def run(self) -> None:
        subscription = await self._bus.nats.subscribe("jmabus.gate.>", "gate", self._answer)
        self._listening = True
        await self._bus.stopping.wait()
        with contextlib.suppress(*PASSING_FAULTS):
            await subscription.drain()  # type: ignore[no-untyped-call]

    async def _answer(self, message: Msg) -> None:
        stream, consumer = message.subject.split(".")[2:4]
        # With no answer, the team's client times out and asks again.
        with contextlib.suppress(*PASSING_FAULTS):
            answer = await self._create(message.data, stream, consumer)
            if message.reply:
                await self._bus.nats.publish(message.reply, answer)

    async def _create(self, request: bytes, stream: str, consumer: str) -> bytes:
        try:
            allowed = checked(request, stream, consumer)
        except (ValueError, msgspec.DecodeError, RecursionError) as error:
            reason = str(error)[:300]
            log.warning("refused the consumer %s on %s: %s", consumer, stream, reason)
            refusal = {"code": 400, "err_code": _BAD_REQUEST, "description": reason}
            return json.dumps({"error": refusal}).encode()
        subject = f"$JS.API.CONSUMER.CREATE.{stream}.{consumer}"
        return (await self._bus.nats.request(subject, allowed, _REQUEST_SECONDS)).data


@click.command()
@bus_options
@http_options(0)
@log_options("info")
def gate(settings: BusSettings, listen: Listen) -> None:
    """Create the teams' consumers."""
    serve("gate", settings, listen, lambda bus: [Gate(bus)])


if __name__ == "__main__":
    gate()
