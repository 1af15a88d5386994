"""How the board's files are served."""

import re
from pathlib import Path

import httpx
import pytest
from fastapi import FastAPI

import jma_api
from jma_api.service import Api, ApiSettings
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.serving.problems import answer_errors_as_problems
from jmacore.alerts import Severity
from jmacore.geography import WARNING_AREAS
from jmacore.trust import GapCause
from jmacore.views import VIEW_NAMES


async def get(path, tile_url=None, **headers):
    app = FastAPI()
    answer_errors_as_problems(app)
    Api(Bus(BusSettings()), ApiSettings(tile_url=tile_url)).mount(app)
    async with httpx.AsyncClient(
        transport=httpx.ASGITransport(app), base_url="http://board"
    ) as http:
        return await http.get(path, headers=headers)


async def policy(tile_url=None):
    header = (await get("/", tile_url)).headers["content-security-policy"]
    return dict(directive.split(" ", 1) for directive in header.split("; "))


async def test_the_page_credits_jma_and_all_that_it_names_is_served():
    page = (await get("/")).text
    assert "出典：気象庁" in page
    names = re.findall(r'(?:src|href)="([^#"][^"]*)"', page)
    assert "board/leaflet/leaflet.js" in names
    assert [name for name in names if (await get(name)).status_code != 200] == []


async def test_the_policy_allows_no_other_host_and_nothing_inline():
    assert set((await policy()).values()) == {"'self'", "'none'"}
    assert (await policy())["default-src"] == "'none'"


@pytest.mark.parametrize(
    ("tile_url", "images"),
    [
        ("https://tiles.example/{z}/{x}/{y}.png", "'self' data: https://tiles.example"),
        ("http://{s}.tiles.example:81/{z}/{x}/{y}", "'self' data: http://*.tiles.example:81"),
        ("/tiles/{z}/{x}/{y}.png", "'self' data:"),
        ("https://a.example; script-src */{z}/{x}/{y}", "'self' data:"),
    ],
)
async def test_a_tile_server_is_allowed_for_images_alone(tile_url, images):
    assert await policy(tile_url) == await policy() | {"img-src": images}
    assert (await get("/board/settings.json", tile_url)).json()["tile_url"] == tile_url


@pytest.mark.parametrize("name", ["nothing.js", "..%2Fservice.py", "data", "leaflet/images"])
async def test_only_the_boards_own_files_are_served(name):
    assert (await get(f"/board/{name}")).status_code == 404


async def test_an_unchanged_file_is_not_sent_again():
    first = await get("/board/main.js")
    assert first.headers["content-type"] == "text/javascript; charset=utf-8"
    again = await get("/board/main.js", **{"If-None-Match": first.headers["etag"]})
    assert (again.status_code, again.content) == (304, b"")


def test_no_script_turns_a_string_into_markup():
    scripts = list(Path(jma_api.__file__).with_name("board").rglob("*.js"))
    sink = re.compile(r"innerHTML|outerHTML|insertAdjacentHTML|document\.write|DOMParser")
    assert scripts
    assert [path.name for path in scripts if sink.search(path.read_text("utf-8"))] == []


async def test_the_gazetteer_has_a_name_and_a_point_for_every_place():
    answer = await get("/board/gazetteer.json")
    assert answer.headers["content-encoding"] == "gzip"
    plain = await get("/board/gazetteer.json", **{"Accept-Encoding": "identity"})
    assert "content-encoding" not in plain.headers
    gazetteer = answer.json()
    assert gazetteer == plain.json()
    assert gazetteer["points"].keys() == WARNING_AREAS
    assert all(all(gazetteer["municipalities"][code]) for code in WARNING_AREAS)
    assert gazetteer["municipalities"]["0320300"] == ["大船渡市", "Ofunato City", "03"]
    assert gazetteer["parts"]["4320200"] == ["4320211", "4320212"]


def test_the_board_has_words_for_every_view_severity_and_cause_of_a_gap():
    folder = Path(jma_api.__file__).with_name("board")
    text = "".join((folder / name).read_text("utf-8") for name in ("words.js", "parts/doubts.js"))
    worded = set(re.findall(r'^  "?([\w-]+)"?: \[', text, re.MULTILINE))
    assert {*VIEW_NAMES, *Severity, *GapCause} <= worded
