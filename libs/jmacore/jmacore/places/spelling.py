"""One form for all the ways in which people write a name."""

import re
import unicodedata

_KATAKANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
_SAME_LETTER = str.maketrans(
    "ゖゕぢづ龍﨑嵜髙邊邉澤濱嶋檜檮條惠諌鯵繩曾龜國櫻萬蘂竃舘",
    "けけじず竜崎崎高辺辺沢浜島桧梼条恵諫鰺縄曽亀国桜万蕊竈館",
)
# 茅ヶ崎, 茅ケ崎 and 茅が崎; 山ノ内 and 山の内 are already one after the katakana.
_LINKING_KANA = re.compile(r"(?<=[一-鿿])[がか](?=[一-鿿])")
# Accents, the selectors of a kanji's variants, spaces and punctuation.
_IGNORED = re.compile("[\u0300-\u036f\ufe00-\ufe0f\U000e0100-\U000e01ef]|[^\\w\u3099\u309a]|_")
_LONG_VOWEL = re.compile(r"o(?:[ou]|h(?![aeiouy]))+|uu+")
_LABIAL_N = re.compile(r"m(?=[bmp])")


def fold(text: str) -> str:
    """Equal for spellings that differ in width, case, kana, punctuation or long vowels."""
    letters = _IGNORED.sub("", unicodedata.normalize("NFKD", text).casefold())
    if letters.isascii():
        return _LABIAL_N.sub("n", _LONG_VOWEL.sub(lambda vowels: vowels[0][0], letters))
    letters = unicodedata.normalize("NFC", letters).translate(_KATAKANA).translate(_SAME_LETTER)
    return _LINKING_KANA.sub("け", letters)
