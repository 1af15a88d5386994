"""What a benchmark reports."""

from dataclasses import dataclass

_ROW = "{:<52}{:>14}{:>14}{:>8}  {}"
HEADING = _ROW.format("", "measured", "baseline", "ratio", "target")


class UnavailableError(Exception):
    """Something that a benchmark needs is not here. The message says what."""


@dataclass(frozen=True, slots=True)
class Figure:
    """A measurement. Its target is for the ratio to the baseline, or for itself if it has none."""

    name: str
    value: float
    unit: str
    baseline: float | None = None
    at_most: float | None = None
    at_least: float | None = None

    def row(self) -> str:
        if self.baseline is None:
            baseline, ratio, judged = "", "", self.value
        else:
            judged = self.value / self.baseline
            baseline, ratio = self._shown(self.baseline), f"{judged:.2f}"
        value = self._shown(self.value)
        return _ROW.format(self.name, value, baseline, ratio, self._verdict(judged)).rstrip()

    def _shown(self, number: float) -> str:
        decimals = 0 if number >= 100 else 1 if number >= 10 else 2
        return f"{number:,.{decimals}f} {self.unit}"

    def _verdict(self, judged: float) -> str:
        if self.at_most is not None:
            return f"at most {self.at_most:g}: {'met' if judged <= self.at_most else 'MISSED'}"
        if self.at_least is not None:
            return f"at least {self.at_least:g}: {'met' if judged >= self.at_least else 'MISSED'}"
        return ""
