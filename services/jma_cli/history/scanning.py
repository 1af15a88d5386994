"""A first look at each file: when it was sent, and whether it can matter."""

import os
import re
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from jma_cli.history.scratch import Queued, Scratch
from jma_runtime.files import Found, find_telegrams
from jmacore import geography
from jmacore.alerts import AlertSelection
from jmacore.decoding import identify
from jmacore.document import parse_document
from jmacore.errors import NotATelegramError
from jmacore.packing import unpack
from jmacore.places import PLACES
from jmacore.trust import series
from jmacore.trust.sniffing import sniff

UNDATED = 0.0

_SUFFIXES = (".xml", ".gz", ".zip")
# They share a view with the heat alerts, and hold no danger.
_PLAIN_FORECASTS = ("forecast.overview", "forecast.daily", "forecast.weekly", "forecast.two-week")
# Each speaks only for the prefecture whose areas it lists.
_BY_PREFECTURE = ("weather.warning", "weather.landslide", "weather.tornado")
_AREA_CODE = re.compile(rb"Code>\s*([0-9]{6,7})\s*<")


def files_under(paths: Iterable[Path]) -> Iterator[Found]:
    """As `find_telegrams`, but in no order, so that no folder's listing is held."""
    for path in paths:
        if path.is_dir():
            yield from _in_folder(path)
        else:
            yield from find_telegrams([path])


def prefectures_asked(selection: AlertSelection) -> frozenset[str]:
    return selection.prefectures | {PLACES[code].prefecture for code in selection.places}


def read_again(file: Queued) -> bytes:
    if file.data is not None:
        return zlib.decompress(file.data)
    return next(find_telegrams([Path(file.name)])).read()


class Scanner:
    def __init__(self, selection: AlertSelection, scratch: Scratch) -> None:
        self._views = {view.view for view in selection.views}
        self._prefectures = prefectures_asked(selection)
        self._scratch = scratch

    def take(self, found: Found) -> None:
        """Queues the file unless it cannot matter. Raises NotATelegramError if it cannot be read.

        One that can be read and is no telegram is queued: decoding then names its fault.
        """
        data = found.read()
        clues = sniff(data, name=found.name)
        code, sent_at = clues.code, clues.sent_at
        if clues.is_drill:
            return
        if sent_at is None:
            try:
                telegram = identify(parse_document(data), name=found.name)
                code, sent_at = telegram.code, telegram.sent_at
            except NotATelegramError:
                pass
        sent = sent_at.timestamp() if sent_at else UNDATED
        if self._can_matter(code, data):
            kept = None if Path(found.name).is_file() else zlib.compress(data, 1)
            tie = f"{clues.serial:09} {code} {zlib.crc32(data):08x}"
            self._scratch.queue(Queued(sent, found.name, kept), tie)
        elif sent_at:
            self._scratch.pass_over(sent)

    def _can_matter(self, code: str | None, data: bytes) -> bool:
        event_type = series.type_of(code)
        if code is None or event_type is None:
            return True
        if event_type in _PLAIN_FORECASTS or self._views.isdisjoint(
            series.views_fed(event_type, code)
        ):
            return False
        if not self._prefectures or event_type not in _BY_PREFECTURE:
            return True
        try:
            codes = set(_AREA_CODE.findall(unpack(data)))
        except NotATelegramError:
            return True
        named = {geography.prefecture_of(each.decode()) for each in codes}
        return not named or not named.isdisjoint(self._prefectures)


def _in_folder(folder: Path) -> Iterator[Found]:
    try:
        entries = os.scandir(folder)
    except OSError:
        yield from find_telegrams([folder])  # It words the failure.
        return
    with entries:
        for entry in entries:
            if entry.name.startswith("."):
                continue
            path = Path(entry.path)
            if entry.is_dir(follow_symlinks=False):
                yield from _in_folder(path)
            elif entry.name.lower().endswith(_SUFFIXES) and not path.is_fifo():
                yield from find_telegrams([path])
