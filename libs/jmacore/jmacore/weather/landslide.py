"""The landslide alert, issued jointly with a prefecture: VXWW50."""

from jmacore import geography
from jmacore.elements.areas import Area, read_area
from jmacore.elements.remarks import Office, Remarks, read_offices, read_remarks
from jmacore.event import Envelope, Event, has_content
from jmacore.node import Node
from jmacore.weather.area_notices import AreaNotice, NoticeKind, read_notices

ALERT = NoticeKind("3", "警戒", quiet_codes=("0", "1"))


class LandslideAlert(Event, tag="weather.landslide", kw_only=True):
    """土砂災害警戒情報. Its kind code 3 is alert level 4."""

    area: Area | None
    """The prefecture, or the part of Hokkaido or Okinawa, that the telegram covers."""
    municipalities: list[AreaNotice]
    """Every municipality of the area, under the alert or not: see `in_force`."""
    offices: list[Office]
    remarks: Remarks

    @property
    def key(self) -> str | None:
        if self.area and self.area.code:
            return self.area.code
        return geography.forecast_area_of(place.code for place in self.municipalities)


def decode(body: Node, envelope: Envelope) -> LandslideAlert:
    required = has_content(envelope)
    return LandslideAlert(
        **envelope,
        area=body.one("TargetArea", read_area, required=required),
        municipalities=read_notices(ALERT, 7, body, envelope),
        offices=read_offices(body),
        remarks=read_remarks(body),
    )
