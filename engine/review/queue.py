"""Why an ablation needs a human, in plain words."""

from collections.abc import Callable

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Floats, Mask, divide
from engine.calibration.fitting import Calibration
from engine.calibration.identification import log_ratios, log_references
from engine.results import averages
from engine.results.concentrations import FLAGS
from engine.results.layout import Layout
from engine.results.results import Results
from engine.review.norms import Norms, norms_of
from engine.signals.measurement import Measurement
from engine.windows.contamination import unsteadiness
from engine.windows.picker import LONGEST_SPOT

NEIGHBOURS = 5  # replicates on either side to compare with


def reasons(results: Results, ablation: Ablation) -> list[str]:
    """The gravest first."""
    return [text for _, text in _weighed(results, ablation)]


def gravity(results: Results, ablation: Ablation) -> int:
    return sum(weight for weight, _ in _weighed(results, ablation))


def _weighed(results: Results, ablation: Ablation) -> list[tuple[int, str]]:
    if ablation not in results.reviews:
        results.reviews[ablation] = _checked(results, ablation)
    return results.reviews[ablation]


def _checked(results: Results, ablation: Ablation) -> list[tuple[int, str]]:
    if fault := results.measurement(ablation).fault:
        return [(100, FLAGS[fault])]
    found = [(weight, text) for weight, check in CHECKS if (text := check(results, ablation))]
    found += [(3 if "cut out" in doubt else 6, doubt) for doubt in ablation.doubts]
    return sorted(found, key=lambda reason: -reason[0])


def _norms(results: Results) -> Norms:
    return results.memo("", norms_of, results.memo, results.layout)


def _is_unknown(results: Results, ablation: Ablation) -> bool:
    return ablation.analysis not in results.layout.glasses


def _wander(results: Results, ablation: Ablation) -> Floats:
    return results.memo(ablation.key, _unsteadiness, results.measurement(ablation))


def _unsteadiness(measured: Measurement) -> Floats:
    return unsteadiness(measured.net, measured.column)


def _worst(sizes: Floats, applies: Mask) -> int | None:
    return int(np.where(applies, np.abs(sizes), 0).argmax()) if applies.any() else None


def _likenesses(layout: Layout, calibration: Calibration) -> tuple[list[str], Floats]:
    """The log ratios that each material would give here. Medians withstand a misnamed standard."""
    readings, names = calibration.readings, list(layout.library.names)
    references = [
        log_references(layout.library.calibrant(n), readings.analytes, readings.column)
        for n in names
    ]
    return names, np.array(references) + np.log(arrays.median(calibration.response))


def _misnamed(results: Results, ablation: Ablation) -> str:
    calibration = results.calibration(ablation.denominator)
    names, likenesses = results.memo(ablation.denominator, _likenesses, results.layout, calibration)
    gaps = np.abs(likenesses - log_ratios(results.measurement(ablation)))
    named = names.index(ablation.material) if ablation.material in names else None
    if named is None and (ablation.choice.role or not (gaps < 0.1).any()):
        return ""
    if named is not None and not arrays.median(gaps[named]) > 0.3:
        return ""
    misfit = np.where(arrays.count(gaps.T) > 2, arrays.mean(gaps.T), np.inf)
    best = names[int(misfit.argmin())]
    if named is None:
        return f"looks like {best}" * bool(
            misfit.min() < 0.06 and best in results.layout.calibrants
        )
    if misfit.min() < 0.2 and best != ablation.material:
        return f"named {ablation.material} but looks like {best}"
    return f"does not look like {ablation.material}"


def _discordant(results: Results, ablation: Ablation) -> str:
    if ablation.role != "standard":
        return ""
    off = results.calibration(ablation.denominator).departures[results.standard_rows[ablation]]
    column = _worst(off, off != 0)
    return (
        ""
        if column is None
        else f"{results.analytes[column]} is {off[column]:+.0%} off the other standards"
    )


def _short(results: Results, ablation: Ablation) -> str:
    measured = results.measurement(ablation)
    sweeps, left = int(measured.summary.ratio.n.max()), results[ablation].n[measured.column]
    seconds = sweeps * ablation.trace.step
    if sweeps < 4 or seconds < min(
        0.4 * _norms(results).seconds.get(_is_unknown(results, ablation), 0), 15
    ):
        return f"signal lasts {seconds:.0f} s"
    return f"the filters leave {left} of {sweeps} sweeps" * bool(left < sweeps / 4)


