"""Is an ablation's signal sound? It is held against what is usual in its session."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.ablations.doubt import Doubt, Kind
from engine.ages.steps import Step
from engine.arrays import Floats, Mask, divide
from engine.project.options import Review
from engine.references.analytes import find_analytes
from engine.review.age_norms import of_the_clock
from engine.review.gravity import softened, window_doubt
from engine.review.norms import Norms
from engine.review.replicates import departures
from engine.review.stakes import Stakes
from engine.signals.measurement import Measurement

FEWEST_SWEEPS = 4  # fewer give no standard error worth the name
SHORT_SHARE = 0.4  # of the usual length
LONG_ENOUGH = 15.0  # seconds, however long the others are
FILTERED_SHARE = 0.25  # of the sweeps; less is no longer the same spot
HIGH_BLANK = 2.0  # the excess, in usual blanks
BLANK_ERRORS = 3.0  # the same in standard errors, so that noise is no excess
BLANK_SHARE = 0.5  # the same over the signal, in tolerances; less changes no result
WEAK_SAMPLE = 4.0  # times under the usual signal
WEAK_MATERIAL = 10.0  # reference materials differ more in their internal standard
MATERIAL_TOLERANCE = 2.0  # times a sample's; a glass is uniform, and is averaged with its like
DEPARTURE = 2.0  # tolerances from its replicates; less is within what their windows give
INSIDE = 0.8  # the share of a hand-set window that must lie in the ablation
AGE_TOLERANCE = 0.6  # times that of a content, as an age is known better
# Gravities. No result outweighs all else, and a scrap of signal as much as values 15% in doubt.
FAULT, ASTRAY, SCRAP, SEVERAL = 100.0, 8.0, 3.0, 2.0
TWO_AGES = 1.0  # added to a step's, as a mixed age is that of nothing


@dataclass(frozen=True)
class Case:
    """All that these checks rest on. None of it depends on a calibration."""

    ablation: Ablation
    measured: Measurement
    stakes: Stakes | None
    replicates: tuple[Measurement, ...]
    norms: Norms
    review: Review
    firings: int  # in its file
    passing: int  # the sweeps that the filters leave
    is_dated: bool = False
    step: Step | None = None  # in its age


def signal_doubts(case: Case) -> list[Doubt]:
    if case.measured.fault:
        return [Doubt("fault", subject=case.measured.fault, gravity=FAULT)]
    checks = (
        _astray,
        _short,
        _several,
        _high_blank,
        _weak,
        step_doubt,
        _window,
        _unlike_replicates,
    )
    return [doubt for check in checks if (doubt := check(case))]


def matter(review: Review, analytes: Sequence[str]) -> Mask:
    named = find_analytes(review.matters, analytes)
    return np.array([analyte in named or not named for analyte in analytes])


def tolerance_of(ablation: Ablation, review: Review) -> float:
    return review.tolerance / 100 * (MATERIAL_TOLERANCE if ablation.material else 1)


def worst(
    kind: Kind, analytes: Sequence[str], sizes: Floats, applies: Mask, gravity: float
) -> Doubt | None:
    """A doubt about the analyte with the largest size, of those that it applies to."""
    if not applies.any():
        return None
    column = int(np.where(applies, np.abs(sizes), 0).argmax())
    return Doubt(kind, analytes[column], size=float(sizes[column]), gravity=gravity)


def step_doubt(case: Case) -> Doubt | None:
    least = AGE_TOLERANCE * case.review.tolerance / 100
    if case.step is None or case.step.change <= least:
        return None
    gravity = TWO_AGES + softened(case.step.change / least)
    return Doubt("age-step", size=case.step.change, gravity=gravity, sides=case.step.sides)


def judged_by_age(is_dated: bool, review: Review, analytes: Sequence[str]) -> Mask:
    """The analytes whose contents raise no doubt in a dated spot, unless the user named them."""
    if not is_dated or review.matters:
        return np.zeros(len(analytes), bool)
    return of_the_clock(tuple(analytes))


def _window(case: Case) -> Doubt | None:
    if case.stakes is None:
        return None
    ablation, review, analytes = case.ablation, case.review, case.ablation.trace.analytes
    named = matter(review, analytes) if review.matters else None
    usual = case.norms.of(ablation).windows
    stakes = case.stakes
    if case.is_dated:
        spared = judged_by_age(case.is_dated, review, analytes)
        stakes = replace(stakes, change=np.where(spared, np.nan, stakes.change))
    return window_doubt(stakes, usual, tolerance_of(ablation, review), named, analytes)


def _unlike_replicates(case: Case) -> Doubt | None:
    if not case.replicates:
        return None
    ablation, analytes = case.ablation, case.ablation.trace.analytes
    sizes = departures(case.measured, case.replicates, case.norms.of(ablation).windows.change)
    at_stake = np.abs(sizes) / (DEPARTURE * tolerance_of(ablation, case.review))
    at_stake = np.where(matter(case.review, analytes), at_stake, 0)
    at_stake[judged_by_age(case.is_dated, case.review, analytes)] = 0
    gravity = softened(float(at_stake.max()))
    return worst("unlike-replicates", analytes, sizes, at_stake > 1, gravity)


def _short(case: Case) -> Doubt | None:
    sweeps = int(case.measured.summary.ratio.n.max())
    seconds = sweeps * case.ablation.trace.step
    enough = min(SHORT_SHARE * case.norms.of(case.ablation).seconds, LONG_ENOUGH)
    if sweeps < FEWEST_SWEEPS or seconds < enough:
        return Doubt("short", size=seconds, gravity=SCRAP + 1 / sweeps)
    if case.passing < FILTERED_SHARE * sweeps:
        return Doubt("filtered", size=case.passing, out_of=sweeps, gravity=SCRAP)
    return None


def _high_blank(case: Case) -> Doubt | None:
    blank, usual_blank, trace = case.measured.blank, case.norms.blank, case.ablation.trace
    excess = blank.level - usual_blank
    is_high = excess > HIGH_BLANK * usual_blank
    if not is_high.any():
        return None
    noise = np.fmax(divide(blank.sd, blank.n**0.5), trace.one_count)
    signal = np.fmax(np.abs(case.measured.summary.level), case.measured.summary.limit)
    at_stake = divide(excess, BLANK_SHARE * case.review.tolerance / 100 * signal)
    is_high &= (
        (excess > BLANK_ERRORS * noise) & (at_stake > 1) & matter(case.review, trace.analytes)
    )
    factor = divide(blank.level, np.fmax(usual_blank, trace.one_count / 10))
    gravity = softened(float(np.where(is_high, at_stake, 0).max()))
    return worst("high-blank", trace.analytes, factor, is_high, gravity)


def _weak(case: Case) -> Doubt | None:
    ablation, peers = case.ablation, case.norms.of(case.ablation)
    if not peers.strength or ablation.internal_standard != case.norms.internal_standard:
        return None
    column = ablation.trace.analytes.index(ablation.internal_standard)
    if judged_by_age(case.is_dated, case.review, ablation.trace.analytes)[column]:
        return None
    share = float(case.measured.summary.level[column] / peers.strength)
    least = 1 / (WEAK_MATERIAL if ablation.material else WEAK_SAMPLE)
    if not 0 < share < least:
        return None
    return Doubt("weak", ablation.internal_standard, size=share, gravity=softened(least / share))


def _several(case: Case) -> Doubt | None:
    if case.firings > 1 and case.norms.ablations_per_file == 1:
        return Doubt("several", size=case.firings, gravity=SEVERAL)
    return None


def _astray(case: Case) -> Doubt | None:
    signal, laser = case.ablation.choice.signal, case.ablation.laser
    if not signal:
        return None
    if laser and arrays.overlap(signal, laser) >= INSIDE * (signal[1] - signal[0]):
        return None
    return Doubt("astray", span=signal, gravity=ASTRAY)
