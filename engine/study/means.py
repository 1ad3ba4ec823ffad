"""A session's mean for each unknown sample and zone: what the wide table and figures rest on."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.ablations.ablation import Ablation
from engine.ages.means import mean_ages
from engine.arrays import Floats
from engine.project.specimens import matching_form
from engine.references.units import UNITS
from engine.results import averages
from engine.results.concentrations import Result
from engine.results.results import Results
from engine.results.zones import has_zones, zone_results
from engine.review import queue
from engine.review.age_flags import age_flags
from engine.review.flagging import flags_of, flags_of_zone

WHOLE = "whole signal"
UNEQUAL_BREAKS = "breaks-differ"  # replicates have other numbers of breaks, so zones may not match

Flags = Sequence[Sequence[str]]  # per analyte


@dataclass(frozen=True, slots=True)
class Age:
    """A sample's mean Pb206/U238 age, in Ma and at 1σ."""

    value: float
    u_total: float
    flags: tuple[str, ...]  # the mean's, and its spots'


@dataclass(frozen=True, slots=True)
class Mean:
    session: str
    sample: str
    zone: str
    specimen: dict[str, str] | None  # its row of the user's table, if it has one
    replicates: int
    queued: int  # how many of them still wait for review
    analytes: tuple[str, ...]
    unit: str
    denominator: str  # only of a ratio
    value: Floats
    u_internal: Floats
    lod: Floats
    flags: tuple[str, ...]
    age: Age | None = None  # only of the whole signal


def sample_means(results: Results, session: str) -> list[Mean]:
    table, is_zoned = results.project.specimens, has_zones(results)
    rows = table.by_sample() if table else {}
    means, ages = [], _ages(results)
    for sample, replicates in results.samples.items():
        if replicates[0].role != "unknown" or replicates[0].material:
            continue
        cells = rows.get(matching_form(sample))
        specimen = dict(zip(table.columns, cells, strict=True)) if table and cells else None
        whole = averages.spot_average(results, sample)
        whole_flags: list[Flags] = [flags_of(results, a) for a in whole.used]
        parts = [(WHOLE, whole, whole_flags)]
        if is_zoned:
            parts += _zone_averages(results, whole.used)
        for zone, average, flags in parts:
            used = average.used
            is_ratio = used and UNITS[average.unit].is_ratio
            mean = Mean(
                *(session, sample, zone, specimen),
                replicates=len(used),
                queued=sum(queue.is_waiting(results, a) for a in used),
                analytes=results.analytes,
                unit=average.unit,
                denominator=results[used[0]].denominator if is_ratio else "",
                value=average.mean,
                u_internal=average.u_internal,
                lod=average.lod,
                flags=_flags_of_mean(average.flags, flags),
                age=ages.get(sample) if zone == WHOLE else None,
            )
            means.append(mean)
    return means


def _ages(results: Results) -> dict[str, Age]:
    ages = {}
    for mean in mean_ages(results):
        flags = [mean.flag, *(flag for a in mean.spots for flag in age_flags(results, a))]
        ages[mean.sample] = Age(mean.age, mean.u_total, tuple(dict.fromkeys(filter(None, flags))))
    return ages


def _zone_averages(
    results: Results, used: list[Ablation]
) -> list[tuple[str, averages.SpotAverage, list[Flags]]]:
    """Each zone's mean over the replicates that have it."""
    spots: dict[str, dict[Ablation, Result]] = {}
    flags: dict[str, list[Flags]] = {}
    zoned = {ablation: zone_results(results, ablation) for ablation in used}
    stretches = {sum(zone.from_breaks for zone, _ in zones) for zones in zoned.values()}
    for ablation, zones in zoned.items():
        for zone, result in zones:
            spots.setdefault(zone.name, {})[ablation] = result
            flags.setdefault(zone.name, []).append(flags_of_zone(results, ablation, zone, result))
            if zone.from_breaks and len(stretches) > 1:
                flags[zone.name].append([[UNEQUAL_BREAKS]] * len(results.analytes))
    zone_averages = []
    for name, its in spots.items():
        measured = {a: spot for a, spot in its.items() if not spot.measurement.fault} or its
        average = averages.average_of_spots(results, list(measured), list(measured.values()))
        zone_averages.append((name, average, flags[name]))
    return zone_averages


def _flags_of_mean(own: Sequence[str], replicates: Sequence[Flags]) -> tuple[str, ...]:
    """A mean carries its replicates' doubts, but is under the limit only if it is so itself."""
    texts = []
    for column, flag in enumerate(own):
        theirs = (f for flags in replicates for f in flags[column] if f not in ("<LOD", "left-out"))
        texts.append(" ".join(dict.fromkeys([flag, *theirs])).strip())
    return tuple(texts)
