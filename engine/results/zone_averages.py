"""The zones of a sample's averaged transect."""

from dataclasses import dataclass, replace

import numpy as np

from engine.ablations.ablation import Ablation
from engine.arrays import Floats, Mask, divide
from engine.project.decisions import Zone
from engine.project.zones import in_force
from engine.results import averages, transects
from engine.results.averages import Transect
from engine.results.concentrations import Result
from engine.results.results import Results
from engine.results.spans import result_in
from engine.results.speeds import speed_of
from engine.results.zones import Course, Placed, in_order, placed

SAME_SPEED = 0.02  # replicates are averaged sweep by sweep, so they must travel alike to this share


@dataclass(frozen=True)
class Share:
    """What one replicate brings to a zone of the average."""

    ablation: Ablation
    result: Result
    weight: float  # its rows in the zone, each shared among the replicates that reach it


def averaged_transect(results: Results, sample: str) -> Transect | None:
    replicates = results.samples[sample]
    if replicates[0].role != "unknown" or averages.mode_of(replicates) != "transect":
        return None
    return averages.transect(results, sample)


def inherited_zones(results: Results, transect: Transect) -> tuple[Zone, ...]:
    """The session's zones, and of those that every replicate has of its own, the first's."""
    first, *others = (ablation.choice.zones or () for ablation in transect.used)
    names = [{(zone.name, zone.off) for zone in own} for own in others]
    shared = tuple(z for z in first if all((z.name, z.off) in own for own in names))
    return in_force(results.project.zones, shared)


def course_of_average(results: Results, transect: Transect) -> Course:
    speeds = [speed_of(results, ablation) or 0.0 for ablation in transect.used]
    agree = max(speeds) - min(speeds) < SAME_SPEED * max(speeds)
    time, step = transect.mean.time, transects.mean_step(transect.replicates)
    return Course(float(time[0]), float(time[-1]), step, speeds[0] if agree else None)


def zones_of_average(results: Results, transect: Transect) -> list[Placed]:
    own = results.project.sample_zones.get(transect.used[0].sample)
    course = course_of_average(results, transect)
    return in_order(placed(z, course) for z in in_force(inherited_zones(results, transect), own))


def shares_of(results: Results, transect: Transect, zone: Placed) -> list[Share]:
    """Of the replicates that reach into the zone; or else the first, with nothing."""
    rows = np.arange(len(transect.mean.time))
    starts = transects.first_rows(transect.replicates, transects.mean_step(transect.replicates))
    reached = [
        (rows >= start) & (rows < start + len(profile.time))
        for start, profile in zip(starts, transect.replicates, strict=True)
    ]
    in_zone = np.zeros(len(rows), bool)
    in_zone[replace(transect.used[0].trace, time=transect.mean.time).rows(zone.span)] = True
    per_row, shares = divide(1, np.sum(reached, axis=0)), []
    for ablation, its_rows in zip(transect.used, reached, strict=True):
        time = results[ablation].measurement.time
        inside = (time[::-1] if ablation.choice.reversed else time)[in_zone[its_rows]]
        if len(inside):
            span = float(inside.min()), float(inside.max())
            part = result_in(results, ablation, span, _dropped(results, ablation))
            shares.append(Share(ablation, part, float(per_row[in_zone & its_rows].sum())))
    first = transect.used[0]
    return shares or [Share(first, result_in(results, first, None), 1.0)]


def _dropped(results: Results, ablation: Ablation) -> Mask | None:
    """The outliers that the user replaced, and the analytes that they left out."""
    choice = ablation.choice
    if not (choice.replaced or choice.left_out_analytes):
        return None
    before = averages.replicate_profile(results, ablation, replace=False).values
    replaced = np.isnan(averages.replicate_profile(results, ablation).values) & ~np.isnan(before)
    return np.asarray(replaced | ablation.left_out_mask)


def mean_of(shares: list[Share]) -> Result:
    """The replicates' own results in a zone, weighted by how much of it each covers.

    Its errors are those of a mean of spots, with n = (Σw)² / Σw² replicates (Kish 1965).
    """
    parts = [share.result for share in shares if not share.result.measurement.fault]
    if len(parts) < 2:
        return parts[0] if parts else shares[0].result
    values = np.array([part.value for part in parts])
    covered = np.array([[s.weight] for s in shares if not s.result.measurement.fault])
    weights = np.where(np.isnan(values), 0.0, covered)

    def mean(figures: Floats | list[Floats]) -> Floats:
        counted = np.where(np.isnan(figures), 0.0, weights)
        return divide((counted * np.nan_to_num(figures)).sum(axis=0), counted.sum(axis=0))

    value, n = mean(values), divide(weights.sum(axis=0) ** 2, (weights**2).sum(axis=0))
    between = np.sqrt(divide(mean((values - value) ** 2) * n, np.where(n > 1, n - 1, np.nan)))
    signal, standards, content, *systematic = (
        mean([part.budget[source] ** 2 for part in parts]) for source in parts[0].budget
    )
    internal = averages.variance_of_mean(between, signal, n) + standards + content
    lod = mean([part.lod for part in parts])
    return replace(
        parts[0],
        value=value,
        u_internal=np.sqrt(internal),
        u_total=np.sqrt(internal + sum(systematic)),
        sd=np.sqrt(mean([part.sd**2 for part in parts])),
        n=np.sum([part.n for part in parts], axis=0),
        lod=lod,
    )
