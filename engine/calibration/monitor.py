"""The two-stage correction of a session: its ablations as a table of ratios."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from engine.ablations.ablation import Ablation
from engine.arrays import Mask
from engine.calibration.left_out import left_out_ratios
from engine.calibration.two_stage import RatioTable, TwoStage, correct
from engine.calibration.two_stage_errors import factor_variance
from engine.errors import AblatioError, listed, suggest
from engine.references.materials import bare
from engine.signals.measurement import Measurement

PAUSE = 4 * 3600.0  # seconds; longer than a break within a run, shorter than a night


def monitors(ablations: list[Ablation], name: str) -> list[bool]:
    is_monitor = [bare(name) in (bare(a.material), bare(a.sample)) for a in ablations]
    if not any(is_monitor):
        advice = suggest(name, dict.fromkeys(a.sample for a in ablations))
        raise AblatioError(f"the monitor {name} was not measured", advice)
    return is_monitor


def on_other_days(one: Ablation, other: Ablation) -> bool:
    """As the sheet says; else whether a long pause lies between the two."""
    if one.choice.day and other.choice.day:
        return one.choice.day != other.choice.day
    return abs(other.time - one.time) > PAUSE


def _days(ablations: list[Ablation]) -> Iterator[str]:
    """The sheet's; else a day starts after a long pause, so that midnight cuts no run in two."""
    number, last = 0, -math.inf
    for ablation in ablations:
        if ablation.time - last > PAUSE:
            number += 1
        last = ablation.time
        yield ablation.choice.day or str(number)


def two_stage_of(
    ablations: list[Ablation], measured: list[Measurement], name: str, is_placed: list[bool]
) -> TwoStage:
    """`is_placed` says whose place in the run is known: file names give no order."""
    table = RatioTable(
        measured[0].trace.analytes,
        np.arange(1.0, len(ablations) + 1),
        tuple(_days(ablations)),
        tuple(a.choice.mount or "1" for a in ablations),
        tuple(a.label for a in ablations),
        np.array([np.where(bool(m.fault), np.nan, m.summary.ratio.value) for m in measured]),
        None if all(is_placed) else np.array(is_placed),
    )
    monitor = np.array(monitors(ablations, name)) & [not a.choice.left_out for a in ablations]
    for row in monitor.nonzero()[0]:
        table.ratios[row, left_out_ratios(ablations[row], measured[row].column)] = np.nan
    mounts = Counter(m for m, a in zip(table.mount, ablations, strict=True) if a.role == "standard")
    mount = max(table.mount, key=lambda candidate: mounts[candidate])
    if not (monitor & (np.array(table.mount) == mount)).any():
        cause = f"the monitor {name} was not measured on the standards' mount ({mount})"
        raise AblatioError(cause, "Correct the mounts in the sheet, or choose another monitor.")
    days, on_mount = np.array(table.day), np.array(table.mount) == mount
    standards = np.array([a.role == "standard" and not a.choice.left_out for a in ablations])
    standards_by_day = Counter(days[standards & on_mount].tolist())
    day = max(days[monitor & on_mount].tolist(), key=lambda candidate: standards_by_day[candidate])
    correction = correct(table, monitor, mount, day)
    errors = np.array([m.summary.ratio.error for m in measured])
    variance = factor_variance(correction, errors, standards)
    lacking = undetected(list(compress(measured, monitor)))
    correction.daily[:, lacking], correction.by_mount[:, lacking], variance[:, lacking] = 1, 1, 0
    gaps = correction.gaps
    if lacking.any():
        names = listed(compress(table.columns, lacking), 8)
        gaps += (
            f"The monitor is under its limit in {names}, which it therefore does not correct.",
        )
    return replace(correction, variance=variance, gaps=gaps)


def undetected(monitors: list[Measurement]) -> Mask:
    """The analytes that half of the monitors or more cannot tell from the blank.

    Their factors would be ratios of noise.
    """
    under = np.array([(m.summary.level <= m.summary.limit) & (not m.fault) for m in monitors])
    return np.asarray(2 * under.sum(axis=0) >= len(monitors))
