"""A session's mean for each unknown sample and zone: what the wide table and figures rest on."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.ablations.ablation import Ablation
from engine.ages.means import mean_ages
from engine.arrays import Floats
from engine.exports.specimens import cells_by_sample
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
    stretches: frozenset[int] = frozenset()  # as in `_ZoneAverage`


@dataclass(frozen=True)
class _ZoneAverage:
    zone: str
    average: averages.SpotAverage
    flags: list[Flags]  # of each replicate
    # If this zone lies between breaks: into how many stretches those cut the replicates.
    stretches: frozenset[int] = frozenset()


def sample_means(results: Results, session: str) -> list[Mean]:
    table, is_zoned = results.project.specimens, has_zones(results)
    rows = cells_by_sample(table) if table else {}
    means, ages = [], _ages(results)
    for sample, replicates in results.samples.items():
        if replicates[0].role != "unknown" or replicates[0].material:
            continue
        cells = rows.get(matching_form(sample))
        specimen = dict(zip(table.columns, cells, strict=True)) if table and cells else None
        whole = averages.spot_average(results, sample)
        parts = [_ZoneAverage(WHOLE, whole, [flags_of(results, a) for a in whole.used])]
        if is_zoned:
            parts += _zone_averages(results, whole.used)
        for part in parts:
            average, used = part.average, part.average.used
            is_ratio = bool(used) and UNITS[average.unit].is_ratio
            mean = Mean(
                session=session,
                sample=sample,
                zone=part.zone,
                specimen=specimen,
                replicates=len(used),
                queued=sum(queue.is_waiting(results, a) for a in used),
                analytes=results.analytes,
                unit=average.unit,
                denominator=results[used[0]].denominator if is_ratio else "",
                value=average.mean,
                u_internal=average.u_internal,
                lod=average.lod,
                flags=_flags_of_mean(average.flags, part.flags),
                age=ages.get(sample) if part.zone == WHOLE else None,
                stretches=part.stretches,
            )
            means.append(mean)
    return means


def _ages(results: Results) -> dict[str, Age]:
    ages = {}
    for mean in mean_ages(results):
        flags = [mean.flag, *(flag for a in mean.spots for flag in age_flags(results, a))]
        ages[mean.sample] = Age(mean.age, mean.u_total, tuple(dict.fromkeys(filter(None, flags))))
    return ages


def _zone_averages(results: Results, used: list[Ablation]) -> list[_ZoneAverage]:
    """Each zone's mean over the replicates that have it."""
    spots: dict[str, dict[Ablation, Result]] = {}
    flags: dict[str, list[Flags]] = {}
    zoned = {ablation: zone_results(results, ablation) for ablation in used}
    counts = frozenset(sum(zone.from_breaks for zone, _ in zones) for zones in zoned.values())
    between_breaks = set()
    for ablation, zones in zoned.items():
        for zone, result in zones:
            spots.setdefault(zone.name, {})[ablation] = result
            flags.setdefault(zone.name, []).append(flags_of_zone(results, ablation, zone, result))
            if zone.from_breaks:
                between_breaks.add(zone.name)
    zone_averages = []
    for name, replicates in spots.items():
        measured = {a: spot for a, spot in replicates.items() if not spot.measurement.fault}
        chosen = measured or replicates
        average = averages.average_of_spots(results, list(chosen), list(chosen.values()))
        stretches = counts if name in between_breaks else frozenset()
        zone_averages.append(_ZoneAverage(name, average, flags[name], stretches))
    return zone_averages


def _flags_of_mean(of_average: Sequence[str], replicates: Sequence[Flags]) -> tuple[str, ...]:
    """A mean carries its replicates' doubts, but is under the limit only if it is so itself."""
    texts = []
    for column, flag in enumerate(of_average):
        doubts = (f for flags in replicates for f in flags[column] if f not in ("<LOD", "left-out"))
        texts.append(" ".join(dict.fromkeys([flag, *doubts])).strip())
    return tuple(texts)
