"""Whether the telegram that first shows an alert is the one that began it."""

from jmacore.alerts import Alert
from jmacore.event import Event
from jmacore.tsunami.warning import TsunamiWarning
from jmacore.volcano.alerts import VolcanicChange
from jmacore.volcano.warning import VolcanoWarning
from jmacore.weather.warning_areas import LayeredWarnings, WeatherWarningStatus


def began_earlier(alert: Alert, event: Event, *, is_first_word: bool) -> bool:
    """`is_first_word`: no earlier file spoke of the same river, sea, typhoon or area."""
    if isinstance(event, LayeredWarnings):
        return any(
            each.status is WeatherWarningStatus.CONTINUED and each.phenomenon == alert.hazard
            for area in event.municipalities
            if area.code == alert.key
            for each in area.warnings
        )
    if isinstance(event, TsunamiWarning):
        return any(
            each.code == alert.key and each.last_class is each.class_ for each in event.coasts
        )
    if isinstance(event, VolcanoWarning):
        return any(
            each.volcano.code == alert.key and each.change is VolcanicChange.CONTINUED
            for each in event.volcanoes
        )
    # Only a warning begins these: the information that follows it repeats it.
    if event.domain == "tsunami" or event.type == "volcano.commentary":
        return True
    is_dated = alert.time is not None or event.domain == "volcano"
    return is_first_word and not is_dated and event.telegram.serial_number != 1
