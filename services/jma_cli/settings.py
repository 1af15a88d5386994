"""The settings that the commands on a bus share."""

import os
import socket
from collections.abc import Callable

import click

from jma_cli.options import PORT, POSITIVE, Decorator, group, setting
from jma_runtime.bus import BusSettings
from jma_runtime.serving.ports import listen
from jma_runtime.store.meta import Clock
from jma_runtime.store.streams import DEFAULT_RETENTION_DAYS, DEFAULT_SIZE_GB, Limits
from jma_runtime.telemetry import logs
from jmacore.bus.connection import DEFAULT_URL, Address

_FILE = click.Path(exists=True, dir_okay=False)
_CONNECTION = (
    setting("--nats-url", default=DEFAULT_URL, help="One server, or several with commas."),
    setting("--nats-user", help="Its password is JMABUS_NATS_PASSWORD."),
    setting("--nats-creds", type=_FILE, help="A NATS credentials file."),
    setting("--nats-ca", type=_FILE, help="The CA that signed the servers' certificates."),
    setting("--nats-inbox-prefix", help="The prefix of this user's reply subjects."),
    setting("--nats-wait", type=POSITIVE, default=3, help="Seconds to try for NATS at the start."),
)
_STORE = (
    setting(
        "--clock",
        type=click.Choice(["wall", "telegram"]),
        default="wall",
        help="`telegram` takes the newest telegram's time as now, and marks the store as a replay.",
    ),
    setting(
        "--store-gb",
        type=POSITIVE,
        help=f"The limit of all streams; {DEFAULT_SIZE_GB} at first, or under `up` half of the "
        "free disk if that is less.",
    ),
    setting(
        "--retention-days",
        type=click.FloatRange(min=0.01),
        help=f"How long telegrams, events and changes are kept; {DEFAULT_RETENTION_DAYS} at first.",
    ),
)
_REPLICAS = setting("--replicas", type=click.IntRange(1, 5), help="Of each stream; 1 at first.")


def _bus_settings(
    nats_url: str = DEFAULT_URL,
    nats_user: str | None = None,
    nats_creds: str | None = None,
    nats_ca: str | None = None,
    nats_inbox_prefix: str | None = None,
    nats_wait: float = 3,
    clock: Clock = "wall",
    store_gb: float | None = None,
    retention_days: float | None = None,
    replicas: int | None = None,
) -> BusSettings:
    address = Address(
        url=nats_url,
        user=nats_user,
        # No flag, since any user of the machine can read a command line.
        password=os.environ.get("JMABUS_NATS_PASSWORD") or None,
        credentials_file=nats_creds,
        ca_file=nats_ca,
        inbox_prefix=nats_inbox_prefix,
    )
    limits = Limits(size_gb=store_gb, retention_days=retention_days, replicas=replicas)
    return BusSettings(address=address, limits=limits, clock=clock, wait=nats_wait)


bus_options = group("settings", _bus_settings, *_CONNECTION, *_STORE, _REPLICAS)
connection_options = group("settings", _bus_settings, *_CONNECTION)
store_options = group("settings", _bus_settings, *_STORE)


def log_options(default: str) -> Decorator:
    def configure(log_level: str, log_format: str) -> None:
        logs.configure(log_level, log_format)

    levels = click.Choice(["debug", "info", "warning", "error"], case_sensitive=False)
    return group(
        "",
        configure,
        setting("--log-level", type=levels, default=default),
        setting("--log-format", type=click.Choice(["auto", "json", "text"]), default="auto"),
    )


Listen = Callable[[], socket.socket]


def http_options(default_port: int) -> Decorator:
    """Gives the command `listen`, which opens the port."""

    def prepare(http_host: str, http_port: int, http_fd: int | None) -> Listen:
        if http_fd is not None:
            return lambda: socket.socket(fileno=http_fd)
        return lambda: listen(http_host, http_port, "--http-port")

    return group(
        "listen",
        prepare,
        setting("--http-host", default="127.0.0.1"),
        setting("--http-port", type=PORT, default=default_port, help="0 takes any free port."),
        click.option("--http-fd", type=int, hidden=True),
    )
