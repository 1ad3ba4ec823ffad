"""Which pixel each sweep of a raster falls in."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.errors import AblatioError
from engine.session import Analysis

Indices = NDArray[np.int64]
MOST_PIXELS = 50_000_000  # 400 MB an analyte
MOST_PIXELS_A_SWEEP = 200  # a thin diagonal outline leaves much of its grid empty, but not more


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

    def place(self, time: Floats) -> Floats:
        share = (time - self.start) / (self.end - self.start)
        return self.begins_at + share * (self.ends_at - self.begins_at)


@dataclass(frozen=True, eq=False)
class Grid:
    shape: tuple[int, int]
    tracks: tuple[Track, ...]
    pixel_of_sweep: Indices  # flat, for the sweeps of one track after another
    line: Indices  # the track that crosses each pixel, or -1
    # Where a sweep lasts longer than a pixel, some pixels hold none and show the nearest.
    shows: Indices

    def summed(self, values: Floats | None) -> Floats:
        sums = np.bincount(self.pixel_of_sweep, values, minlength=self.line.size)
        return np.asarray(sums, float).reshape(self.shape)


def grid_of(name: str, tracks: Sequence[Track], vertical: bool) -> Grid:
    tracks = [track for track in tracks if track.rows.stop > track.rows.start]
    if not tracks:
        raise AblatioError(f"no sweep falls on a line of {name}", "Check the delay and the log.")
    lanes = max(track.lane for track in tracks) + 1
    length = max(int(np.ceil(max(max(t.begins_at, t.ends_at) for t in tracks) - 1e-6)), 1)
    sweeps = sum(track.rows.stop - track.rows.start for track in tracks)
    shape = (length, lanes) if vertical else (lanes, length)
    if lanes * length > min(MOST_PIXELS, MOST_PIXELS_A_SWEEP * sweeps):
        cause = f"{name} would need {shape[0]:,} × {shape[1]:,} pixels for {sweeps:,} sweeps"
        raise AblatioError(cause, "Check that the log's positions and spot size are in µm.")
    line, shows, pixels = np.full(lanes * length, -1), np.arange(lanes * length), []
    for number, track in enumerate(tracks):
        along = np.clip(track.place(track.trace.time[track.rows]), 0, length - 1).astype(int)
        low, high = sorted((track.begins_at, track.ends_at))
        crossed = np.union1d(np.arange(round(low), min(round(high), length)), along)
        held = np.unique(along)
        nearest = held[np.searchsorted((held[1:] + held[:-1]) / 2, crossed)]
        first, stride = (track.lane, lanes) if vertical else (track.lane * length, 1)
        pixels.append(first + stride * along)
        line[first + stride * crossed] = number
        shows[first + stride * crossed] = first + stride * nearest
    pixel_of_sweep = np.concatenate(pixels)
    shows[pixel_of_sweep] = pixel_of_sweep
    return Grid(shape, tuple(tracks), pixel_of_sweep, line.reshape(shape), shows.reshape(shape))
