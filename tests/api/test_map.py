"""GET /v1/map."""

from jma_api.routes.map import router
from jma_projector.views import marine as marine_view
from jma_projector.views import quakes, typhoons, volcanoes
from tests.support import api, corpus, marine, telegrams

VIEWS = [marine_view.VIEW, quakes.VIEW, typhoons.VIEW, volcanoes.VIEW]
QUAKE = """<Earthquake><OriginTime>2024-07-01T08:58:00+09:00</OriginTime><Hypocenter><Area>
<Name>三陸沖</Name><Code>288</Code><jmx_eb:Coordinate>+38.0+142.9-10000/</jmx_eb:Coordinate>
</Area></Hypocenter><jmx_eb:Magnitude>5.1</jmx_eb:Magnitude></Earthquake>"""


def quake(hour, **envelope):
    return telegrams.event("VXSE52", QUAKE, sent=marine.at(hour), event_id="1", **envelope)


def client(*extra, now=None):
    events = [
        marine.high_seas(0, marine.polygon("11", "+30+130/+35+130/+35+140/+30+130/")),
        marine.regional(0, ("3010", "21")),
        quake(0),
        *extra,
    ]
    return api.client([router], VIEWS, events, now)


def drawn(answer):
    return [
        (f["properties"]["view"], f["properties"]["key"], f["geometry"] and f["geometry"]["type"])
        for f in answer.json()["data"]["features"]
    ]


def test_gives_each_entrys_features_and_what_is_missing():
    answer = client().get("/v1/map")
    assert drawn(answer) == [
        ("marine", "3010", None),
        ("marine", "9999", "Polygon"),
        ("quakes", "1", "Point"),
    ]
    assert answer.json()["data"]["bbox"] == [130, 30, 142.9, 38]
    assert set(answer.json()["missing"]) >= {"view:typhoons", "view:volcanoes", "sea:1000"}


def test_filters_by_view():
    answer = client().get("/v1/map?view=quakes,typhoons")
    assert drawn(answer) == [("quakes", "1", "Point")]
    assert answer.json()["missing"] == ["view:typhoons"]
    assert client().get("/v1/map?view=rivers").status_code == 400


def test_what_has_expired_or_aged_leaves_the_map():
    asker = client()
    assert len(drawn(asker.get("/v1/map"))) == 3
    later = quake(25).telegram.sent_at
    asker.app.state.context.now = lambda: later
    assert drawn(asker.get("/v1/map")) == []
    assert drawn(asker.get("/v1/map?quake_hours=48")) == [("quakes", "1", "Point")]


def test_a_canceled_quake_is_not_drawn():
    assert drawn(client(quake(1, info_type="取消")).get("/v1/map?view=quakes")) == []


def test_draws_jmas_typhoon_and_volcano():
    def properties(pattern):
        answer = api.client([router], VIEWS, [corpus.event(pattern)]).get("/v1/map")
        return [each["properties"] for each in answer.json()["data"]["features"]]

    roles = {each["feature"] for each in properties("official/10_04_03*")}
    assert roles >= {"track", "center", "gale-area", "probability-circle"}
    (volcano,) = properties("official/66_01_03*VFVO55*")
    assert (volcano["name"], volcano["erupting"]) == ("桜島", True)
