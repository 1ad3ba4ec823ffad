"""Average the replicates of a sample: as spots, or as transects."""

from dataclasses import dataclass
from itertools import compress

import numpy as np

from engine import arrays
from engine.ablations.ablation import Ablation
from engine.arrays import Floats, Mask, divide
from engine.project.decisions import Choice
from engine.results import transects
from engine.results.concentrations import Result
from engine.results.results import Results
from engine.results.speeds import speed_of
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
    for replicate in reversed(replicates[:-1]):
        choice = replicate.choice.over(choice)
    return choice


def mode_of(replicates: list[Ablation]) -> str:
    return next((a.choice.mode for a in replicates if a.choice.mode), "spot")


def has_something_to_average(replicates: list[Ablation]) -> bool:
    """A lone spot is its own mean; a lone transect still has a profile to show."""
    return len(replicates) > 1 or mode_of(replicates) != "spot"


def usable(results: Results, replicates: list[Ablation]) -> tuple[list[Ablation], list[Result]]:
    """Replicates in another unit, for want of a content, cannot be averaged with the rest."""
    chosen = [(a, results[a]) for a in replicates if not a.choice.left_out]
    chosen = [(a, result) for a, result in chosen if not result.measurement.fault]
    if not chosen:
        return [], []
    in_session_unit = [(a, result) for a, result in chosen if result.unit == results.unit.name]
    first, first_result = (in_session_unit or chosen)[0]
    chosen = [(a, result) for a, result in chosen if result.unit == first_result.unit]
    if not (results.in_counts or (in_session_unit and results.unit.kind == "content")):
        # Ratios, unlike contents, compare only over the same denominator.
        chosen = [(a, result) for a, result in chosen if a.denominator == first.denominator]
    return [ablation for ablation, _ in chosen], [result for _, result in chosen]


def spot_average(results: Results, sample: str) -> SpotAverage:
    return average_of(results, results.samples[sample])


def average_of(results: Results, replicates: list[Ablation]) -> SpotAverage:
    used, spots = usable(results, replicates)
    if not used:
        return _no_average(results[replicates[0]])
    return average_of_spots(results, used, spots)


def average_of_spots(results: Results, used: list[Ablation], spots: list[Result]) -> SpotAverage:
    """`spots` are the results of the ablations that are used, or of one zone of each."""
    if len(used) == 1 and not used[0].choice.left_out_analytes:
        return _single_spot(used[0], spots[0])
    values = np.array([spot.value for spot in spots])
    for row, ablation in enumerate(used):
        values[row, ablation.left_out_mask] = np.nan
    return _several_spots(used, spots, values)


def _no_average(first: Result) -> SpotAverage:
    nothing = np.full(len(first.value), np.nan)
    flags = [first.measurement.fault or "left-out"] * len(nothing)
    return SpotAverage([], first.unit, nothing, nothing, nothing, nothing, nothing, nothing, flags)


def _single_spot(ablation: Ablation, spot: Result) -> SpotAverage:
    return SpotAverage(
        used=[ablation],
        unit=spot.unit,
        mean=spot.value,
        sd=spot.sd,
        between=np.full(len(spot.value), np.nan),
        u_internal=spot.u_internal,
        u_total=spot.u_total,
        lod=spot.lod,
        flags=spot.flags,
    )


def _several_spots(used: list[Ablation], spots: list[Result], values: Floats) -> SpotAverage:
    """`values` is replicate × analyte, and missing where the user left an analyte out."""
    n, mean, between = arrays.count(values), arrays.mean(values), arrays.sd(values)
    has_value = np.isfinite(values)
    signal, standards, content, *systematic = (
        arrays.mean(np.where(has_value, [spot.budget[part] for spot in spots], np.nan) ** 2)
        for part in spots[0].budget
    )
    # Only the signal's error averages out: the replicates share the rest.
    internal = variance_of_mean(between, signal, n) + standards + content
    within = arrays.mean(np.where(has_value, [spot.sd for spot in spots], np.nan))
    is_left_out = np.isnan(values) & ~np.isnan([spot.value for spot in spots])
    counts = ~is_left_out | is_left_out.all(axis=0)
    lod = arrays.mean(np.where(counts, [spot.lod for spot in spots], np.nan))
    flags = []
    for column, rows in enumerate(counts.T):
        of_column = [spot.flags[column] for spot in compress(spots, rows)]
        flags.append(_shared_flag(of_column, mean[column], lod[column]))
    return SpotAverage(
        used=used,
        unit=spots[0].unit,
        mean=mean,
        sd=np.where(n > 1, between, within),
        between=between,
        u_internal=np.sqrt(internal),
        u_total=np.sqrt(internal + sum(systematic)),
        lod=lod,
        flags=flags,
    )


