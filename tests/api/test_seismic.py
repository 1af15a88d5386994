import pytest

from jma_api.routes import eew, quakes, tsunami
from jma_projector.views.eew import VIEW as EEW
from jma_projector.views.quakes import VIEW as QUAKES
from jma_projector.views.tsunami import VIEW as TSUNAMI
from jmacore import decode
from tests.support import api, corpus, seismic


def client(events):
    routers = [eew.router, quakes.router, tsunami.router]
    return api.client(routers, [EEW, QUAKES, TSUNAMI], events)


def quake(hour, regions, magnitude):
    origin = f"2024-07-01T{hour:02}:00:00+09:00"
    where = seismic.earthquake(magnitude, origin=origin)
    return decode(seismic.quake_report(regions, quake=where, event_id=str(hour)))


@pytest.fixture(scope="module")
def listed():
    return client(
        [
            quake(8, {"220": "5+", "762": "1"}, 6.5),
            quake(9, {"762": "5-"}, "Ｍ不明"),
            quake(10, {"220": "7"}, "Ｍ８を超える巨大地震"),
            quake(11, None, 7.0),
            decode(seismic.quake_flash({"762": "3"}, event_id="12")),
        ]
    )


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", [12, 11, 10, 9, 8]),
        ("since=2024-07-01T10:00:00+09:00", [12, 11, 10]),
        ("since=2024-07-01T00:00:00Z&until=2024-07-01T11:00:00", [10, 9]),
        ("min_intensity=5-", [10, 9, 8]),
        ("min_intensity=5+", [10, 8]),
        ("min_intensity=5%2B", [10, 8]),
        ("min_magnitude=7", [11, 10]),
        ("min_magnitude=9", [10]),
        ("prefecture=45", [12, 9, 8]),
        ("area=45201", [12, 9, 8]),
        ("area=45204", [12]),
        ("prefecture=Miyazaki&min_intensity=3", [12, 9]),
    ],
)
def test_quakes_are_filtered_and_newest_first(listed, query, expected):
    found = listed.get(f"/v1/quakes?{query}").json()["data"]
    assert [int(each["event_id"]) for each in found] == expected


@pytest.mark.parametrize(
    "query", ["min_intensity=5", "min_magnitude=nan", "prefecture=Atlantis", "since=yesterday"]
)
def test_a_filter_that_means_nothing_is_refused(listed, query):
    assert listed.get(f"/v1/quakes?{query}").status_code in (400, 422)


def test_quakes_are_paged(listed):
    first = listed.get("/v1/quakes?limit=3").json()
    second = listed.get("/v1/quakes", params={"limit": 3, "cursor": first["next"]}).json()
    assert [each["event_id"] for each in second["data"]] == ["9", "8"]
    assert second["next"] is None


def test_one_quake_has_the_contracts_fields(listed):
    data = listed.get("/v1/quakes/8").json()["data"]
    assert (data["origin_time"], data["max_intensity"]) == ("2024-07-01T08:00:00+09:00", "5+")
    place = {"name": "三陸沖", "latitude": 38.1, "longitude": 142.9, "depth_km": 10}
    assert data["hypocenter"].items() >= place.items()
    assert data["magnitude"].items() >= {"value": 6.5, "text": "M6.5"}.items()
    assert data["canceled"] is False
    assert listed.get("/v1/quakes/7").status_code == 404


def test_a_flash_matches_its_prefecture_through_its_regions():
    xml = corpus.path("official/32-35_04_05*").read_bytes()
    for each in (xml, xml.replace(b"<Code>45</Code>", b"")):
        found = client([decode(each)]).get("/v1/quakes?prefecture=宮崎県").json()["data"]
        assert [quake["event_id"] for quake in found] == ["20100125161517"]


def test_a_silent_station_passes_the_intensity_filter():
    xml = seismic.quake_report({"220": "4"}).replace(b"<Int>4", "<Int>震度５弱以上未入電".encode())
    assert len(client([decode(xml)]).get("/v1/quakes?min_intensity=6-").json()["data"]) == 1


def test_tsunami_lists_coasts_and_filters_never_hide_the_unknown():
    coasts = {"210": "major-warning", "220": "advisory", "250": "99", "899": "warning"}
    ask = client([decode(seismic.tsunami_warning(coasts, heights={"210": "巨大"}))]).get

    def codes(query):
        return [coast["code"] for coast in ask(f"/v1/tsunami?{query}").json()["data"]["coasts"]]

    iwate = ask("/v1/tsunami").json()["data"]["coasts"][0]
    assert iwate.items() >= {"code": "210", "name": "岩手県", "class": "major-warning"}.items()
    assert iwate["max_height"].items() >= {"meters": None, "text": "巨大"}.items()
    assert codes("min_class=major-warning") == ["210", "250"]
    assert codes("prefecture=宮城") == ["220", "899"]


def test_no_tsunami_is_told_apart_from_none_heard(listed):
    assert listed.get("/v1/tsunami").json()["missing"] == ["view:tsunami"]
    lifted = client([decode(seismic.tsunami_warning({"210": "none"}))]).get("/v1/tsunami").json()
    assert (lifted["data"], lifted["missing"]) == ({"coasts": []}, [])


def test_early_warnings_are_filtered_and_show_a_cancel():
    ask = client(
        [
            decode(seismic.early_warning({"762": "4"}, event_id="1")),
            decode(seismic.early_warning({"220": "5+"}, warned=["220"], event_id="2")),
            decode(seismic.cancel("VXSE45", event_id="2", serial="1")),
        ]
    ).get
    found = ask("/v1/eew").json()["data"]
    assert [(each["event_id"], each["canceled"]) for each in found] == [("2", True), ("1", False)]
    assert found[0]["max_intensity"]["lower"] == "5+"
    assert ask("/v1/eew?min_class=warning").json()["data"] == found[:1]
    assert ask("/v1/eew?area=04215").json()["data"] == found[:1]
    assert ask("/v1/eew?prefecture=45").json()["data"] == found[1:]
