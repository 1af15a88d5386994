"""`jmabus api`."""

import click

from jma_api.service import Api, ApiSettings
from jma_cli.cap_sender import cap_sender_option
from jma_cli.options import POSITIVE, group, listed, setting
from jma_cli.serving import serve
from jma_cli.settings import Listen, bus_options, http_options, log_options
from jma_runtime.bus import BusSettings


def _api_settings(
    stale_after: float | None,
    origins: tuple[str, ...],
    tile_url: str | None,
    cap_sender: str | None,
) -> ApiSettings:
    return ApiSettings(
        stale_after=stale_after, cors_origins=origins, tile_url=tile_url, cap_sender=cap_sender
    )


api_options = group(
    "api_settings",
    _api_settings,
    setting(
        "--stale-after",
        type=POSITIVE,
        help="Seconds that a lane may be behind before its views are stale. Without it: 9 for "
        "early warnings, tsunamis and quakes, else 30.",
    ),
    listed("--cors-origins", "origins", help="Origins whose pages may call the API, or *."),
    setting("--tile-url", help="Map tiles for the board, as a URL with {z}, {x} and {y}."),
    cap_sender_option("jmabus-<the store's id>"),
)


@click.command()
@bus_options
@http_options(8080)
@api_options
@log_options("info")
def api(settings: BusSettings, listen: Listen, api_settings: ApiSettings) -> None:
    """Serve the views, their changes and the board."""
    serve("api", settings, listen, lambda bus: [Api(bus, api_settings)])
