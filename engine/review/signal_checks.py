"""Is an ablation's signal sound? It is held against what is usual in its session."""

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.ablations.doubt import Doubt, Kind
from engine.arrays import Floats, Mask, divide
from engine.results.results import Results
from engine.review.norms import Norms, norms_of
from engine.signals.measurement import Measurement
from engine.windows.contamination import unsteadiness
from engine.windows.picker import LONGEST_SPOT

FEWEST_SWEEPS = 4  # fewer give no standard error worth the name
SHORT_SHARE = 0.4  # of the usual length
LONG_ENOUGH = 15.0  # seconds, however long the others are
FILTERED_SHARE = 0.25  # of the sweeps; less is no longer the same spot
HIGH_BLANK = 2.0  # the excess, in usual blanks
BLANK_ERRORS = 3.0  # the same in standard errors, so that noise is no excess
BLANK_SHARE = 0.02  # the same as a share of the signal; less changes no result
WEAK_SAMPLE = 4.0  # times under the usual signal
WEAK_MATERIAL = 10.0  # reference materials differ more in their internal standard
UNSTEADY = 2.5  # times the session's upper quartile
SAMPLE_WANDER = 0.06  # less is within what down-hole fractionation gives
MATERIAL_WANDER = 0.12  # it cancels in a standard, so that more is borne
INSIDE = 0.8  # the share of a hand-set window that must lie in the ablation


def worst(kind: Kind, analytes: tuple[str, ...], sizes: Floats, applies: Mask) -> Doubt | None:
    """A doubt about the analyte with the largest size, of those that it applies to."""
    if not applies.any():
        return None
    column = int(np.where(applies, np.abs(sizes), 0).argmax())
    return Doubt(kind, analytes[column], size=float(sizes[column]))


def wander(results: Results, ablation: Ablation) -> Floats:
    return results.memo(ablation.key, _unsteadiness, results.measurement(ablation))


def _unsteadiness(measured: Measurement) -> Floats:
    return unsteadiness(measured.net, measured.column)


def _norms(results: Results) -> Norms:
    return results.memo("", norms_of, results.memo, results.layout, results.suited)


def _is_unknown(results: Results, ablation: Ablation) -> bool:
    return ablation.analysis not in results.layout.glasses


def short(results: Results, ablation: Ablation) -> Doubt | None:
    measured = results.measurement(ablation)
    sweeps = int(measured.summary.ratio.n.max())
    seconds = sweeps * ablation.trace.step
    usual_seconds = _norms(results).seconds.get(_is_unknown(results, ablation), 0)
    if sweeps < FEWEST_SWEEPS or seconds < min(SHORT_SHARE * usual_seconds, LONG_ENOUGH):
        return Doubt("short", size=seconds)
    left = results[ablation].n[measured.column]
    if left < FILTERED_SHARE * sweeps:
        return Doubt("filtered", size=left, out_of=sweeps)
    return None


def high_blank(results: Results, ablation: Ablation) -> Doubt | None:
    measured, usual_blank = results.measurement(ablation), _norms(results).blank
    blank, one_count = measured.blank, ablation.trace.one_count
    excess = blank.level - usual_blank
    noise = np.fmax(divide(blank.sd, blank.n**0.5), one_count)
    matters = (
        (excess > HIGH_BLANK * usual_blank)
        & (excess > BLANK_ERRORS * noise)
        & (excess > BLANK_SHARE * measured.summary.level)
    )
    factor = divide(blank.level, np.fmax(usual_blank, one_count / 10))
    return worst("high-blank", results.analytes, factor, matters)


def weak(results: Results, ablation: Ablation) -> Doubt | None:
    internal = results.internal_standard
    usual_level = _norms(results).strength.get(_is_unknown(results, ablation))
    if not usual_level or ablation.internal_standard != internal:
        return None
    level = results.measurement(ablation).summary.level[results.analytes.index(internal)]
    if level < usual_level / (WEAK_MATERIAL if ablation.material else WEAK_SAMPLE):
        return Doubt("weak", internal, size=level / usual_level)
    return None


def unsteady(results: Results, ablation: Ablation) -> Doubt | None:
    is_long = ablation.laser and ablation.laser[1] - ablation.laser[0] > LONGEST_SPOT
    if results.options.samples == "zoned" or ablation.choice.mode == "transect" or is_long:
        return None
    usual_wander = _norms(results).unsteadiness.get(_is_unknown(results, ablation), 0.0)
    least = MATERIAL_WANDER if ablation.material else SAMPLE_WANDER
    sizes = wander(results, ablation)
    too_much = sizes > np.maximum(UNSTEADY * usual_wander, least)
    return worst("unsteady", results.analytes, sizes, too_much)


def several(results: Results, ablation: Ablation) -> Doubt | None:
    count = len(results.layout.surveys[ablation.trace.name].cuts)
    if count > 1 and _norms(results).ablations_per_file == 1 and not ablation.by_hand:
        return Doubt("several", size=count)
    return None


def astray(results: Results, ablation: Ablation) -> Doubt | None:
    signal, laser = ablation.choice.signal, ablation.laser
    if not signal:
        return None
    if laser and arrays.overlap(signal, laser) >= INSIDE * (signal[1] - signal[0]):
        return None
    return Doubt("astray", span=signal)
