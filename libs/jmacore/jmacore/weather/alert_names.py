"""What weather alerts are called. The English follows JMA's own site."""

from jmacore.alerts import AlertName, Severity
from jmacore.weather.warning_kinds import KINDS_BY_CODE, WeatherKind

_PHENOMENA = {
    "rain": "Heavy Rain",
    "landslide": "Landslide",
    "flood": "Flood",
    "storm-surge": "Storm Surge",
    "wind": "Storm",
    "snowstorm": "Snowstorm",
    "waves": "High Wave",
    "snow": "Heavy Snow",
    "thunder": "Thunderstorm",
    "snowmelt": "Snow Melting",
    "fog": "Dense Fog",
    "dry-air": "Dry Air",
    "avalanche": "Avalanche",
    "cold": "Low Temperature",
    "frost": "Frost",
    "icing": "Ice Accretion",
    "snow-accretion": "Snow Accretion",
    "other": "Other",
}
_AS_ADVISORIES = {"wind": "Gale", "snowstorm": "Gale and Snow"}
_CLASSES = {
    Severity.ADVISORY: "Advisory",
    Severity.WARNING: "Warning",
    Severity.DANGER: "Urgent Warning",
    Severity.EMERGENCY: "Emergency Warning",
}


def english_of(phenomenon: str, severity: Severity, level: int | None) -> str:
    """Such as "Heavy Snow Warning", or with a level "Level 3 Warning (Heavy Rain)"."""
    what = _PHENOMENA.get(phenomenon, "Weather")
    if severity is Severity.ADVISORY:
        what = _AS_ADVISORIES.get(phenomenon, what)
    if severity not in _CLASSES:
        return f"{what} Alert of Unknown Class"
    class_ = _CLASSES[severity]
    return f"Level {level} {class_} ({what})" if level else f"{what} {class_}"


def name_of_kind(kind: WeatherKind, severity: Severity) -> AlertName:
    listed = KINDS_BY_CODE.get(kind.code or "")
    japanese = kind.name or (listed.name if listed else "種別不明の警報・注意報")
    return AlertName(japanese, english_of(kind.phenomenon, severity, kind.level))
