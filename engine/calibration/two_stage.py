"""Correct ratios for drift within each day, then for the offset of each mount, by a monitor."""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.arrays import Floats, Mask, divide
from engine.calibration.regression import regress
from engine.errors import listed

MOST_RSD = 10.0  # percent


@dataclass(frozen=True, eq=False)
class RatioTable:
    """A row per analysis."""

    columns: tuple[str, ...]
    number: Floats
    day: tuple[str, ...]
    mount: tuple[str, ...]
    name: tuple[str, ...]
    ratios: Floats


@dataclass(frozen=True, eq=False)
class TwoStage:
    table: RatioTable
    monitor: Mask
    standards_mount: str
    daily: Floats  # P, per analysis and ratio
    by_mount: Floats  # K
    gaps: tuple[str, ...]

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
        poor = listed((f"{name} ({own:.0f}%)" for name, own in rsd if own >= MOST_RSD), 8)
        return [*self.gaps, *[f"The monitor's RSD stays at 10% or more for {poor}."] * bool(poor)]


def correct(table: RatioTable, monitor: Mask, standards_mount: str) -> TwoStage:
    """P(x) = y(first of the day) / y(x), then K = mean on the standards' mount / mean on this."""
    daily, by_mount = np.ones((2, *table.ratios.shape))
    days, mounts, gaps = np.array(table.day), np.array(table.mount), []
    for day in dict.fromkeys(table.day):
        own = days == day
        if len(set(table.number[own & monitor])) < 2:
            gaps.append(f"Day {day} has under two monitors, so its drift is not corrected.")
            continue
        x = table.number[own]
        for column, y in enumerate(table.ratios.T):
            used = own & monitor & ~np.isnan(y)
            line = regress(table.number[used], y[used])
            if not np.isnan(line.slope):
                fitted = line.intercept + line.slope * x
                daily[own, column] = _positive(divide(fitted[x.argmin()], fitted))
    level = table.ratios * daily
    reference = arrays.mean(level[monitor & (mounts == standards_mount)])
    for mount in dict.fromkeys(table.mount):
        own = mounts == mount
        if not (own & monitor).any():
            gaps.append(f"Mount {mount} has no monitor, so its offset is not corrected.")
        elif mount != standards_mount:
            by_mount[own] = _positive(divide(reference, arrays.mean(level[own & monitor])))
    return TwoStage(table, monitor, standards_mount, daily, by_mount, tuple(gaps))


def _positive(factors: Floats) -> Floats:
    return np.where(factors > 0, factors, np.nan)
