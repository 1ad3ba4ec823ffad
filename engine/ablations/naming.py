"""Give the ablations of one long file their names, from a list or from a laser log."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.ablations.log_alignment import align
from engine.errors import AblatioError, counted
from engine.project.decisions import Cut, LongRun
from engine.readers.laser_log import EPOCH
from engine.rounding import span_text
from engine.session import Analysis

UNNAMED = "unnamed"
LEAST_AGREEMENT = 0.6  # another run's log meets signal about half of the time, by chance
_MEND = "In the app, the long-run screen merges, splits, drops and renames."


@dataclass(frozen=True)
class Naming:
    cuts: tuple[Cut, ...]
    remark: str = ""
    problem: AblatioError | None = None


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
    named = tuple(Cut(c.name or name, *c.span) for c, name in zip(cuts, padded, strict=False))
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
    first, (begin, end) = run.log[0].start, trace.span
    logged, observed = np.array([c.span for c in run.log]) - first, np.array([c.span for c in cuts])
    by_clock = first - (trace.acquired - EPOCH).total_seconds() if trace.acquired else cuts[0].start
    fit = align(logged, observed, trace.span, trace.step, by_clock if start is None else start)
    spans = np.round(fit.offset + fit.rate * logged, 3).tolist()
    named = tuple(
        Cut(shot.name, max(on, begin), min(off, end))
        for shot, (on, off) in zip(run.log, spans, strict=True)
        if begin <= (on + off) / 2 <= end
    )
    if fit.agreement < LEAST_AGREEMENT or not named:
        cause = f"only {fit.agreement:.0%} of its firing meets signal in {run.trace}, at best"
        return Naming(
            named, problem=AblatioError(cause, "Check that it is this run's log.", run.file)
        )
    if strays := [
        c for c in cuts if not any(c.start < shot.end and shot.start < c.end for shot in named)
    ]:
        cause = (
            f"it has nothing for {counted(len(strays), 'ablation')}, the first at"
            f" {span_text(strays[0].span)}"
        )
        every = sorted([*named, *(Cut(UNNAMED, *c.span) for c in strays)], key=lambda c: c.start)
        return Naming(tuple(every), problem=AblatioError(cause, _MEND, run.file))
    if fit.ambiguous and start is None:
        cause = f"its shots are so regular that they fit {run.trace} in several places"
        advice = (
            f"By the clocks, the file starts with {named[0].name}. If so, set"
            f" log_start={fit.offset:.0f}; else add or take the time between two shots."
        )
        return Naming(named, problem=AblatioError(cause, advice, run.file))
    remark = f"The log's first shot is at {fit.offset:.1f} s"
    remark += f"; its clock is {by_clock - fit.offset:+.0f} s off" if trace.acquired else ""
    remark += f" and drifts {(1 / fit.rate - 1) * 3600:+.1f} s an hour."
    if outside := len(run.log) - len(named):
        remark += f" {counted(outside, 'shot')} of it lie outside the file."
    return Naming(named, remark)
