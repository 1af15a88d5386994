"""What seasonal forecasts and early weather information have in common."""

from datetime import datetime

from jmacore.elements.areas import Area, read_area
from jmacore.forecast.event import SeriesForecast
from jmacore.model import Model, OpenEnum
from jmacore.node import Node


class ClimateElement(OpenEnum):
    TEMPERATURE = "temperature"
    PRECIPITATION = "precipitation"
    SUNSHINE = "sunshine"
    SNOWFALL = "snowfall"
    UNKNOWN = "unknown"


_ELEMENTS = {
    "気温": ClimateElement.TEMPERATURE,
    "降水量": ClimateElement.PRECIPITATION,
    "日照時間": ClimateElement.SUNSHINE,
    "降雪量": ClimateElement.SNOWFALL,
}


class NextForecast(Model):
    product: str | None
    """Which forecast, such as １か月予報."""
    due_at: datetime | None
    text: str | None


class ClimateSchedule(Model, kw_only=True):
    """When the next forecasts come, and JMA's notices about using this one."""

    next_forecasts: list[NextForecast]
    schedule_notice: str | None
    """JMA's remark on when forecasts are issued."""
    period_notice: str | None
    """Which days were considered."""
    additional_notice: str | None


class ClimateForecast(SeriesForecast, kw_only=True):
    region: Area | None
    """The issuing office's region. All codes here are in JMA's table of regions
    (全国・地方予報区等): 011000 is 九州南部・奄美地方, and not the forecast area 宗谷地方."""
    schedule: ClimateSchedule | None

    @property
    def key(self) -> str | None:
        return self.region.code if self.region else None


def read_element(node: Node) -> tuple[ClimateElement, str | None]:
    name = node.attribute("kind", required=True)
    return node.lookup(_ELEMENTS, name, ClimateElement.UNKNOWN, "@kind"), name


def read_regions(item: Node) -> list[Area]:
    return item.child("Areas", required=True).each("Area", read_area, required=True)


def read_schedule(body: Node) -> ClimateSchedule | None:
    node = body.child("AdditionalInfo").child("ClimateForecastAddition")
    if not node:
        return None
    return ClimateSchedule(
        next_forecasts=node.each("NextForecastSchedule", _next_forecast),
        schedule_notice=node.text("NoticeOfSchedule"),
        period_notice=node.text("TargetDateTimeNotice"),
        additional_notice=node.text("AdditionalNotice"),
    )


def _next_forecast(node: Node) -> NextForecast:
    return NextForecast(node.attribute("target"), node.time("DateTime"), node.text("Text"))
