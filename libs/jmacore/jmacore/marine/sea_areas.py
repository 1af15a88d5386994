"""The twelve marine regions around Japan, and their sea areas. 出典：気象庁"""

from collections.abc import Iterable

from jmacore.elements.areas import Area

HIGH_SEAS_CODE = "9999"
HIGH_SEAS = Area(HIGH_SEAS_CODE, "全般海上予報区")

# A region's code ends in 00, and its areas share its first two digits.
SEA_AREA_NAMES = {
    "1000": "日本海北部及びオホーツク海南部",
    "1010": "サハリン東方海上",
    "1020": "サハリン西方海上",
    "1030": "網走沖",
    "1040": "宗谷海峡",
    "1050": "北海道西方海上",
    "1100": "北海道南方及び東方海上",
    "1110": "北海道東方海上",
    "1120": "釧路沖",
    "1130": "日高沖",
    "1140": "津軽海峡",
    "1150": "檜山津軽沖",
    "2000": "三陸沖",
    "2010": "三陸沖東部",
    "2020": "三陸沖西部",
    "3000": "関東海域",
    "3010": "関東海域北部",
    "3020": "関東海域南部",
    "3100": "日本海中部",
    "3110": "沿海州南部沖",
    "3120": "秋田沖",
    "3130": "佐渡沖",
    "3140": "能登沖",
    "3200": "東海海域",
    "3210": "東海海域東部",
    "3220": "東海海域西部",
    "3230": "東海海域南部",
    "4000": "四国沖及び瀬戸内海",
    "4010": "瀬戸内海",
    "4020": "四国沖北部",
    "4030": "四国沖南部",
    "4100": "日本海西部",
    "4110": "日本海北西部",
    "4120": "山陰沖東部及び若狭湾付近",
    "4130": "山陰沖西部",
    "5000": "対馬海峡",
    "5100": "九州西方海上",
    "5110": "済州島西海上",
    "5120": "長崎西海上",
    "5130": "女島南西海上",
    "5200": "九州南方海上及び日向灘",
    "5210": "日向灘",
    "5220": "鹿児島海域",
    "5230": "奄美海域",
    "6000": "沖縄海域",
    "6010": "東シナ海南部",
    "6020": "沖縄東方海上",
    "6030": "沖縄南方海上",
}
SEA_AREA_CODES = {name: code for code, name in SEA_AREA_NAMES.items()}
REGIONS = {code: Area(code, name) for code, name in SEA_AREA_NAMES.items() if code.endswith("00")}


def region_of(code: str | None) -> Area | None:
    """The region of a four-digit code, even of an area newer than this table."""
    if code and len(code) == 4 and code.isascii() and code.isdecimal():
        return REGIONS.get(region_code(code))
    return None


def region_code(code: str) -> str:
    """That of the region which a sea area lies in."""
    return code[:2] + "00"


def first_region(areas: Iterable[Area | None]) -> Area | None:
    return next((found for area in areas if area and (found := region_of(area.code))), None)


def areas_in(code: str) -> list[str]:
    """The smallest areas that a code stands for: a region's parts, else the code itself."""
    if code not in REGIONS:
        return [code]
    return [part for part in SEA_AREA_NAMES if part[:2] == code[:2] and part != code] or [code]
