"""What the 2009 draft calls things, and what version 1.0 calls them (出典：気象庁).

JMA's code tables for the draft are not at hand: these are the differences that its eight printed
samples show.
"""

ELEMENTS = {
    "Control/Type": "Status",
    "Head/ID": "EventID",
    "Head/InfoStatus": "InfoType",
    "Headline/Informations": "Information",
    "Body/Warnings": "Warning",
    "Body/VolcanoInformations": "VolcanoInfo",
    "Body/VolcanoInformationContents": "VolcanoInfoContent",
    "VolcanoInfoContent/VolcanoActivities": "VolcanoActivity",
    "VolcanoInfoContent/VolcanoPreventions": "VolcanoPrevention",
    "VolcanoInfoContent/OtherInformations": "OtherInfo",
    "Accuracy/MagCalc": "MagnitudeCalculation",
    "Accuracy/MagCalcNum": "NumberOfMagnitudeCalculation",
    "ClimateFeaturePart/SignificantCliamteElement": "SignificantClimateElement",
    "TargetArea/PrefectureCode": "Code",
}

# By element, then by the draft's text.
WORDS = {
    "InfoType": {"更新": "発表"},
    "Revise": {"increase": "上方修正", "decrease": "下方修正"},
    "Condition": {"既に到達と推測": "既に主要動到達と推測"},
    "Remark": {
        "情報の発表間隔の変更（３時間ごとから１時間ごと）": "発表間隔変更（３時間毎から毎時）",
        "情報の発表間隔の変更（１時間ごとから３時間ごと）": "発表間隔変更（毎時から３時間毎）",
    },
}

ATTRIBUTES = {
    "type": {
        "気象警報・注意報（府県）": "気象警報・注意報（府県予報区等）",
        "気象警報・注意報（一次細分）": "気象警報・注意報（一次細分区域等）",
        "気象警報・注意報（二次細分）": "気象警報・注意報（市町村等をまとめた地域等）",
        "気象警報・注意報（市町村）": "気象警報・注意報（市町村等）",
    },
    "codeType": {
        "気象警報・注意報／細分区域": "気象情報／府県予報区・細分区域等",
        "気象警報・注意報／市町村": "気象・地震・火山情報／市町村等",
        "噴火警報・予報／市町村等": "気象・地震・火山情報／市町村等",
        "市町村": "気象・地震・火山情報／市町村等",
        "緊急地震速報／細分区域": "地震情報／細分区域",
        "津波警報・注意報・予報／津波予報区": "津波予報区",
    },
    "unit": {"メートル": "m", "センチ": "cm", "ミリ": "mm", "パーセント": "%"},
}

# By the name and the draft's code together, since either alone means other things elsewhere.
CODES = {
    ("東京都", "4400"): "130000",
    ("東京地方", "4410"): "130010",
    ("２３区西部", "4411"): "130011",
    ("２３区東部", "4412"): "130012",
    ("多摩北部", "4413"): "130013",
    ("多摩西部", "4414"): "130014",
    ("多摩南部", "4415"): "130015",
    ("伊豆諸島北部", "4420"): "130020",
    ("大島", "4421"): "130021",
    ("新島", "4422"): "130022",
    ("伊豆諸島南部", "4430"): "130030",
    ("八丈島", "4431"): "130031",
    ("三宅島", "4432"): "130032",
    ("小笠原諸島", "4440"): "130040",
    ("小笠原", "4440"): "130040",
    ("福岡県", "40000"): "400000",
    ("北海道日本海側", "020101"): "010101",
    ("北海道オホーツク海側", "020102"): "010102",
    ("北海道太平洋側", "020103"): "010103",
    # The draft names a designated city by its first ward's code.
    ("北九州市", "4010100"): "4010000",
    ("福岡市", "4013100"): "4013000",
    # Slips: another area's code, or a digit too many.
    ("黒木町", "40541000"): "4054100",
    ("上毛町", "40646000"): "4064600",
    ("山形県最上", "220"): "241",
    ("新潟県中越", "372"): "371",
    ("新潟県下越", "371"): "372",
    ("北海道太平洋沿岸中部", "102"): "101",
}

# By name alone, less any bracket after a level: the draft's numbers mean other things today.
VOLCANIC_KINDS = {
    "噴火警報": "01",
    "火口周辺警報": "02",
    "噴火警報（周辺海域）": "03",
    "噴火予報：警報解除": "04",
    "噴火予報": "05",
    "レベル１": "11",
    "レベル２": "12",
    "レベル３": "13",
    "レベル４": "14",
    "レベル５": "15",
    "平常": "21",
    "火口周辺危険": "22",
    "入山危険": "23",
    "山麓厳重警戒": "24",
    "居住地域厳重警戒": "25",
    "海上警報（噴火警報）": "31",
    "海上警報（噴火警報解除）": "32",
    "海上予報（噴火予報）": "33",
    "周辺海域警戒": "36",
    "爆発": "51",
    "噴火": "52",
}
