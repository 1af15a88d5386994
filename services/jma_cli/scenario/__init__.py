"""The demo's telegrams, in the order that they are played.

They were written for this project, in today's formats, and JMA issued none of them. The quakes and
the tsunami follow 11 March 2011 in outline, with rounded figures. The rain is modeled on the Kuma
River flood of July 2020, and is moved to that day so that one clock shows both.
"""

from importlib.resources import files
from typing import NamedTuple


class Scene(NamedTuple):
    file: str
    caption: str

    def read(self) -> bytes:
        return files(__name__).joinpath(self.file).read_bytes()


SCENES = (
    Scene("01_rain-advisory_VPWW55.xml", "Heavy rain in Kumamoto: an advisory for Hitoyoshi"),
    Scene("02_rain-warning_VPWW55.xml", "The advisory becomes a warning"),
    Scene("03_landslide-alert_VXWW50.xml", "A landslide alert for five municipalities"),
    Scene("04_rainband_VPBS50.xml", "A rainband stalls"),
    Scene("05_rain-emergency_VPWW55.xml", "The warning becomes an emergency"),
    Scene("06_river-flood_VXKO70.xml", "The Kuma River overflows"),
    Scene("07_rain-outlook_VPWP50.xml", "The outlook for the next hours"),
    Scene("08_early-warning_VXSE43.xml", "An earthquake early warning for Tohoku"),
    Scene("09_intensity-flash_VXSE51.xml", "An intensity flash, with no hypocenter yet"),
    Scene("10_tsunami-warning_VTSE41.xml", "A major tsunami warning, its height in words: 巨大"),
    Scene("11_quake-report_VXSE53.xml", "Intensity 7, and a magnitude only known to be over 8"),
    Scene("12_tsunami-upgrade_VTSE41.xml", "The tsunami warning is upgraded and widened"),
    Scene("10_tsunami-warning_VTSE41.xml", "The first warning comes again, and is dropped"),
    Scene("13_aftershock_VXSE53.xml", "An aftershock off Ibaraki"),
    Scene("14_tsunami-observed_VTSE51.xml", "Tide gauges report the waves"),
    Scene("15_rain-easing_VPWW55.xml", "The rain eases: Hitoyoshi is back to an advisory"),
    Scene("16_drill_VTSE41.xml", "A drill lifts every coast, and reaches no view"),
)
