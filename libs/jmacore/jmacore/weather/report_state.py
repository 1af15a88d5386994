"""An entry of the `reports` view: the newest warning telegrams for a forecast area."""

from datetime import datetime
from typing import ClassVar

from jmacore.geography import MUNICIPALITIES, city_of, prefecture_of
from jmacore.model import Model
from jmacore.state import State


class WarningReport(Model, kw_only=True):
    """One warning telegram."""

    id: str
    code: str
    """Its data type code, such as `VPWW55`."""
    reported_at: datetime
    office: str | None
    headline: str | None
    notices: list[str]
    """JMA's announcements. VPWW54 tells of a 危険警報 here and in the headline alone."""


class OfficeReports(State, kw_only=True):
    """Kept apart from the municipalities, so that a 継続 changes none of them."""

    view: ClassVar[str] = "reports"
    domains: ClassVar[tuple[str, ...]] = ("weather",)
    event_types = ("weather.warning",)

    forecast_area: str
    reports: list[WarningReport]
    """The newest of each data type code, newest first."""


def office_area(municipality: str) -> str:
    """The forecast area under which a municipality's reports are kept, for any 7-digit code."""
    place = MUNICIPALITIES.get(municipality) or MUNICIPALITIES.get(city_of(municipality))
    return place.forecast_area if place else prefecture_of(municipality) + "0000"
