"""Give the ablations of one long file their names, from a list or from a laser log."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter

import numpy as np
from msgspec.structs import replace

from engine.ablations.log_alignment import Alignment, align
from engine.arrays import Floats, Span, touching
from engine.errors import AblatioError, counted, listed
from engine.project.decisions import Cut, LongRun
from engine.project.rasters import Raster
from engine.readers.laser_log import EPOCH
from engine.rounding import span_text
from engine.session import Analysis

UNNAMED = "unnamed"
LEAST_AGREEMENT = 0.6  # another run's log meets signal about half of the time, by chance
FULL_COVERAGE = 0.85  # of the signal; a log that explains so much may also list shots on resin
_MEND = "In the app, the long-run screen merges, splits, drops and renames."


@dataclass(frozen=True)
class Naming:
    cuts: tuple[Cut, ...]
    remark: str = ""
    problem: AblatioError | None = None
    passes: tuple[Span, ...] = ()  # the cleaning passes that a log lists, and the rasters
    rasters: tuple[Raster, ...] = ()  # on the trace's own time axis
    is_line: bool = False  # the whole trace is a line of a raster


def expanded(names: Sequence[str], count: int) -> list[str]:
    """latools' wildcards take the surplus ablations: `+` as one analysis, `*` as one each.

    >>> expanded(["std", "shell*", "std"], 4), expanded(["shell+"], 2)
    (['std', 'shell_1', 'shell_2', 'std'], ['shell', 'shell'])
    """
    every = []
    for name in names:
        taken = range(1, max(count - len(names), 0) + 2)
        if name.endswith("*"):
            every += [f"{name[:-1]}_{number}" for number in taken]
        else:
            every += [name[:-1]] * len(taken) if name.endswith("+") else [name]
    return every


def by_list(cuts: Sequence[Cut], run: LongRun) -> Naming:
    """A cut that has a name already was renamed by hand."""
    names = expanded(run.names, len(cuts))
    padded = [*names, *[UNNAMED] * len(cuts)]
    named = tuple(replace(c, name=c.name or name) for c, name in zip(cuts, padded, strict=False))
    if len(names) == len(cuts):
        return Naming(named)
    cause = (
        f"it has {counted(len(names), 'name')}, but {run.trace} has"
        f" {counted(len(cuts), 'ablation')}"
    )
    advice = f"{_suspects(named, len(cuts) > len(names))} {_MEND}".strip()
    return Naming(named, problem=AblatioError(cause, advice, run.file))


def _suspects(cuts: Sequence[Cut], surplus: bool) -> str:
    """One too many hides as a short gap or ablation; one too few, as a long one."""
    if len(cuts) < 2:
        return ""
    pick, word = (min, "shortest") if surplus else (max, "longest")
    n, cut = pick(enumerate(cuts, 1), key=lambda item: item[1].end - item[1].start)
    m, (one, other) = pick(enumerate(pairwise(cuts), 1), key=lambda i: i[1][1].start - i[1][0].end)
    return (
        f"Look at the {word} ablation (no. {n}, {cut.name}, {span_text(cut.span)}) and the {word}"
        f" gap (after no. {m}, {one.name}, {span_text((one.end, other.start))})."
    )


def by_log(cuts: Sequence[Cut], run: LongRun, trace: Analysis, start: float | None) -> Naming:
    if not cuts:
        return Naming(
            (), problem=AblatioError(f"{run.trace} shows no ablation to align with", "", run.file)
        )
    shots, (begin, end) = sorted([*run.log, *run.passes], key=attrgetter("start")), trace.span
    first = run.log[0].start
    observed, lead = np.array([cut.span for cut in cuts]), first - shots[0].start
    by_clock = first - (trace.acquired - EPOCH).total_seconds() if trace.acquired else cuts[0].start
    expected = (by_clock if start is None else start) - lead
    fit = _best_fit(shots, run.rasters, observed, trace, expected)
    offset = fit.offset + fit.rate * lead

    def placed(logged_shots: Sequence[Cut]) -> tuple[Cut, ...]:
        times = np.array([shot.span for shot in logged_shots]) - first
        spans = np.round(offset + fit.rate * times, 3).tolist()
        return tuple(
            Cut(shot.name, max(on, begin), min(off, end), shot.speed)
            for shot, (on, off) in zip(logged_shots, spans, strict=True)
            if begin <= (on + off) / 2 <= end
        )

    named, passes = placed(run.log), tuple(cut.span for cut in placed(run.passes))
    is_listed = touching([cut.span for cut in cuts], [*(cut.span for cut in named), *passes])
    unlisted = [cut for cut, meets in zip(cuts, is_listed, strict=True) if not meets]
    if (fit.agreement < LEAST_AGREEMENT and fit.coverage < FULL_COVERAGE) or not named:
        cause = f"only {fit.agreement:.0%} of its firing meets signal in {run.trace}, at best"
        return Naming(
            named, problem=AblatioError(cause, "Check that it is this run's log.", run.file)
        )
    if fit.ambiguous and start is None:
        cause = f"its shots are so regular that they fit {run.trace} in several places"
        advice = (
            f"By the clocks, the file starts with {named[0].name}. If so, add"
            f" --set log_start={offset:.0f}; else add or take the time between two shots."
        )
        return Naming(named, problem=AblatioError(cause, advice, run.file))
    remark = f"The log's first shot is at {offset:.1f} s"
    remark += f"; its clock is {by_clock - offset:+.0f} s off" if trace.acquired else ""
    remark += f" and drifts {(1 / fit.rate - 1) * 3600:+.1f} s an hour."
    if outside := len(run.log) - len(named):
        remark += f" {counted(outside, 'shot')} of it lie outside the file."
    if unlisted:
        times = listed(span_text(cut.span) for cut in unlisted)
        remark += f" It lacks {counted(len(unlisted), 'burst')} of signal, left out: {times}."
    rasters = _placed_rasters(run, offset - fit.rate * first, fit.rate, trace.span)
    is_mapped = _are_mapped(named, rasters)
    spots = tuple(cut for cut, mapped in zip(named, is_mapped, strict=True) if not mapped)
    mapped_spans = (cut.span for cut, mapped in zip(named, is_mapped, strict=True) if mapped)
    return Naming(spots, remark, passes=tuple(sorted((*passes, *mapped_spans))), rasters=rasters)


def _best_fit(
    shots: Sequence[Cut],
    rasters: Sequence[Raster],
    observed: Floats,
    trace: Analysis,
    expected: float,
) -> Alignment:
    """The first that is clear and good; or else the first."""
    whole, spots = np.array([shot.span for shot in shots]), _spots_among(shots, rasters)
    # Each pattern of firings, and whether a signal may start late on it.
    patterns = [(whole, bool(rasters))]
    if rasters:
        # A raster's shot is no pattern to go by, as its signal stops after each line.
        by_lines = firings_of(shots, rasters), True
        patterns = [*patterns, by_lines] if len(spots) else [by_lines, *patterns]
        if len(spots) > 1:  # over resin a raster gives no signal, so the spots are surer
            patterns.insert(1, (spots, False))
    fits = []
    for logged, late in patterns:
        fit = align(logged - shots[0].start, observed, trace.span, trace.step, expected, late)
        if not fit.ambiguous and fit.agreement >= LEAST_AGREEMENT:
            return fit
        fits.append(fit)
    return fits[0]


def firings_of(shots: Sequence[Cut], rasters: Sequence[Raster]) -> Floats:
    """The start and end of each spot, and of each line of a raster, in order."""
    lines = [(line.start, line.end) for raster in rasters for line in raster.lines]
    return np.array(sorted([*map(tuple, _spots_among(shots, rasters).tolist()), *lines]))


def _spots_among(shots: Sequence[Cut], rasters: Sequence[Raster]) -> Floats:
    pairs = zip(shots, _are_mapped(shots, rasters), strict=True)
    return np.array([shot.span for shot, mapped in pairs if not mapped])


def _are_mapped(shots: Sequence[Cut], rasters: Sequence[Raster]) -> list[bool]:
    middles = [line.middle for raster in rasters for line in raster.lines]
    return touching([shot.span for shot in shots], middles)


def _placed_rasters(run: LongRun, offset: float, rate: float, trace: Span) -> tuple[Raster, ...]:
    rasters = []
    for raster in run.rasters:
        moved = (
            replace(line, start=offset + rate * line.start, end=offset + rate * line.end)
            for line in raster.lines
        )
        lines = tuple(line for line in moved if line.end > trace[0] and line.start < trace[1])
        if len({line.across for line in lines}) > 1:
            rasters.append(replace(raster, lines=lines))
    return tuple(rasters)