def _high_blank(results: Results, ablation: Ablation) -> str:
    measured, usual = results.measurement(ablation), _norms(results).blank
    blank = measured.blank
    excess, noise = (
        blank.level - usual,
        np.fmax(divide(blank.sd, blank.n**0.5), ablation.trace.one_count),
    )
    matters = (excess > 2 * usual) & (excess > 3 * noise) & (excess > 0.02 * measured.summary.level)
    factor = divide(blank.level, np.fmax(usual, ablation.trace.one_count / 10))
    column = _worst(factor, matters)
    return (
        ""
        if column is None
        else f"{results.analytes[column]} blank is {factor[column]:.0f}× the session's"
    )


def _weak(results: Results, ablation: Ablation) -> str:
    usual = _norms(results).strength.get(_is_unknown(results, ablation))
    if not usual or ablation.internal_standard != results.internal_standard:
        return ""
    level = results.measurement(ablation).summary.level[
        results.analytes.index(results.internal_standard)
    ]
    return f"{results.internal_standard} is {level / usual:.0%} of the session's" * bool(
        level < usual / (10 if ablation.material else 4)
    )


def _unsteady(results: Results, ablation: Ablation) -> str:
    if (
        results.options.samples == "zoned"
        or ablation.choice.mode == "transect"
        or _is_long(ablation)
    ):
        return ""
    usual = _norms(results).unsteadiness.get(_is_unknown(results, ablation), 0.0)
    own = _wander(results, ablation)
    column = _worst(own, own > np.maximum(2.5 * usual, 0.12 if ablation.material else 0.06))
    return (
        ""
        if column is None
        else f"{results.analytes[column]} varies by {own[column]:.0%} through the signal"
    )


def _is_long(ablation: Ablation) -> bool:
    return bool(ablation.laser and ablation.laser[1] - ablation.laser[0] > LONGEST_SPOT)


def _unlike(results: Results, ablation: Ablation) -> str:
    every = results.samples.get(ablation.sample, []) if ablation.role != "standard" else []
    if len(every) < 3 or averages.mode_of(every[:1]) != "spot":
        return ""
    place, own = every.index(ablation), results[ablation]
    near = every[max(place - NEIGHBOURS, 0) : place + NEIGHBOURS + 1]
    others = [
        a
        for a in near
        if a is not ablation and not a.choice.left_out and results[a].unit == own.unit
    ]
    if len(others) < 2:
        return ""
    noise = np.hypot(own.budget["signal and blank"], own.budget["standards and drift"])
    values = np.array([results[a].value for a in others])
    middle, wander = (
        arrays.median(values),
        arrays.median(np.array([_wander(results, a) for a in others])),
    )
    scatter = np.fmax(arrays.robust_sd(values), np.fmax(noise, wander * np.abs(middle)))
    off = divide(own.value - middle, np.fmax(middle, own.lod))
    column = _worst(
        off,
        (np.abs(own.value - middle) > 6 * scatter)
        & (np.abs(off) > (0.2 if ablation.material else 0.08))
        & (np.abs(own.value - middle) > own.lod),
    )
    return (
        ""
        if column is None
        else f"unlike its replicates: {results.analytes[column]} {off[column]:+.0%}"
    )


def _several(results: Results, ablation: Ablation) -> str:
    count = len(results.layout.surveys[ablation.trace.name].cuts)
    odd = count > 1 and _norms(results).ablations_per_file == 1 and not ablation.by_hand
    return f"its file has {count} ablations where the others have one" * odd


def _astray(results: Results, ablation: Ablation) -> str:
    signal, laser = ablation.choice.signal, ablation.laser
    if not signal or (laser and arrays.overlap(signal, laser) >= 0.8 * (signal[1] - signal[0])):
        return ""
    return "the signal window reaches outside the ablation that was found"


CHECKS: tuple[tuple[int, Callable[[Results, Ablation], str]], ...] = (
    (20, _misnamed),
    (10, _discordant),
    (9, _astray),
    (8, _short),
    (7, _several),
    (7, _high_blank),
    (5, _weak),
    (5, _unlike),
    (4, _unsteady),
)
