"""Lay a raster's lines out, by the stage's positions or by the order of their files."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from engine.ablations.survey import Survey
from engine.arrays import Floats
from engine.errors import AblatioError
from engine.maps import delay
from engine.maps.grid import Grid, Track, grid_of
from engine.maps.parts import Part
from engine.maps.settings import Given
from engine.project.rasters import Raster
from engine.session import Analysis

SAME_LANE = 0.4  # of the usual step between lines; a smaller one is the stage's jitter
STEP_PERCENTILE = 75  # of the steps between lines; where lines are repeated, half are jitter
FIRING_SHARE = 0.2  # of the way from the gas to the usual signal, on a log scale
LEAST_RISE = 1.3  # over the gas, of the summed roots of all analytes; noise gives less
USUAL_PERCENTILE = 95  # of the sweeps; short lines leave most of a file to the gas
FIRST_SWEEPS = 3  # that show the level of the gas
BLANK_SHARE = 0.9  # of the time before the laser fires; the rest may hold its first signal
FEWEST_BLANK_SWEEPS = 5


class Gas(NamedTuple):
    """A stretch in which the laser is off."""

    time: float  # of its middle; unused where each line has a blank of its own
    sweeps: Floats


@dataclass(frozen=True, eq=False)
class Laid:
    grid: Grid
    pixel_um: tuple[float | None, float | None]  # width and height
    origin_um: tuple[float, float] | None
    delay: float
    blanks: tuple[Gas, ...]
    blank_per_line: bool
    # When each file starts, on the clock of the blanks; unused where each line has its own.
    clocks: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Teller:
    """Hears which share of a raster is laid. All are equal, so that none causes work anew."""

    tell: Callable[[float], None] = field(compare=False)


def by_positions(parts: Sequence[Part], given: Given, teller: Teller) -> Laid:
    """Each file was aligned with the log on its own, and so has its own delay."""
    fired: list[tuple[Analysis, float, float]] = []
    blanks: list[Gas] = []
    delays = [_delays(part, given, teller) for part in parts]
    for (raster, survey, clock), of_part in zip(parts, delays, strict=True):
        times = np.array([(line.start, line.end) for line in raster.lines]) + of_part[:, None]
        fired += [(survey.trace, start, end) for start, end in times.tolist()]
        around = _gas_around(survey, float(times[0, 0]), float(times[-1, 1]))
        blanks += [Gas(clock + gas.time, gas.sweeps) for gas in around]
    whole = replace(parts[0].raster, lines=tuple(n for part in parts for n in part.raster.lines))
    return Laid(
        *_on_stage(whole, dict(enumerate(fired)), given),
        delay=float(np.concatenate(delays).mean()),
        blanks=tuple(sorted(blanks, key=lambda gas: gas.time)),
        blank_per_line=False,
        clocks={part.survey.trace.name: part.clock for part in parts},
    )


def _delays(part: Part, given: Given, teller: Teller) -> Floats:
    """Of each line."""
    lines, trace = part.raster.lines, part.survey.trace
    if given.delay is not None:
        return np.full(len(lines), given.delay, float)
    times = np.array([(line.start, line.end) for line in lines])
    places = np.array([(line.begins_at, line.ends_at) for line in lines])
    strength, spots = delay.strength_of(trace, teller.tell), [cut.span for cut in part.survey.cuts]
    return delay.estimate(trace, strength, times, places, spots)


def _on_stage(
    raster: Raster, fired: Mapping[int, tuple[Analysis, float, float]], given: Given
) -> tuple[Grid, tuple[float, float], tuple[float, float]]:
    """The grid, a pixel's size and the origin. `fired` has each line's trace, start and end."""
    across = np.array([line.across for line in raster.lines])
    spacing = given.spacing or _spacing(across, raster.spot)
    size, low = raster.spot or spacing, min(min(n.begins_at, n.ends_at) for n in raster.lines)
    lanes = np.round((across - across.min()) / spacing).astype(int).tolist()
    tracks = []
    for row, (trace, start, end) in fired.items():
        line = raster.lines[row]
        places = (line.begins_at - low) / size, (line.ends_at - low) / size
        tracks.append(Track(trace, start, end, lanes[row], *places))
    pixel, origin = (size, spacing), (low, float(across.min()) - spacing / 2)
    if raster.vertical:
        pixel, origin = (spacing, size), (origin[1], origin[0])
    return grid_of(raster.name, tracks, raster.vertical), pixel, origin


def _spacing(across: Floats, spot: float) -> float:
    """Among few lines one wide gap passes for the usual step, so the spot's size bounds that."""
    steps = np.diff(np.unique(across))
    usual_step = min(float(np.percentile(steps, STEP_PERCENTILE)), spot or np.inf)
    steps = steps[steps > SAME_LANE * usual_step]
    extent = float(np.ptp(across))
    return extent / max(float(np.round(steps / np.median(steps)).sum()), 1.0)


