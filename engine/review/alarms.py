"""What is going wrong with the instrument, judged from the latest ablations of a run."""

from collections.abc import Iterator

import numpy as np

from engine import arrays
from engine.arrays import divide
from engine.results.accuracy import accepted_values
from engine.results.results import Results

EARLY = 3  # ablations that set the level
# An alarm interrupts a run, so each limit lies beyond what a healthy instrument does.
MIN_SENSITIVITY = 0.75  # of the early level: a smaller loss is ordinary drift
MAX_BLANK_RISE = 2.5  # times the early blank: a smaller rise is ordinary carry-over
MIN_BLANK_COUNTS = 3  # a blank of fewer counts multiplies by chance alone
MAX_CHECK_SIGMAS = 3  # among dozens of analytes, one would often pass 2 s by chance
TOLERATED_BIAS = 0.08  # matrices differ by some percent, however precise the measurement


def alarms(results: Results) -> list[str]:
    return [*_sensitivity(results), *_blank(results), *_check(results)]


def _sensitivity(results: Results) -> Iterator[str]:
    last = next((a for a in reversed(results.ablations) if a.material), None)
    repeats = [a for a in results.ablations if last and a.material == last.material]
    if len(repeats) > 1:
        measured = [results.measurement(a) for a in (*repeats[:-1][:EARLY], repeats[-1])]
        *early, now = (np.nan_to_num(m.summary.level[m.column]) for m in measured)
        if (share := divide(now, np.median(early))) < MIN_SENSITIVITY:
            yield f"Sensitivity has fallen to {share:.0%}, in {repeats[-1].label}."


def _blank(results: Results) -> Iterator[str]:
    if len(results.ablations) > 1:
        *early, last = [*results.ablations[:-1][:EARLY], results.ablations[-1]]
        *before, now = (arrays.median(a.blank_sweeps) for a in (*early, last))
        early_blank = np.fmax(
            arrays.median(np.array(before)), MIN_BLANK_COUNTS * last.trace.one_count
        )
        factor = np.nan_to_num(divide(now, early_blank))
        if factor.max() > MAX_BLANK_RISE:
            yield (
                f"The {results.analytes[factor.argmax()]} blank has risen {factor.max():.0f}×, in"
                f" {last.label}."
            )


def _check(results: Results) -> Iterator[str]:
    latest = {a.material: a for a in results.ablations if a.role == "check" and a.material}
    for ablation in latest.values():
        result = results[ablation]
        accepted, share = accepted_values(results.layout, ablation, result.unit)
        bias = divide(result.value, accepted) - 1
        uncertainty = np.hypot(divide(result.u_total, accepted), share)
        allowed = np.fmax(MAX_CHECK_SIGMAS * uncertainty, TOLERATED_BIAS)
        bias = np.where((np.abs(bias) > allowed) & (accepted > result.lod), bias, 0)
        if bias.any():
            column = int(np.abs(bias).argmax())
            yield (
                f"The check {ablation.label} is off: {results.analytes[column]} by"
                f" {bias[column]:+.0%}."
            )
