"""The board: its page at /, and its files under /board/."""

import gzip
import hashlib
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import msgspec
from fastapi import Request, Response

from jma_api.context import Replica
from jma_api.routing import TypedRouter
from jma_runtime.serving.problems import Problem
from jmacore.alerts import Severity
from jmacore.geography import MUNICIPALITIES, PREFECTURES
from jmacore.marine.sea_areas import HIGH_SEAS, SEA_AREA_NAMES
from jmacore.places import PLACES, VOLCANOES, english_name, english_names, places_of

router = TypedRouter("board")

_FOLDER = Path(__file__).parent.parent / "board"
# Not from `mimetypes`, whose answers depend on the host: a browser refuses a mistyped module.
_MEDIA_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}
_ORIGIN = re.compile(r"https?://(\*\.)?[a-z0-9.-]+(:\d+)?", re.IGNORECASE)


@router.get("/", include_in_schema=False)
async def page(request: Request, replica: Replica) -> Response:
    return _answer(request, replica, "index.html", _files()["index.html"])


@router.get("/board/settings.json", include_in_schema=False)
async def settings(request: Request, replica: Replica) -> Response:
    body = {
        "tile_url": replica.settings.tile_url,
        "severities": sorted(Severity, key=lambda each: -each.rank),
        "prefectures": list(PREFECTURES.values()),
        "quake_regions": {
            place.quake_region: place.prefecture
            for place in MUNICIPALITIES.values()
            if place.quake_region
        },
    }
    return _answer(request, replica, "settings.json", msgspec.json.encode(body))


@router.get("/board/{name:path}", include_in_schema=False)
async def file(request: Request, replica: Replica, name: str) -> Response:
    if name == "index.html" or name not in _files():
        raise Problem(404, "The board has no such file.")
    return _answer(request, replica, name, _files()[name])


def content_security_policy(tile_url: str | None) -> str:
    """Only our own files, and images from the tile server if there is one."""
    images = "'self'"
    if tile_url:
        # Leaflet abandons a tile by pointing it at a data: URL.
        images += " data:"
        url = urlsplit(tile_url)
        origin = f"{url.scheme or 'https'}://{url.netloc.replace('{s}', '*')}"
        if _ORIGIN.fullmatch(origin):
            images += f" {origin}"
    return (
        f"default-src 'none'; script-src 'self'; style-src 'self'; img-src {images}; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
    )


@cache
def _files() -> dict[str, bytes]:
    """Every file that may be asked for, so that no request's path reaches the disk."""
    paths = {
        path.relative_to(_FOLDER).as_posix(): path
        for path in _FOLDER.rglob("*")
        if path.suffix in _MEDIA_TYPES
    }
    if (leaflet := find_spec("xstatic.pkg.leaflet")) and leaflet.origin:
        data = Path(leaflet.origin).with_name("data")
        paths |= {f"leaflet/{name}": data / name for name in ("leaflet.js", "leaflet.css")}
    files = {name: path.read_bytes() for name, path in paths.items()}
    return files | {"gazetteer.json": msgspec.json.encode(_gazetteer())}


def _gazetteer() -> dict[str, Any]:
    """Names and points by code, so that the board never takes a code apart."""
    return {
        "municipalities": {
            code: [town.name, english_name("municipality", code), town.prefecture]
            for code, town in MUNICIPALITIES.items()
        },
        "points": {
            code: [round(place.point.latitude, 3), round(place.point.longitude, 3)]
            for code, place in PLACES.items()
        },
        "parts": {
            code: [place.code for place in places_of(code)]
            for code in MUNICIPALITIES
            if code not in PLACES
        },
        "forecast_areas": {place.forecast_area: place.prefecture for place in PLACES.values()},
        "volcanoes": {code: volcano.name for code, volcano in VOLCANOES.items()},
        "seas": SEA_AREA_NAMES | {HIGH_SEAS.code: HIGH_SEAS.name},
        "english": {
            kind: english_names(kind)
            for kind in ("weather", "coast", "region", "epicenter", "river", "volcano", "sea")
        },
    }


@cache
def _gzipped(body: bytes) -> bytes:
    return gzip.compress(body, compresslevel=6, mtime=0)


def _answer(request: Request, replica: Replica, name: str, body: bytes) -> Response:
    packed = "gzip" in request.headers.get("accept-encoding", "")
    body = _gzipped(body) if packed else body
    headers = {
        "Cache-Control": "no-cache",
        "Content-Security-Policy": content_security_policy(replica.settings.tile_url),
        "ETag": f'"{hashlib.blake2b(body, digest_size=12).hexdigest()}"',
        "Referrer-Policy": "strict-origin",
        "Vary": "Accept-Encoding",
        "X-Content-Type-Options": "nosniff",
    }
    if headers["ETag"] in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    if packed:
        headers["Content-Encoding"] = "gzip"
    return Response(body, media_type=_MEDIA_TYPES[Path(name).suffix], headers=headers)
