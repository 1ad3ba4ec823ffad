"""Average the replicates of a sample: as spots, or as transects."""

from dataclasses import dataclass

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Floats, Mask, divide
from engine.project.decisions import Choice
from engine.results import transects
from engine.results.concentrations import Result
from engine.results.results import Results
from engine.results.transects import Profile
from engine.signals import outliers


@dataclass(frozen=True)
class SpotAverage:
    used: list[Ablation]
    unit: str
    mean: Floats
    sd: Floats  # between replicates; of the sweeps, if there is only one
    between: Floats  # between replicates only
    u_internal: Floats
    u_total: Floats
    lod: Floats
    flags: list[str]


@dataclass(frozen=True)
class Transect:
    used: list[Ablation]
    unit: str
    shifts: list[int]
    replicates: list[Profile]  # shifted, and without the outliers that were replaced
    mean: Profile
    thinned: Profile | None
    speed: float | None


def shared_choice(replicates: list[Ablation]) -> Choice:
    """For what holds for a whole sample, such as its mode, the first replicate that says."""
    choice = replicates[-1].choice
    for replicate in replicates[-2::-1]:
        choice = replicate.choice.over(choice)
    return choice


def mode_of(replicates: list[Ablation]) -> str:
    return next((a.choice.mode for a in replicates if a.choice.mode), "spot")


def _usable(results: Results, replicates: list[Ablation]) -> tuple[list[Ablation], list[Result]]:
    """Replicates in another unit, for want of a content, cannot be averaged with the rest."""
    chosen = [(a, results[a]) for a in replicates if not a.choice.left_out]
    chosen = [(a, result) for a, result in chosen if not result.measurement.fault]
    if chosen:
        first = min(chosen, key=lambda pair: pair[1].unit != results.unit.name)
        contents = results.unit.kind == "content" and first[1].unit == results.unit.name
        chosen = [
            (a, result)
            for a, result in chosen
            if result.unit == first[1].unit and (contents or a.denominator == first[0].denominator)
        ]
    return [ablation for ablation, _ in chosen], [result for _, result in chosen]


def spot_average(results: Results, sample: str) -> SpotAverage:
    return average_of(results, results.samples[sample])


def average_of(results: Results, replicates: list[Ablation]) -> SpotAverage:
    used, found = _usable(results, replicates)
    nothing = np.full(len(results.analytes), np.nan)
    if not used:
        first = results[replicates[0]]
        flags = [first.measurement.fault or "left-out"] * len(nothing)
        return SpotAverage(
            used, first.unit, nothing, nothing, nothing, nothing, nothing, nothing, flags
        )
    if len(used) == 1 and not used[0].choice.left_out_analytes:
        one = found[0]
        return SpotAverage(
            used,
            one.unit,
            one.value,
            one.sd,
            nothing,
            one.u_internal,
            one.u_total,
            one.lod,
            one.flags,
        )
    values = np.array([result.value for result in found])
    for row, ablation in enumerate(used):
        values[row, np.isin(results.analytes, ablation.choice.left_out_analytes or ())] = np.nan
    n, mean, between = arrays.count(values), arrays.mean(values), arrays.sd(values)
    signal, standards, content, references = (
        arrays.mean(np.array([result.budget[part] for result in found]) ** 2 + 0 * values)
        for part in found[0].budget
    )
    # Only the signal's error averages out: the replicates share the rest.
    internal = divide(np.fmax(between**2, signal), n) + standards + content
    lod = arrays.mean(np.array([result.lod for result in found]))
    flags = [
        _shared_flag([result.flags[column] for result in found], mean[column], lod[column])
        for column in range(len(mean))
    ]
    sd = np.where(n > 1, between, arrays.mean(np.array([r.sd for r in found]) + 0 * values))
    uncertainties = np.sqrt(internal), np.sqrt(internal + references)
    return SpotAverage(used, found[0].unit, mean, sd, between, *uncertainties, lod, flags)


def _shared_flag(flags: list[str], mean: float, lod: float) -> str:
    if len(set(flags)) == 1 or np.isnan(mean):
        return flags[0] or ("left-out" if np.isnan(mean) else "")
    return "<LOD" if mean <= lod else ""


def line_of_spots(results: Results, sample: str) -> tuple[list[Ablation], Floats, str]:
    """The usable spots, how far along the line each lies, and in what that is counted."""
    spots, choice = results.samples[sample], shared_choice(results.samples[sample])
    along, unit = np.arange(1.0, len(spots) + 1), "spot"
    if choice.spacing_um:
        along, unit = (along - 1) * choice.spacing_um, "distance (µm)"
    elif choice.speed_um_s:
        along, unit = (
            np.array([a.time - spots[0].time for a in spots]) * choice.speed_um_s,
            "distance (µm)",
        )
    used = _usable(results, spots)[0]
    return used, along[[spot in used for spot in spots]], unit


def replicate_profile(results: Results, ablation: Ablation, replace: bool = True) -> Profile:
    result = results[ablation]
    time, values = result.measurement.time, result.sweeps()
    for analyte, when in (ablation.choice.replaced or ()) if replace else ():
        if analyte in results.analytes:
            values[
                np.abs(time - when) < ablation.trace.step / 2, results.analytes.index(analyte)
            ] = np.nan
    return Profile(time, values)


def _profiles(results: Results, used: list[Ablation]) -> list[Profile]:
    profiles = [replicate_profile(results, ablation) for ablation in used]
    if len({ablation.trace for ablation in used}) == len(used):
        return profiles
    # Replicates from one file follow each other in time, so start them together.
    return [profile.shifted(profiles[0].time[0] - profile.time[0]) for profile in profiles]


def suggested_outliers(results: Results, ablation: Ablation) -> Mask:
    test = results.options.outliers if results.options.outliers in outliers.TESTS else "rosner"
    values = replicate_profile(results, ablation, replace=False).values
    found = outliers.find_outliers(values, test)
    found[:, results[ablation].measurement.column] = False
    return found


def suggested_shifts(results: Results, sample: str, analyte: str = "") -> list[int]:
    """For each usable replicate, against the first, by one analyte or all."""
    used = _usable(results, results.samples[sample])[0]
    columns = [results.analytes.index(analyte)] if analyte else slice(None)
    profiles = [Profile(p.time, p.values[:, columns]) for p in _profiles(results, used)]
    step, first = transects.mean_step(profiles), used[0].choice.shift or 0 if used else 0
    return [
        first + (i and transects.best_shift(profiles[0], p, step)) for i, p in enumerate(profiles)
    ]


def transect(results: Results, sample: str) -> Transect | None:
    used, found = _usable(results, results.samples[sample])
    if not used:
        return None
    profiles = _profiles(results, used)
    step, given = transects.mean_step(profiles), [ablation.choice.shift for ablation in used]
    suggested = suggested_shifts(results, sample) if None in given else [0] * len(used)
    shifts = [s if g is None else g for s, g in zip(suggested, given, strict=True)]
    shifted = [p.shifted(shift * step) for p, shift in zip(profiles, shifts, strict=True)]
    mean, choice, thinned = (
        transects.average(shifted, step),
        shared_choice(results.samples[sample]),
        None,
    )
    if choice.beam_um and choice.speed_um_s:
        thinned = transects.thinned(
            mean, choice.beam_um, choice.speed_um_s, step, choice.thin_from or 1
        )
    return Transect(used, found[0].unit, shifts, shifted, mean, thinned, choice.speed_um_s)
