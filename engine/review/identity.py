"""Is an ablation what its name says? It is held against its material and its replicates."""

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.ablations.doubt import Doubt
from engine.arrays import Floats, divide
from engine.calibration.identification import log_ratios, log_references
from engine.calibration.response import Calibration
from engine.results import averages
from engine.results.layout import Layout
from engine.results.results import Results
from engine.review.signal_checks import wander, worst

# Misfits are mean differences of log ratios, so 0.06 is about 6%.
SAME_MATERIAL = 0.06  # as close as one glass comes to itself within a session
NEAR_MATERIAL = 0.2  # as close as matrix effects let a glass come to its accepted values
OTHER_MATERIAL = 0.3  # for the median analyte, beyond any matrix effect
ONE_LIKENESS = 0.1  # unless one analyte is this close to some material, none is worth trying
FEWEST_ANALYTES = 3  # to tell a material by
NEIGHBOURS = 5  # replicates on either side to compare with
REPLICATE_SCATTERS = 6  # few replicates give a poor scatter, hence so many
SAMPLE_DEPARTURE = 0.08  # less is not worth a look
CHECK_DEPARTURE = 0.2  # checks are spread through the run, so they also differ by drift


def _likenesses(layout: Layout, calibration: Calibration) -> tuple[list[str], Floats]:
    """The log ratios that each material would give here. Medians withstand a misnamed standard."""
    readings, names = calibration.readings, list(layout.library.names)
    references = [
        log_references(layout.library.calibrant(name), readings.analytes, readings.column)
        for name in names
    ]
    return names, np.array(references) + np.log(arrays.median(calibration.response))


def misnamed(results: Results, ablation: Ablation) -> Doubt | None:
    calibration = results.calibration(ablation.denominator)
    names, likenesses = results.memo(ablation.denominator, _likenesses, results.layout, calibration)
    gaps = np.abs(likenesses - log_ratios(results.measurement(ablation)))
    is_named = ablation.material in names
    if is_named and not arrays.median(gaps[names.index(ablation.material)]) > OTHER_MATERIAL:
        return None
    if not is_named and (ablation.choice.role or not (gaps < ONE_LIKENESS).any()):
        return None
    misfits = np.where(arrays.count(gaps.T) >= FEWEST_ANALYTES, arrays.mean(gaps.T), np.inf)
    nearest, misfit = names[int(misfits.argmin())], float(misfits.min())
    if not is_named:
        if misfit < SAME_MATERIAL and nearest in results.layout.calibrants:
            return Doubt("unnamed-standard", subject=nearest)
        return None
    if misfit < NEAR_MATERIAL and nearest != ablation.material:
        return Doubt("misnamed", subject=nearest)
    return Doubt("unlike-material")


def discordant(results: Results, ablation: Ablation) -> Doubt | None:
    if ablation.role != "standard":
        return None
    calibration = results.calibration(ablation.denominator)
    departures = calibration.departures[results.standard_rows[ablation]]
    return worst("discordant", results.analytes, departures, departures != 0)


def unlike_replicates(results: Results, ablation: Ablation) -> Doubt | None:
    if ablation.role == "standard" or results.in_counts:  # signals differ by their yield alone
        return None
    replicates = results.samples.get(ablation.sample, [])
    if len(replicates) < 3 or averages.mode_of(replicates[:1]) != "spot":
        return None
    place, result = replicates.index(ablation), results[ablation]
    others = [
        other
        for other in replicates[max(place - NEIGHBOURS, 0) : place + NEIGHBOURS + 1]
        if other is not ablation
        and not other.choice.left_out
        and results[other].unit == result.unit
    ]
    if len(others) < 2:
        return None
    values = np.array([results[other].value for other in others])
    middle = arrays.median(values)
    noise = np.hypot(result.budget["signal and blank"], result.budget["standards and drift"])
    zoning = arrays.median(np.array([wander(results, other) for other in others]))
    scatter = np.fmax(arrays.robust_sd(values), np.fmax(noise, zoning * np.abs(middle)))
    gap = np.abs(result.value - middle)
    departure = divide(result.value - middle, np.fmax(middle, result.lod))
    least = CHECK_DEPARTURE if ablation.material else SAMPLE_DEPARTURE
    unlike = (gap > REPLICATE_SCATTERS * scatter) & (np.abs(departure) > least) & (gap > result.lod)
    return worst("unlike-replicates", results.analytes, departure, unlike)
