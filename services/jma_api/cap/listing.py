"""Which entries of the views the index lists."""

from collections.abc import Iterator, Sequence

from jma_api.answers import ViewReader
from jma_api.place_filter import PlaceFilter
from jma_render.cap.entries import in_force
from jma_render.cap.info import Info
from jmacore.state import State
from jmacore.views import state_class
from jmacore.weather.landslide_state import LandslideMunicipality, LandslideState
from jmacore.weather.warning_kinds import WeatherClass, WeatherPhenomenon
from jmacore.weather.warning_state import AreaWarnings


def alerts_in_force(
    views: ViewReader, names: Sequence[str], place: PlaceFilter
) -> Iterator[tuple[str, str, list[Info]]]:
    """The view, the key and the blocks of each."""
    for name in names:
        for key, state in views.entries(state_class(name)).items():
            if "warnings" in names and _repeats_warnings(views, state):
                continue
            if _applies(state, place) and (infos := in_force(state)):
                yield name, key, infos


def _applies(state: State, place: PlaceFilter) -> bool:
    if place.prefecture is None:
        return True
    if isinstance(state, LandslideState) and not all(alert.code for alert in state.alerts):
        return place.admits((), [state.prefecture])
    return place.admits(state.municipalities(), getattr(state, "prefectures", ()))


def _repeats_warnings(views: ViewReader, state: State) -> bool:
    """JMA sends the level 4 landslide alert twice: as VXWW50, and as a warning in VPWW56."""
    return isinstance(state, LandslideState) and all(
        _is_warned(views, alert) for alert in state.alerts
    )


def _is_warned(views: ViewReader, alert: LandslideMunicipality) -> bool:
    area = views.entry(AreaWarnings, alert.code or "")
    return area is not None and any(
        kind.phenomenon is WeatherPhenomenon.LANDSLIDE
        and kind.class_ in (WeatherClass.DANGER, WeatherClass.EMERGENCY)
        for kind in area.warnings
    )