def _gas_around(survey: Survey, start: float, end: float) -> tuple[Gas, ...]:
    """The last stretch of gas before a raster, the first after it, and any between."""
    trace = survey.trace
    stretches = [
        Gas(float(trace.time[(first + stop) // 2]), trace.intensity[first:stop])
        for first, stop in survey.off
        if stop - first >= FEWEST_BLANK_SWEEPS
    ]
    before = [gas for gas in stretches if gas.time < start]
    between = [gas for gas in stretches if start <= gas.time <= end]
    after = [gas for gas in stretches if gas.time > end]
    return (*before[-1:], *between, *after[:1])


def by_files(
    name: str, traces: Mapping[int, Analysis], logged: Raster | None, given: Given, teller: Teller
) -> Laid:
    """`traces` are by line. All start at one sweep, as any one of them may begin on resin."""
    longest = max(traces.values(), key=lambda trace: len(trace.time))
    strengths = np.full((len(traces), len(longest.time)), np.nan)
    for done, trace in enumerate(traces.values()):
        teller.tell(done / len(traces))
        strengths[done, : len(trace.time)] = delay.strength_of(trace)
    first, stop = _laser_on(np.nanmean(strengths, axis=0))
    gas, step = int(first * BLANK_SHARE), longest.step
    blanks: tuple[Gas, ...] = ()
    if gas >= FEWEST_BLANK_SWEEPS:
        blanks = tuple(Gas(0.0, trace.intensity[:gas]) for trace in traces.values())
    if logged:
        late, fired = given.delay or 0.0, {}
        for row, trace in traces.items():
            start, line = trace.span[0] + (first - 0.5) * step + late, logged.lines[row]
            fired[row] = trace, start, start + line.end - line.start
        return Laid(*_on_stage(logged, fired, given), late, blanks, blank_per_line=True)
    shift = round((given.delay or 0.0) / step)
    tracks = []
    for lane, trace in traces.items():
        begin, end = max(first + shift, 0), min(stop + shift, len(trace.time))
        if end <= begin:
            continue
        places = (begin - first - shift, end - first - shift)
        if given.alternate and lane % 2:
            places = (stop - first - places[0], stop - first - places[1])
        times = trace.time[begin] - step / 2, trace.time[end - 1] + step / 2
        tracks.append(Track(trace, *times, lane, *places))
    if len(tracks) < len(traces):
        cause = f"some files of {name} end before the laser fires in the others"
        raise AblatioError(cause, "Check the delay, or leave them out with --set-aside.")
    pixel = (given.speed * step if given.speed else None, given.spacing)
    grid = grid_of(name, tracks, vertical=False)
    return Laid(grid, pixel, None, shift * step, blanks, blank_per_line=True)


def _laser_on(strength: Floats) -> tuple[int, int]:
    """The first sweep and the one after the last; all, where the files begin with no gas."""
    gas = max(float(np.median(strength[:FIRST_SWEEPS])), 1.0)
    on_sample = float(np.percentile(strength, USUAL_PERCENTILE))
    if on_sample < LEAST_RISE * gas:
        return 0, len(strength)
    rise = max((on_sample / gas) ** FIRING_SHARE, LEAST_RISE**0.5)
    firing = np.flatnonzero(strength > gas * rise)
    return int(firing[0]), int(firing[-1]) + 1
