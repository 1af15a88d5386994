"""A municipality, and the areas through which JMA's telegrams reach it."""

from jmacore.model import Model


class PlaceName(Model):
    ja: str
    """As JMA's telegrams write it."""
    kana: str
    en: str


class PlacePoint(Model):
    latitude: float
    longitude: float


class Place(Model, kw_only=True):
    """One of the areas that weather warnings are issued for: a municipality, or a part of one."""

    code: str
    """JMA's 7-digit code."""
    name: PlaceName
    prefecture: str
    """The 2-digit code."""
    forecast_area: str
    """The 6-digit code of its 府県予報区."""
    point: PlacePoint
    """Somewhere inside it, for a map."""
    coasts: tuple[str, ...]
    """The tsunami coasts of its shore."""
    coasts_nearby: tuple[str, ...]
    """For a place with no shore, the coasts within 10 km."""
    quake_regions: tuple[str, ...]
    """The regions of intensity reports, which are also those of early warnings."""
    rivers: tuple[str, ...]
    """The flood forecast sections whose water may reach it."""
    volcanoes: tuple[str, ...]
    """The volcanoes near it. A telegram may name it for another, as ash travels far."""


class VolcanoSite(Model):
    code: str
    name: str
    english: str
    point: PlacePoint
