"""The net signal of each pixel, worked out for one analyte at a time."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Mask
from engine.maps.grid import Grid
from engine.maps.laying import Laid
from engine.signals.blank import Blank, measure_blank, with_source
from engine.signals.interference import Interference


@dataclass(frozen=True, eq=False)
class Signal:
    grid: Grid
    blank: Blank  # a row per line, a column per analyte
    has_blank: bool
    corrections: tuple[Interference, ...]
    blank_per_line: bool = False
    _sums: dict[int, tuple[Floats, Floats]] = field(default_factory=dict, repr=False)

    def summed(self, column: int) -> tuple[Floats, Floats]:
        """Each pixel's summed net signal, in the file's unit, and its number of sweeps."""
        if column not in self._sums:
            net = self._net(column, len(self.corrections))
            missing = np.isnan(net)
            counts = self._sweeps
            if missing.any():
                net[missing] = 0
                counts = self.grid.summed(np.where(missing, 0.0, 1.0))
            self._sums[column] = self.grid.summed(net), counts
        return self._sums[column]

    @cached_property
    def _sweeps(self) -> Floats:
        """One array serves every analyte that lacks no sweep."""
        return self.grid.summed(None)

    def net(self, column: int) -> Floats:
        """Of every sweep, one line after another."""
        return self._net(column, len(self.corrections))

    def mean(self, column: int) -> Floats:
        sums, counts = self.summed(column)
        with np.errstate(invalid="ignore"):
            return np.asarray(sums / counts)

    def above_noise(self, column: int, sds: float) -> Mask:
        """The pixels whose mean is so many SDs of the blank's noise over it."""
        _, sweeps = self.summed(column)
        noise = self.blank.sd[:, column][self.grid.line] / np.sqrt(np.fmax(sweeps, 1))
        return np.asarray(self.mean(column) > np.fmax(sds * noise, 0))

    def _net(self, column: int, corrected: int) -> Floats:
        """After so many of the interference corrections, which apply in their order."""
        lines = zip(self.grid.tracks, self.blank.level[:, column], strict=True)
        net = np.concatenate([t.trace.intensity[t.rows, column] - level for t, level in lines])
        for number, (target, share, source) in enumerate(self.corrections[:corrected]):
            if target == column:
                net -= share * self._net(source, number)
        return net


def signal_of(
    laid: Laid, corrections: tuple[Interference, ...], median: bool, despike: bool
) -> Signal:
    """A line has its own blank, or one interpolated between the stretches of gas around it."""
    tracks = laid.grid.tracks
    trace = tracks[0].trace
    if not laid.blanks:
        nothing = np.zeros((len(tracks), len(trace.analytes)))
        return Signal(laid.grid, Blank(nothing, nothing, nothing), False, corrections)
    measured = [measure_blank(gas.sweeps, trace.one_count, median, despike) for gas in laid.blanks]
    tables = [np.array([getattr(b, part) for b in measured]) for part in ("level", "sd", "n")]
    if not laid.blank_per_line:
        times = [gas.time for gas in laid.blanks]
        wanted = [laid.clocks[track.trace.name] + track.start for track in tracks]
        tables = [np.array([np.interp(wanted, times, c) for c in table.T]).T for table in tables]
    blank = Blank(*tables)
    for target, share, source in corrections:
        blank = with_source(blank, target, share, source, trace.one_count)
    return Signal(laid.grid, blank, True, corrections, laid.blank_per_line)
