"""Which pixel each sweep of a raster falls in."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats, Mask
from engine.errors import AblatioError
from engine.session import Analysis

Indices = NDArray[np.int64]
MOST_PIXELS = 50_000_000  # 400 MB an analyte
MOST_PIXELS_A_SWEEP = 200  # a thin diagonal outline leaves much of its grid empty, but not more
SLIVER = 1e-6  # of a pixel; less comes from rounding
REACH = 1.5  # sweep times either side of a sweep; what lies further from any was not recorded


@dataclass(frozen=True, eq=False)
class Track:
    """One line, on the time axis of its trace. Places along it are in pixels."""

    trace: Analysis
    start: float
    end: float
    lane: int  # the row; or the column, if lines are vertical
    begins_at: float
    ends_at: float

    @cached_property
    def rows(self) -> slice:
        return slice(*self.trace.time.searchsorted((self.start, self.end)).tolist())

    def pieces(self) -> tuple[Indices, Indices, Floats]:
        """Its sweeps, cut where pixels meet: each piece's sweep, pixel and share of the sweep."""
        time = self.trace.time[self.rows]
        borders = np.concatenate(([self.start], (time[1:] + time[:-1]) / 2, [self.end]))
        reach = REACH * self.trace.step
        starts, ends = np.maximum(borders[:-1], time - reach), np.minimum(borders[1:], time + reach)
        low, high = sorted((self.begins_at, self.ends_at))
        speed = (self.ends_at - self.begins_at) / (self.end - self.start)
        crossings = self.start + (np.arange(np.ceil(low), high) - self.begins_at) / speed
        cuts = np.unique(np.concatenate((starts, ends, crossings.clip(self.start, self.end))))
        middles = (cuts[1:] + cuts[:-1]) / 2
        sweep = borders[1:-1].searchsorted(middles)
        share = np.diff(cuts) / (ends - starts)[sweep]
        pixel = (self.begins_at + (middles - self.start) * speed).astype(np.int64)
        is_recorded = np.abs(middles - time[sweep]) < reach
        counts = is_recorded & (np.diff(cuts) * abs(speed) > SLIVER)
        return sweep[counts], pixel[counts], share[counts]


@dataclass(frozen=True, eq=False)
class Grid:
    """A sweep counts in each pixel for the share of its time that the laser spent there.

    Given whole to one pixel, sweeps as long as a pixel would jump with the least change of the
    delay, and longer ones would leave stripes empty.
    """

    shape: tuple[int, int]
    tracks: tuple[Track, ...]
    line: Indices  # the track that crosses each pixel, or -1
    # Of each piece of a sweep; sweeps are numbered through one track after another.
    sweep: Indices
    pixel: Indices  # flat
    share: Floats

    def summed(self, values: Floats | None) -> Floats:
        """Of a value for each sweep; or, without any, the number of sweeps."""
        weights = self.share if values is None else self.share * values[self.sweep]
        sums = np.bincount(self.pixel, weights, minlength=self.line.size)
        return np.asarray(sums, float).reshape(self.shape)

    def shares_within(self, pixels: Mask) -> Floats:
        """How much of each sweep's time the laser spent in these pixels."""
        sweeps = sum(track.rows.stop - track.rows.start for track in self.tracks)
        weights = np.where(pixels.ravel()[self.pixel], self.share, 0.0)
        return np.asarray(np.bincount(self.sweep, weights, minlength=sweeps), float)


def grid_of(name: str, tracks: Sequence[Track], vertical: bool) -> Grid:
    tracks = [track for track in tracks if track.rows.stop > track.rows.start]
    if not tracks:
        raise AblatioError(f"no sweep falls on a line of {name}", "Check the delay and the log.")
    lanes = max(track.lane for track in tracks) + 1
    length = max(int(np.ceil(max(max(t.begins_at, t.ends_at) for t in tracks) - SLIVER)), 1)
    sweeps = sum(track.rows.stop - track.rows.start for track in tracks)
    shape = (length, lanes) if vertical else (lanes, length)
    if lanes * length > min(MOST_PIXELS, MOST_PIXELS_A_SWEEP * sweeps):
        cause = f"{name} would need {shape[0]:,} × {shape[1]:,} pixels for {sweeps:,} sweeps"
        raise AblatioError(cause, "Check that the log's positions and spot size are in µm.")
    line, pieces, before = np.full(lanes * length, -1), [], 0
    for number, track in enumerate(tracks):
        sweep, along, share = track.pieces()
        first, stride = (track.lane, lanes) if vertical else (track.lane * length, 1)
        pixel = first + stride * along.clip(0, length - 1)
        line[pixel] = number
        pieces.append((before + sweep, pixel, share))
        before += track.rows.stop - track.rows.start
    sweep, pixel, share = (np.concatenate(part) for part in zip(*pieces, strict=True))
    return Grid(shape, tuple(tracks), line.reshape(shape), sweep, pixel, share)
