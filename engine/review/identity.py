"""Is an ablation what its name says? It is held against its material."""

from dataclasses import replace

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.ablations.doubt import Doubt
from engine.arrays import Floats, Mask
from engine.calibration.identification import log_ratios, log_references
from engine.calibration.response import Calibration
from engine.project.options import Review
from engine.results.layout import Layout
from engine.results.results import Results
from engine.review.signal_checks import matter, worst

# Misfits are mean differences of log ratios, so 0.06 is about 6%.
SAME_MATERIAL = 0.06  # as close as one glass comes to itself within a session
NEAR_MATERIAL = 0.2  # as close as matrix effects let a glass come to its accepted values
OTHER_MATERIAL = 0.3  # for the median analyte, beyond any matrix effect
ONE_LIKENESS = 0.1  # unless one analyte is this close to some material, none is worth trying
FEWEST_ANALYTES = 3  # to tell a material by
FEWEST_SHARING, MOST_NAMESAKES = 4, 20  # that make a doubt the material's, and that are asked
# These spoil the calibration, and so outweigh any doubt about one spot's values.
WRONG_MATERIAL, DISCORDANT = 20.0, 10.0


def _likenesses(layout: Layout, calibration: Calibration) -> tuple[list[str], Floats]:
    """The log ratios that each material would give here. Medians withstand a misnamed standard."""
    readings, names = calibration.readings, list(layout.library.names)
    references = [
        log_references(layout.library.calibrant(name), readings.analytes, readings.column)
        for name in names
    ]
    return names, np.array(references) + np.log(arrays.median(calibration.response))


def misnamed(results: Results, ablation: Ablation) -> Doubt | None:
    """Where most ablations of a material are unlike it, the first stands for all."""
    doubt = _unlike_its_name(results, ablation)
    if not (doubt and ablation.material):
        return doubt
    namesakes = [a for a in results.ablations if a.material == ablation.material]
    unlike = [a for a in namesakes[:MOST_NAMESAKES] if _unlike_its_name(results, a)]
    if len(unlike) < max(FEWEST_SHARING, len(namesakes[:MOST_NAMESAKES]) / 2):
        return doubt
    return replace(doubt, out_of=len(namesakes)) if ablation is unlike[0] else None


def _unlike_its_name(results: Results, ablation: Ablation) -> Doubt | None:
    calibration = results.calibration(ablation.denominator)
    names, likenesses = results.memo(ablation.denominator, _likenesses, results.layout, calibration)
    gaps = np.abs(likenesses - log_ratios(results.measurement(ablation)))
    is_named = ablation.material in names
    if is_named and not arrays.median(gaps[names.index(ablation.material)]) > OTHER_MATERIAL:
        return None
    if not is_named and (ablation.choice.role or not (gaps < ONE_LIKENESS).any()):
        return None
    compared = ~np.isnan(gaps)
    shared = compared.sum(axis=1)
    totals = gaps.sum(axis=1, where=compared)
    misfits = np.where(shared >= FEWEST_ANALYTES, totals / np.maximum(shared, 1), np.inf)
    nearest, misfit = names[int(misfits.argmin())], float(misfits.min())
    if not is_named:
        if misfit < SAME_MATERIAL and nearest in results.layout.calibrants:
            return Doubt("unnamed-standard", subject=nearest, gravity=WRONG_MATERIAL)
        return None
    if misfit < NEAR_MATERIAL and nearest != ablation.material:
        return Doubt("misnamed", subject=nearest, gravity=WRONG_MATERIAL)
    return Doubt("unlike-material", gravity=WRONG_MATERIAL)


def discordant(results: Results, ablation: Ablation) -> Doubt | None:
    if ablation.role != "standard":
        return None
    calibration = results.calibration(ablation.denominator)
    row = results.standard_rows[ablation]
    applies = out_of_line(calibration, results.project.review)[row]
    return worst("discordant", results.analytes, calibration.departures[row], applies, DISCORDANT)


def out_of_line(calibration: Calibration, review: Review) -> Mask:
    """By standard and analyte: discordant by enough to matter."""
    beyond_tolerance = np.abs(calibration.departures) > review.tolerance / 100
    return np.asarray(beyond_tolerance & matter(review, calibration.readings.analytes))
