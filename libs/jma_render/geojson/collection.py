"""Which features an event or an entry gives."""

from collections.abc import Iterable

from shapely.geometry import shape

from jma_render.geojson import coasts, geometry, marine, quakes, typhoons, volcanoes
from jma_render.geojson.feature import Feature, Json
from jmacore.alerts import severity as scale
from jmacore.eew.realtime_intensity import RealtimeIntensity
from jmacore.eew.report import EewReport
from jmacore.event import Event
from jmacore.forecast.chart import WeatherChart
from jmacore.marine.high_seas_warning import HighSeasWarning
from jmacore.marine.state import MarineState
from jmacore.quake.long_period import LongPeriodReport
from jmacore.quake.report import QuakeReport
from jmacore.quake.state import QuakeState
from jmacore.state import State
from jmacore.telegram import InfoType
from jmacore.tsunami.information import TsunamiInformation
from jmacore.tsunami.offshore import TsunamiOffshore
from jmacore.tsunami.state import CoastState
from jmacore.tsunami.warning import TsunamiWarning
from jmacore.typhoon.state import TyphoonState
from jmacore.typhoon.track import TyphoonTrack
from jmacore.volcano.ash_forecast import VolcanoAshForecast
from jmacore.volcano.ash_warning import VolcanoAshWarning
from jmacore.volcano.commentary import VolcanoCommentary
from jmacore.volcano.eruption_flash import VolcanoEruptionFlash
from jmacore.volcano.marine_warning import VolcanoMarineWarning
from jmacore.volcano.observation import VolcanoObservation
from jmacore.volcano.plume import VolcanoPlume
from jmacore.volcano.state import VolcanoState
from jmacore.volcano.warning import VolcanoWarning


def feature_collection(event: Event) -> Json:
    """A FeatureCollection, which is empty for a cancellation or an event with no geometry.

    Each feature carries its telegram's `status`, so that a drill stays one when it is copied out.
    """
    telegram = event.telegram
    features = () if telegram.info_type is InfoType.CANCEL else _of_event(event)
    return collection_of(
        [each.as_json(status=telegram.status, telegram_id=telegram.id) for each in features]
    )


def features_of_state(state: State) -> list[Json]:
    """The features of an entry of `quakes`, `volcanoes`, `typhoons`, `marine` or `tsunami`."""
    features: Iterable[Feature]
    match state:
        case QuakeState():
            key, features = state.event_id, quakes.of_quake_state(state)
        case VolcanoState():
            key, features = state.code, volcanoes.of_volcano_state(state)
        case TyphoonState():
            key, features = state.tc_number, typhoons.of_typhoon_state(state)
        case MarineState():
            key, features = state.area.code or "", marine.of_marine_state(state)
        case CoastState():
            key, features = state.code or "", coasts.of_coast(state)
        case _:
            return []
    return [each.as_json(view=state.view, key=key) for each in features]


def collection_of(features: list[Json]) -> Json:
    collection: Json = {"type": "FeatureCollection", "features": features}
    if box := geometry.bounds(shape(each["geometry"]) for each in features if each["geometry"]):
        collection["bbox"] = box
    return collection


def _of_event(event: Event) -> Iterable[Feature]:
    match event:
        case QuakeReport() | LongPeriodReport():
            felt = event.max_intensity
            return quakes.of_earthquake(
                event.earthquake, max_intensity=felt, severity=scale.of_intensity(felt)
            )
        case EewReport() | RealtimeIntensity():
            return quakes.of_earthquake(event.earthquake)
        case TsunamiWarning() | TsunamiInformation() | TsunamiOffshore():
            shores = () if isinstance(event, TsunamiOffshore) else event.coasts
            return [
                *(each for quake in event.earthquakes for each in quakes.of_earthquake(quake)),
                *(each for coast in shores for each in coasts.of_coast(coast)),
            ]
        case VolcanoWarning() | VolcanoCommentary() | VolcanoMarineWarning():
            return volcanoes.of_statuses(event.volcanoes)
        case VolcanoEruptionFlash() | VolcanoObservation() | VolcanoPlume():
            return volcanoes.of_eruptions(event.eruptions)
        case VolcanoAshForecast():
            return volcanoes.of_ash_forecast(event)
        case VolcanoAshWarning():
            return volcanoes.of_ash_warning(event)
        case TyphoonTrack():
            return typhoons.of_track(event)
        case HighSeasWarning():
            return marine.of_high_seas(event)
        case WeatherChart():
            return marine.of_chart(event)
        case _:
            return ()
