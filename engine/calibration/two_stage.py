"""Correct ratios for drift within each day, then for each day's and mount's offset."""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.arrays import Floats, Mask, divide
from engine.calibration.regression import regress
from engine.errors import listed

MOST_RSD = 10.0  # percent; a monitor that still scatters so has not been corrected


@dataclass(frozen=True, eq=False)
class RatioTable:
    """A row per analysis."""

    columns: tuple[str, ...]
    number: Floats
    day: tuple[str, ...]
    mount: tuple[str, ...]
    name: tuple[str, ...]
    ratios: Floats
    is_placed: Mask | None = None  # whether the run order gives its number, if not for all

    def places(self, monitor: Mask) -> Floats:
        """The numbers to fit drift to. Those of unknown place sit amid their day's monitors."""
        if self.is_placed is None:
            return self.number
        places, days = self.number.copy(), np.array(self.day)
        for day in set(self.day):
            known = self.number[(days == day) & monitor & self.is_placed]
            places[(days == day) & ~self.is_placed] = known.mean() if len(known) else 0.0
        return places


@dataclass(frozen=True, eq=False)
class TwoStage:
    table: RatioTable
    monitor: Mask
    standards_mount: str
    daily: Floats  # P, per analysis and ratio
    by_mount: Floats  # K
    gaps: tuple[str, ...]
    variance: Floats | None = None  # of P·K, relative; a plain table has none

    @property
    def stages(self) -> dict[str, Floats]:
        raw = self.table.ratios
        return {
            "raw": raw,
            "after daily drift": raw * self.daily,
            "after mounts": raw * self.daily * self.by_mount,
        }

    def rsd(self, stage: str) -> Floats:
        """Of the monitor, in percent."""
        values = self.stages[stage][self.monitor]
        return 100 * divide(arrays.sd(values), np.abs(arrays.mean(values)))

    @property
    def warnings(self) -> list[str]:
        rsd = zip(self.table.columns, self.rsd("after mounts"), strict=True)
        poor = listed(
            (f"{name} ({percent:.0f}%)" for name, percent in rsd if percent >= MOST_RSD), 8
        )
        if not poor:
            return list(self.gaps)
        return [*self.gaps, f"The monitor's RSD stays at {MOST_RSD:.0f}% or more for {poor}."]


def correct(
    table: RatioTable, monitor: Mask, standards_mount: str, standards_day: str = ""
) -> TwoStage:
    """Multiply each ratio by P for its day, then by K for its day on its mount.

        P(x) = y(first of the day) / y(x), with y the line through that day's monitors
        K = the monitor's mean where the standards were measured / its mean on this day and mount

    Unless given, the standards' day is the first on which their mount has a monitor.

    The published description has P upside down, which would double the drift.

    >>> ratios, ones = np.array([[1.0], [5.0], [1.5]]), ("1", "1", "1")
    >>> table = RatioTable(("Mg/Ca",), np.arange(3.0), ones, ones, ("M", "shell", "M"), ratios)
    >>> corrected = correct(table, np.array([True, False, True]), "1")
    >>> corrected.stages["after mounts"].ravel().round(6).tolist()
    [1.0, 4.0, 1.0]
    """
    daily, by_mount = np.ones((2, *table.ratios.shape))
    days, mounts, gaps = np.array(table.day), np.array(table.mount), []
    places = table.places(monitor)
    for day in dict.fromkeys(table.day):
        on_day = days == day
        if len(set(places[on_day & monitor])) < 2:
            few = "monitors" if table.is_placed is None else "monitors of known rank"
            gaps.append(f"Day {day} has under two {few}, so its drift is not corrected.")
            continue
        x = places[on_day]
        for column, y in enumerate(table.ratios.T):
            used = on_day & monitor & ~np.isnan(y)
            line = regress(places[used], y[used])
            if not np.isnan(line.slope):
                fitted = line.intercept + line.slope * x
                daily[on_day, column] = _positive(divide(fitted[x.argmin()], fitted))
    level = table.ratios * daily
    with_standards = monitor & (mounts == standards_mount)
    standards_day = standards_day or next(iter(days[with_standards]), "")
    reference = arrays.mean(level[with_standards & (days == standards_day)])
    for day, mount in dict.fromkeys(zip(table.day, table.mount, strict=True)):
        on_mount = mounts == mount
        batch = on_mount & (days == day)
        if not (on_mount & monitor).any():
            gaps.append(f"Mount {mount} has no monitor, so its offset is not corrected.")
        elif (day, mount) != (standards_day, standards_mount):
            monitors = batch & monitor
            if not monitors.any():
                monitors = on_mount & monitor
                gaps.append(
                    f"Mount {mount} has no monitor on day {day}, so its mean offset is used."
                )
            by_mount[batch] = _positive(divide(reference, arrays.mean(level[monitors])))
    return TwoStage(table, monitor, standards_mount, daily, by_mount, tuple(dict.fromkeys(gaps)))


def _positive(factors: Floats) -> Floats:
    return np.where(factors > 0, factors, np.nan)
