"""What the instrument recorded. Nothing here ever changes."""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import Path

import numpy as np

from engine.arrays import Floats, Span, median
from engine.errors import AblatioError

_ROUNDING = 0.01  # of a sweep: how far a time that was written down may be off
_SWEEPS_FOR_STEP = 20_000  # enough to show the smallest step; sorting more would only cost time
_DITHER = 0.01  # cps; the Element writes no counts as noise under this, around zero
_STRAY_ZEROS = 2  # so few may be dropouts of the detector, not sweeps that counted nothing


@dataclass(frozen=True, eq=False)
class Analysis:
    """One file, or one label in a table of many: intensities (sweep × analyte) against time."""

    name: str
    analytes: tuple[str, ...]
    time: Floats
    intensity: Floats
    unit: str = "cps"
    dwell: dict[str, float] = field(default_factory=dict)
    stamp: str = ""  # the date as written; day and month are settled for the whole session
    acquired: datetime | None = None
    header_name: str = ""
    file: str = ""
    format: str = ""
    sample: str = ""  # from the folder samples/NAME
    in_standards_folder: bool = False
    raw: "Analysis | None" = None  # what this is the despiked copy of
    batch: str = ""  # as an Agilent header names it
    named_by: str = ""  # "batch", "batch log" or "log", if its file has only a running number

    @cached_property
    def step(self) -> float:
        """Seconds per sweep."""
        return float(median(self.time[1:] - self.time[:-1])) if len(self.time) > 1 else 1.0

    @property
    def span(self) -> Span:
        return float(self.time[0]), float(self.time[-1])

    def rows(self, span: Span | None) -> slice:
        """The sweeps in a window. Both ends count, even if rounded when written down."""
        if span is None:
            return slice(0, 0)
        slack = self.step * _ROUNDING
        start, stop = self.time.searchsorted((span[0] - slack, span[1] + slack)).tolist()
        return slice(start, stop)

    def between(self, start: int, stop: int) -> Span:
        """The window that holds these sweeps."""
        return self.time.item(start), self.time.item(stop - 1)

    @cached_property
    def known_count(self) -> Floats:
        """The intensity of one count per analyte; missing where the file does not say."""
        if self.unit == "counts":
            return np.ones(len(self.analytes))
        return np.array([1 / self.dwell.get(analyte, np.nan) for analyte in self.analytes])

    @cached_property
    def one_count(self) -> Floats:
        """As `known_count`, with the data's smallest step where that is missing."""
        if self.raw:
            return self.raw.one_count
        if not np.isnan(self.known_count).any():
            return self.known_count
        values = _without_dither(self.intensity[:_SWEEPS_FOR_STEP])
        steps = np.diff(np.sort(values, axis=0), axis=0, prepend=0)
        smallest = np.where(steps > 0, steps, np.inf).min(axis=0)
        # Where some sweeps count nothing, the least that others count is surer than any step.
        sparse = (values == 0).sum(axis=0) > _STRAY_ZEROS
        smallest = np.where(sparse, np.where(values > 0, values, np.inf).min(axis=0), smallest)
        has_step = np.isfinite(smallest)
        smallest[~has_step] = median(smallest[has_step]) if has_step.any() else 1.0
        return np.where(np.isnan(self.known_count), smallest, self.known_count)


def _without_dither(values: Floats) -> Floats:
    tiny = np.abs(values) < _DITHER
    is_in_volts = not (values > 1 / _DITHER).any()
    if is_in_volts or not (values[tiny] < 0).any():
        return values
    return np.where(tiny, 0.0, values)


@dataclass(frozen=True, eq=False)
class Session:
    """The analyses of one folder or file, all with the same analytes, in run order if known."""

    root: Path
    analyses: tuple[Analysis, ...] = ()
    analytes: tuple[str, ...] = ()
    checksums: dict[str, str] = field(default_factory=dict)
    companions: dict[str, str] = field(default_factory=dict)  # file → "sheet", "calibration", …
    notes: tuple[str, ...] = ()
    problems: tuple[AblatioError, ...] = ()

    @cached_property
    def dated(self) -> bool:
        """Whether all sweeps can be put on one clock."""
        stamps = {analysis.acquired for analysis in self.analyses}
        return len(self.analyses) == 1 or (None not in stamps and len(stamps) > 1)

    @cached_property
    def ordered(self) -> bool:
        """Whether the data give the run order. File names do not."""
        return self.dated or len({analysis.file for analysis in self.analyses}) == 1

    def clock(self, analysis: Analysis) -> float:
        """Seconds from the first acquisition to this one."""
        first = self.analyses[0].acquired
        if not (self.dated and first and analysis.acquired):
            return 0.0
        return (analysis.acquired - first).total_seconds()
