"""Which telegrams go first, judged before they are read."""

from enum import IntEnum

from jma_runtime.pipeline.lanes import owner_of
from jmacore import catalog


class Urgency(IntEnum):
    IMMEDIATE = 0
    SEISMIC = 1
    WARNING = 2
    ORDINARY = 3
    SCHEDULED = 4


_BY_TYPE_OR_DOMAIN = {
    name: urgency
    for urgency, names in {
        Urgency.IMMEDIATE: "eew tsunami",
        Urgency.SEISMIC: "quake volcano.warning volcano.eruption-flash",
        Urgency.WARNING: "weather.warning weather.emergency-notice weather.landslide weather.flood "
        "weather.river-level weather.tornado weather.record-rain weather.flash marine.tide-flash",
        Urgency.SCHEDULED: "forecast observation weather.warning-summary weather.warning-timeline "
        "weather.likelihood weather.rain-risk typhoon.wind-probability marine.regional-forecast",
    }.items()
    for name in names.split()
}
_ROUTINE_ASH_FORECAST = "VFVO53"


def domain_of(code: str | None, title: str = "") -> str:
    domain = catalog.event_type(code or "", title).partition(".")[0]
    return owner_of(code or "") if domain == "other" else domain


def urgency_of(code: str | None, title: str = "") -> Urgency:
    if code == _ROUTINE_ASH_FORECAST:
        return Urgency.SCHEDULED
    by_domain = _BY_TYPE_OR_DOMAIN.get(domain_of(code, title), Urgency.ORDINARY)
    return _BY_TYPE_OR_DOMAIN.get(catalog.event_type(code or "", title), by_domain)
