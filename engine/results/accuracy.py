"""How far the checks lie from their accepted values, and the uncertainty that this implies."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Floats, divide
from engine.references.units import UNITS, content_in_ppm, moles_per_mass
from engine.results.concentrations import Result
from engine.results.layout import Layout
from engine.results.scale import PPM_IN_WHOLE

QUANTIFIABLE = 3.3  # detection limits make the customary limit of quantification, 10 s
MISFIT = "checks' misfit"  # its name in a budget


@dataclass(frozen=True, eq=False)
class Accuracy:
    """One check material. Shares are fractions, and missing where it cannot tell."""

    material: str
    ablations: list[Ablation]
    bias: Floats
    u_measured: Floats  # the mean's total uncertainty
    u_accepted: Floats


def accepted_values(layout: Layout, ablation: Ablation, unit: str) -> tuple[Floats, Floats]:
    """A known material's values in a result's unit, and their relative uncertainty."""
    library, analytes = layout.library, layout.session.analytes
    material = library.materials.get(ablation.material) or library.calibrant(ablation.material)
    amounts, column = material.amounts(analytes), analytes.index(ablation.denominator)
    share = material.relative_uncertainties(analytes, halve=True)
    kind, scale = UNITS[unit].kind, UNITS[unit].scale
    if kind == "signal":  # no material has an accepted count rate
        return np.full(len(analytes), np.nan), share
    if kind == "content" and material.ratios_only:  # the content that was given fixes the rest
        known, given = analytes.index(ablation.content_of), ablation.given_content
        ppm = content_in_ppm(given[0], given[1], ablation.content_of) if given else np.nan
        amounts, share = amounts / amounts[known] * ppm, np.hypot(share, share[known])
    if kind == "content":
        return amounts * scale / PPM_IN_WHOLE, share
    molar = moles_per_mass(analytes, ablation.denominator) if kind == "molar ratio" else 1.0
    return amounts / amounts[column] * molar * scale, np.hypot(share, share[column])


def true_by_design(ablation: Ablation, unit: str) -> str:
    """The analyte whose value is not measured: that of the known content, or a ratio's 1."""
    return ablation.content_of if UNITS[unit].kind == "content" else ablation.denominator


def accuracies_of(layout: Layout, checks: dict[Ablation, Result]) -> list[Accuracy]:
    alike: dict[tuple[str, str, str], dict[Ablation, Result]] = {}
    for ablation, result in checks.items():
        if not (ablation.choice.left_out or result.measurement.fault):
            kind = ablation.material, ablation.denominator, result.unit
            alike.setdefault(kind, {})[ablation] = result
    return [_accuracy(layout, replicates) for replicates in alike.values()]


def _accuracy(layout: Layout, replicates: dict[Ablation, Result]) -> Accuracy:
    ablations, spots, analytes = [*replicates], [*replicates.values()], layout.session.analytes
    values = np.array([spot.value for spot in spots])
    for row, ablation in enumerate(ablations):
        values[row, ablation.left_out_mask] = np.nan
    signal = arrays.mean(np.array([spot.budget["signal and blank"] for spot in spots]) ** 2)
    total = arrays.mean(np.array([spot.u_total for spot in spots]) ** 2)
    # Only the signal's error averages out, and it is at least the replicates' scatter.
    of_mean = divide(np.fmax(arrays.sd(values) ** 2, signal), arrays.count(values))
    u_total = np.sqrt(of_mean + np.fmax(total - signal, 0))
    accepted, u_accepted = accepted_values(layout, ablations[0], spots[0].unit)
    accepted[accepted < QUANTIFIABLE * arrays.mean(np.array([s.lod for s in spots]))] = np.nan
    accepted[analytes.index(true_by_design(ablations[0], spots[0].unit))] = np.nan
    bias = divide(arrays.mean(values), accepted) - 1
    return Accuracy(ablations[0].material, ablations, bias, divide(u_total, accepted), u_accepted)


def misfit_of(accuracies: Sequence[Accuracy]) -> tuple[float, ...]:
    """Per analyte, the relative error that the checks show: m = √mean(bias²), over materials.

    This is the RMS bias of Nordtest TR 537. A few checks may hit one analyte by chance, so m is
    at least its median over the analytes, which also serves those that no check can tell.
    """
    if not any(np.isfinite(accuracy.bias).any() for accuracy in accuracies):
        return ()
    misfit = np.sqrt(arrays.mean(np.array([accuracy.bias for accuracy in accuracies]) ** 2))
    return tuple(np.fmax(misfit, arrays.median(misfit)).tolist())


def with_misfit(result: Result, misfit: tuple[float, ...], given: int) -> Result:
    """`given` is the column of the analyte whose value was given, and not measured."""
    part = np.abs(result.value) * misfit
    part[given] = 0.0
    budget = result.budget | {MISFIT: part}
    return replace(result, u_total=np.hypot(result.u_total, part), budget=budget)
