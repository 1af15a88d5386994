"""The union of all events. Importing it loads every family."""

from jmacore.eew.forecast import EewForecast
from jmacore.eew.realtime_intensity import RealtimeIntensity
from jmacore.eew.test import EewDeliveryTest
from jmacore.eew.warning import EewWarning
from jmacore.forecast.chart import WeatherChart
from jmacore.forecast.daily import DailyForecast
from jmacore.forecast.early_weather import EarlyWeather
from jmacore.forecast.heat import HeatAlert
from jmacore.forecast.overview import ForecastOverview
from jmacore.forecast.seasonal import SeasonalForecast
from jmacore.forecast.smog import SmogInformation
from jmacore.forecast.two_week import TwoWeekForecast
from jmacore.forecast.two_week_overview import TwoWeekOverview
from jmacore.forecast.weekly import WeeklyForecast
from jmacore.forecast.weekly_overview import WeeklyOverview
from jmacore.marine.high_seas_warning import HighSeasWarning
from jmacore.marine.regional_forecast import RegionalMarineForecast
from jmacore.marine.regional_warning import RegionalMarineWarning
from jmacore.marine.sea_ice import SeaIceForecast
from jmacore.marine.tide import TideInformation
from jmacore.marine.tide_commentary import TideCommentary
from jmacore.marine.tide_flash import TideFlash
from jmacore.observation.phenology import PhenologyObservation
from jmacore.observation.seasonal import SeasonalObservation
from jmacore.observation.special import SpecialObservation
from jmacore.observation.uv import UvObservation
from jmacore.other.telegram import OtherTelegram
from jmacore.quake.activity import QuakeActivity
from jmacore.quake.count import QuakeCount
from jmacore.quake.long_period import LongPeriodReport
from jmacore.quake.nankai import NankaiInformation
from jmacore.quake.notice import QuakeNotice
from jmacore.quake.report import QuakeReport
from jmacore.quake.subsequent_advisory import SubsequentAdvisory
from jmacore.quake.tokai import TokaiInformation
from jmacore.tsunami.information import TsunamiInformation
from jmacore.tsunami.offshore import TsunamiOffshore
from jmacore.tsunami.warning import TsunamiWarning
from jmacore.typhoon.bulletin import TyphoonBulletin
from jmacore.typhoon.track import TyphoonTrack
from jmacore.typhoon.wind_probability import TyphoonWindProbability
from jmacore.volcano.ash_forecast import VolcanoAshForecast
from jmacore.volcano.ash_warning import VolcanoAshWarning
from jmacore.volcano.commentary import VolcanoCommentary
from jmacore.volcano.eruption_flash import VolcanoEruptionFlash
from jmacore.volcano.marine_warning import VolcanoMarineWarning
from jmacore.volcano.notice import VolcanoNotice
from jmacore.volcano.observation import VolcanoObservation
from jmacore.volcano.plume import VolcanoPlume
from jmacore.volcano.warning import VolcanoWarning
from jmacore.weather.bulletin import WeatherBulletin
from jmacore.weather.climate import ClimateInformation
from jmacore.weather.commentary import WeatherCommentary
from jmacore.weather.emergency_notice import EmergencyNotice
from jmacore.weather.flash import WeatherFlash
from jmacore.weather.flood import FloodForecast
from jmacore.weather.landslide import LandslideAlert
from jmacore.weather.likelihood import WarningLikelihood
from jmacore.weather.rain_risk import RainRisk
from jmacore.weather.record_rain import RecordRain
from jmacore.weather.river_level import RiverLevelNotice
from jmacore.weather.tornado import TornadoAdvisory
from jmacore.weather.warning import WeatherWarning
from jmacore.weather.warning_summary import WarningSummary
from jmacore.weather.warning_timeline import WarningTimeline

AnyEvent = (
    EewForecast
    | RealtimeIntensity
    | EewDeliveryTest
    | EewWarning
    | WeatherChart
    | DailyForecast
    | EarlyWeather
    | HeatAlert
    | ForecastOverview
    | SeasonalForecast
    | SmogInformation
    | TwoWeekForecast
    | TwoWeekOverview
    | WeeklyForecast
    | WeeklyOverview
    | HighSeasWarning
    | RegionalMarineForecast
    | RegionalMarineWarning
    | SeaIceForecast
    | TideInformation
    | TideCommentary
    | TideFlash
    | PhenologyObservation
    | SeasonalObservation
    | SpecialObservation
    | UvObservation
    | OtherTelegram
    | QuakeActivity
    | QuakeCount
    | LongPeriodReport
    | NankaiInformation
    | QuakeNotice
    | QuakeReport
    | SubsequentAdvisory
    | TokaiInformation
    | TsunamiInformation
    | TsunamiOffshore
    | TsunamiWarning
    | TyphoonBulletin
    | TyphoonTrack
    | TyphoonWindProbability
    | VolcanoAshForecast
    | VolcanoAshWarning
    | VolcanoCommentary
    | VolcanoEruptionFlash
    | VolcanoMarineWarning
    | VolcanoNotice
    | VolcanoObservation
    | VolcanoPlume
    | VolcanoWarning
    | WeatherBulletin
    | ClimateInformation
    | WeatherCommentary
    | EmergencyNotice
    | WeatherFlash
    | FloodForecast
    | LandslideAlert
    | WarningLikelihood
    | RainRisk
    | RecordRain
    | RiverLevelNotice
    | TornadoAdvisory
    | WeatherWarning
    | WarningSummary
    | WarningTimeline
)
"""For `msgspec.json.decode(data, type=AnyEvent)`, which refuses a type newer than this library.
`read_event` does not."""
