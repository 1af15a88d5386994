"""Commands and services in the test's own process, which spares an interpreter's start."""

import asyncio
import json
import logging

from click.testing import CliRunner

from jma_cli.main import main
from jma_decoder.service import Decoder
from jma_projector.service import Projector
from tests.support.pipeline import hosted


async def command(nats_url, *arguments, status=0):
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    try:
        result = await asyncio.to_thread(
            CliRunner().invoke,
            main,
            list(map(str, arguments)),
            env={"JMABUS_NATS_URL": nats_url},
            catch_exceptions=False,
        )
    finally:
        root.handlers, root.level = handlers, level
    assert result.exit_code == status, result.stderr
    return result


def lines(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


async def overhear(bus, subject):
    """The list of what a plain subscriber hears, which includes what JetStream drops."""
    heard = []

    async def hear(message):
        heard.append(message)

    await bus.nats.subscribe(subject, cb=hear)
    await bus.nats.flush()
    return heard


def stages(nats_url, domains, *, clock="telegram", more=lambda bus: []):
    """Like `pipeline`, less the API, which is most of its cost."""

    def build(bus):
        return [Decoder(bus, domains), Projector(bus, domains), *more(bus)]

    return hosted(nats_url, build, clock=clock, domains=domains)
