"""A region's value: the ratio of its summed counts, with the errors and the limit of a spot."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine import arrays
from engine.arrays import Floats, Mask
from engine.maps.conversion import calibration_for_maps
from engine.maps.grid import Indices
from engine.maps.map import Map
from engine.maps.marks import Mark, misfit, pixels_of, regions_on
from engine.references.units import UNITS
from engine.results.concentrations import combined
from engine.results.results import Results
from engine.signals import interference, ratios
from engine.signals.blank import Blank, detection_limit

MOSTLY = 0.5  # of a sweep's time, so that no sweep is in two regions that border each other


@dataclass(frozen=True)
class Mean:
    """In the map's unit. Uncertainties are 1 s."""

    value: float = math.nan
    u_internal: float = math.nan
    u_total: float = math.nan
    lod: float = math.nan
    sweeps: int = 0
    flag: str = ""


@dataclass(frozen=True, eq=False)
class Region:
    results: Results
    on: Map
    mark: Mark

    @cached_property
    def pixels(self) -> Mask:
        return pixels_of(self.on, self.mark)

    def mean(self, analyte: str) -> Mean:
        """Σ signal / Σ internal standard over the region's sweeps; not a mean of pixels' ratios."""
        if not len(self._lines):
            return Mean(flag=misfit(self.on, self.mark) or "no pixel with a value is in it")
        column = self.on.analytes.index(analyte)
        signal, divisor = self._calibrated(column)[:, None], self._divisor
        ratio = ratios.estimate("sums", signal, divisor, ratios.sweep_ratios(signal, divisor))
        value, sweeps = float(ratio.value[0]), int(ratio.n[0])
        if math.isnan(value):
            return Mean(flag="no value")
        to_unit = self._factor[column] / np.nanmean(divisor)
        error, limit = ratio.error[0], self._limit(column, sweeps) * to_unit
        if self.results.options.uncertainty == "full":
            error = self._full_error(column, ratio, signal)
        standards, content, references = self._relative_errors(column) * abs(value)
        budget = {"signal": error, "standards": standards, "content": content, "values": references}
        u_internal, u_total = map(float, combined(budget))
        flag = "<LOD" if value < limit else ""
        if not self.on.signal.has_blank:
            flag = "no-blank"
        return Mean(value, u_internal, u_total, float(limit), sweeps, flag)

    @cached_property
    def _sweeps(self) -> Mask:
        """Those spent mostly in it; or, if it is narrower than a sweep, those that cross it."""
        shares = self.on.signal.grid.shares_within(self.pixels)
        is_mostly_in = shares > MOSTLY
        return is_mostly_in if is_mostly_in.any() else shares > 0

    @cached_property
    def _lines(self) -> Indices:
        """The line of each of the region's sweeps."""
        tracks = self.on.signal.grid.tracks
        lengths = [track.rows.stop - track.rows.start for track in tracks]
        return np.repeat(np.arange(len(tracks)), lengths)[self._sweeps]

    @cached_property
    def _shares(self) -> Floats:
        """Each line's share of the region's sweeps."""
        sweeps = np.bincount(self._lines, minlength=len(self.on.signal.grid.tracks))
        return sweeps / len(self._lines)

    @cached_property
    def _factor(self) -> Floats:
        return np.asarray(self._shares @ self.on.conversion.factor)

    def _net(self, column: int) -> Floats:
        return self.on.signal.net(column)[self._sweeps]

    @cached_property
    def _internal(self) -> Floats:
        if not self.on.denominator:
            return np.ones(len(self._lines))
        return self._net(self.on.analytes.index(self.on.denominator))

    def _calibrated(self, column: int) -> Floats:
        conversion = self.on.conversion
        signal = self._net(column) * conversion.factor[self._lines, column]
        return np.asarray(signal + conversion.offset[column] * self._internal)

    @cached_property
    def _weights(self) -> Floats:
        """What each analyte's calibrated signal counts for in the divisor."""
        conversion = self.on.conversion
        if conversion.in_total is not None:
            return conversion.in_total / conversion.total
        is_internal = np.array(self.on.analytes) == self.on.denominator
        return np.where(is_internal, 1 / self._factor, 0.0)

    @cached_property
    def _divisor(self) -> Floats:
        if self.on.conversion.in_total is None:
            return self._internal
        total = np.zeros(len(self._lines))
        for column in np.flatnonzero(self._weights).tolist():
            total += self._weights[column] * np.nan_to_num(self._calibrated(column))
        return total

    @cached_property
    def _blank(self) -> Blank:
        """Lines in files of their own have a blank each, and so more of it than any one has."""
        blank, shares = self.on.signal.blank, self._shares
        used = shares > 0
        level, sd, n, shares = blank.level[used], blank.sd[used], blank.n[used], shares[used]
        n = np.fmax(n, 1)
        pooled_n = 1 / (shares**2 @ (1 / n)) if self.on.signal.blank_per_line else shares @ n
        of_sources = np.broadcast_to(blank.of_sources, blank.level.shape)[used]
        return Blank(shares @ level, np.sqrt(shares @ sd**2), pooled_n, shares @ of_sources)

    def _limit(self, column: int, sweeps: int) -> float:
        if not self.on.signal.has_blank:
            return math.nan
        options, trace = self.results.options, self.on.signal.grid.tracks[0].trace
        limits = detection_limit(
            options.limit,
            options.limit_sd,
            self._blank,
            np.full(len(self.on.analytes), sweeps),
            trace.known_count,
            trace.one_count,
            self._added,
        )
        return float(limits[column])

    @cached_property
    def _added(self) -> Floats | float:
        signal = self.on.signal
        if not signal.corrections:
            return 0.0
        net = np.column_stack([self._net(column) for column in range(len(self.on.analytes))])
        one_count = signal.grid.tracks[0].trace.one_count
        return interference.added_variance(signal.corrections, net, self._blank.sd, one_count)

    def _full_error(self, column: int, ratio: ratios.Ratio, signal: Floats) -> float:
        """The blank counts in the signal and, through the weights, in the divisor."""
        if self.on.analytes[column] == self.on.denominator and self.on.conversion.in_total is None:
            return 0.0
        effect = -ratio.value[0] * self._weights
        effect[column] += 1
        errors = effect * self._factor * self._blank.sd / np.sqrt(self._blank.n)
        sd = np.sqrt(np.nansum(errors**2, keepdims=True)) / arrays.mean(self._divisor[:, None])
        one_count = self.on.signal.grid.tracks[0].trace.one_count[[column]] * self._factor[column]
        blank = Blank(np.zeros(1), sd, np.ones(1))
        return float(ratios.full_error(ratio, signal, self._divisor, None, blank, one_count)[0])

    def _relative_errors(self, column: int) -> Floats:
        """Of the standards and drift, the internal standard's content, and the reference values."""
        if not self.on.denominator:
            return np.zeros(3)
        results, tracks = self.results, self.on.signal.grid.tracks
        middle = tracks[int(np.median(self._lines))]
        by_time = results.order.axis == "time"
        time = results.session.clock(middle.trace) + middle.start if by_time else math.nan
        calibration = calibration_for_maps(results, self.on.denominator)
        effect = -self._parts_of_total
        effect[column] += 1
        standards, references = (
            math.sqrt(np.nansum(effect**2 * variance))
            for variance in (calibration.at(time)[1], calibration.reference_variance)
        )
        has_content = UNITS[self.on.unit].kind == "content" and self.on.conversion.in_total is None
        content = (results.options.is_rsd or 0.0) / 100 if has_content else 0.0
        return np.array([standards, content, references])

    @cached_property
    def _parts_of_total(self) -> Floats:
        """Under sum normalisation, an error in one analyte moves all by its part of the total."""
        parts = np.zeros(len(self.on.analytes))
        if self.on.conversion.in_total is not None:
            for column in np.flatnonzero(self._weights).tolist():
                parts[column] = self._weights[column] * np.nansum(self._calibrated(column))
            parts /= parts.sum()
        return parts


def regions_of(results: Results, map_: Map) -> list[Region]:
    return [Region(results, map_, mark) for mark in regions_on(map_, results.project.maps)]
