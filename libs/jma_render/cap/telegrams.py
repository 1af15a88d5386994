"""One telegram as one CAP message."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from jma_render import marks
from jma_render.cap import seismic, volcanoes, weather
from jma_render.cap.info import OVER, UNKNOWN, UNREADABLE, Info, gathered
from jma_render.cap.message import (
    CANCELED,
    SENDER,
    Alert,
    AlertStatus,
    AlertType,
    Reference,
    as_xml,
)
from jma_render.errors import FormError
from jmacore.event import Event
from jmacore.telegram import InfoType, Status

_READERS: dict[str, Callable[[Any], Iterable[Info]]] = {
    "weather.warning": weather.of_warnings,
    "weather.warning-summary": weather.of_warnings,
    "weather.emergency-notice": weather.of_emergency_notice,
    "weather.flood": weather.of_river,
    "weather.river-level": weather.of_river,
    "weather.landslide": weather.of_landslide,
    "tsunami.warning": seismic.of_tsunami,
    "eew.warning": seismic.of_early_report,
    "eew.forecast": seismic.of_early_report,
    "volcano.warning": volcanoes.of_warning,
    "volcano.marine-warning": volcanoes.of_marine_warning,
    "volcano.ash-warning": volcanoes.of_ash_warning,
    "volcano.eruption-flash": volcanoes.of_flash,
}
EVENT_TYPES = tuple(_READERS)
_STATUSES: dict[Status, AlertStatus] = {Status.NORMAL: "Actual", Status.DRILL: "Exercise"}


def alert_xml(
    event: Event,
    references: Sequence[Reference] = (),
    *,
    replay: bool = False,
    sender: str = SENDER,
    identifier: str | None = None,
) -> str:
    """`references` are the earlier telegrams of its series. Raises FormError for what is no
    warning."""
    if event.type not in _READERS:
        raise FormError(
            f"cap is for weather, flood, landslide, tsunami, early and volcanic warnings, "
            f"and this is {event.type}"
        )
    telegram = event.telegram
    canceled = telegram.info_type is InfoType.CANCEL
    if not _may_replace(event):
        references = ()
    type_: AlertType = "Cancel" if canceled else "Alert"
    if not canceled and (references or telegram.info_type is InfoType.CORRECTION):
        type_ = "Update"
    notes = [CANCELED, event.headline] if canceled else marks.caveats(event)
    return as_xml(
        Alert(
            identifier=identifier or telegram.id,
            sender=sender,
            sent=telegram.sent_at,
            status=_STATUSES.get(telegram.status, "Test"),
            type=type_,
            replay=replay,
            notes=[marks.drill_banner(telegram), *notes],
            references=references,
            infos=[] if canceled else _infos(event),
            office=telegram.publishing_office,
            marks=marks.tags(telegram),
            description=event.headline,
        )
    )


def _may_replace(event: Event) -> bool:
    """To replace a message is to lift whatever this one does not repeat."""
    if event.telegram.info_type is InfoType.CANCEL:
        # JMA defines no 取消 for weather warnings, and the view ignores one too.
        return not event.type.startswith("weather.warning")
    # An ash warning ends only where it is lifted by name.
    return not event.problems and event.type != "volcano.ash-warning"


def _infos(event: Event) -> list[Info]:
    infos = gathered(_READERS[event.type](event))
    if event.telegram.info_type is InfoType.UNKNOWN:
        infos = [info for info in infos if info.in_force]
    if infos:
        return infos
    category = "Met" if event.domain == "weather" else "Geo"
    if event.problems:
        return [Info(category=category, event=UNREADABLE, grade=UNKNOWN)]
    return [Info(category=category, event=event.telegram.title, grade=OVER)]
