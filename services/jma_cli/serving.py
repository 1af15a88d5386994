"""Running services until a signal stops them."""

from collections.abc import Callable, Sequence

from jma_cli.running import run
from jma_cli.settings import Listen
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.serving.host import host, stop_on_signals
from jma_runtime.serving.service import Service


def serve(
    name: str, settings: BusSettings, listen: Listen, build: Callable[[Bus], Sequence[Service]]
) -> None:
    async def main() -> None:
        bus = Bus(settings, f"jmabus-{name}")
        stop_on_signals(bus)
        await host(bus, build(bus), listen())

    run(main())