def sd_of_sweeps(results: Results, average: SpotAverage) -> Floats:
    """The root mean square of the replicates' own SDs: the scatter within a spot."""
    sds = np.array([results[a].sd for a in average.used]).reshape(-1, len(results.analytes))
    for row, ablation in enumerate(average.used):
        sds[row, ablation.left_out_mask] = np.nan
    return np.asarray(np.sqrt(arrays.mean(sds**2)))


def variance_of_mean(between: Floats, signal_variance: Floats, n: Floats) -> Floats:
    """max(SD², u²) / n: the variance of a mean of n replicates (JCGM 100:2008, section 4.2.3).

    A few replicates may agree by chance, so their SD counts as no less than the signal's error u.

    >>> variance_of_mean(np.array([4.0, 1.0]), np.array([4.0, 4.0]), np.array([4, 4]))
    array([4., 1.])
    """
    return divide(np.fmax(between**2, signal_variance), n)


def _shared_flag(flags: list[str], mean: float, lod: float) -> str:
    if np.isnan(mean):
        return flags[0] or "left-out"
    if len(set(flags)) == 1:
        return flags[0]
    if mean <= lod:
        return "<LOD"
    return "uncalibrated" if "uncalibrated" in flags else ""


def line_of_spots(results: Results, sample: str) -> tuple[list[Ablation], Floats, str]:
    """The usable spots, how far along the line each lies, and in what that is counted."""
    spots, choice = results.samples[sample], shared_choice(results.samples[sample])
    along, unit = np.arange(1.0, len(spots) + 1), "spot"
    if choice.spacing_um:
        along, unit = (along - 1) * choice.spacing_um, "distance (µm)"
    elif choice.speed_um_s:
        seconds = np.array([spot.time - spots[0].time for spot in spots])
        along, unit = seconds * choice.speed_um_s, "distance (µm)"
    used = usable(results, spots)[0]
    return used, along[[spot in used for spot in spots]], unit


def replicate_profile(results: Results, ablation: Ablation, replace: bool = True) -> Profile:
    result = results[ablation]
    time, values = result.measurement.time, result.sweeps()
    if replace:
        for analyte, when in ablation.choice.replaced or ():
            if analyte in results.analytes:
                sweep = np.abs(time - when) < ablation.trace.step / 2
                values[sweep, results.analytes.index(analyte)] = np.nan
    return Profile(time, values)


def contribution_of(results: Results, ablation: Ablation) -> Profile:
    """The sweeps that a replicate gives to its sample."""
    profile = replicate_profile(results, ablation)
    profile.values[:, ablation.left_out_mask] = np.nan
    return profile


def _profiles(results: Results, used: list[Ablation]) -> list[Profile]:
    profiles = [contribution_of(results, ablation) for ablation in used]
    profiles = [
        p.reversed() if a.choice.reversed else p for a, p in zip(used, profiles, strict=True)
    ]
    if len({ablation.trace for ablation in used}) == len(used):
        return profiles
    # Replicates from one file follow each other in time, so start them together.
    return [profile.shifted(profiles[0].time[0] - profile.time[0]) for profile in profiles]


def suggested_outliers(results: Results, ablation: Ablation) -> Mask:
    test = results.options.outliers if results.options.outliers in outliers.TESTS else "rosner"
    values = replicate_profile(results, ablation, replace=False).values
    is_outlier = outliers.find_outliers(values, test)
    if not results.in_counts:
        is_outlier[:, results[ablation].measurement.column] = False
    return is_outlier


def suggested_shifts(results: Results, sample: str, analyte: str = "") -> list[int]:
    """For each usable replicate, against the first, by one analyte or all."""
    used = usable(results, results.samples[sample])[0]
    columns = [results.analytes.index(analyte)] if analyte else slice(None)
    profiles = [Profile(p.time, p.values[:, columns]) for p in _profiles(results, used)]
    if not profiles:
        return []
    step, first_shift = transects.mean_step(profiles), used[0].choice.shift or 0
    against_first = [transects.best_shift(profiles[0], other, step) for other in profiles[1:]]
    return [first_shift + shift for shift in (0, *against_first)]


def transect(results: Results, sample: str) -> Transect | None:
    used, replicate_results = usable(results, results.samples[sample])
    if not used:
        return None
    profiles = _profiles(results, used)
    step, given = transects.mean_step(profiles), [ablation.choice.shift for ablation in used]
    suggested = suggested_shifts(results, sample) if None in given else [0] * len(used)
    shifts = [s if g is None else g for s, g in zip(suggested, given, strict=True)]
    shifted = [p.shifted(shift * step) for p, shift in zip(profiles, shifts, strict=True)]
    mean = transects.average(shifted, step)
    choice = shared_choice(results.samples[sample])
    speed, thinned = choice.speed_um_s or speed_of(results, used[0]), None
    if choice.beam_um and speed:
        thinned = transects.thinned(mean, choice.beam_um, speed, step, choice.thin_from or 1)
    return Transect(used, replicate_results[0].unit, shifts, shifted, mean, thinned, speed)
