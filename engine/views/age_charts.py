"""The four pictures of a group of ages: two concordia, the ranked ages and their density."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from engine.ages.plan import has_no_say
from engine.ages.spots import Ages
from engine.arrays import Floats
from engine.views.age_lists import AgeGroup, mean_age_text, undrawn_text
from engine.views.age_marks import MARGIN, AgePicture, Shapes, limits, spot_series
from engine.views.concordia import concordia_picture
from engine.views.shapes import Chart, Series

OLD = 1500  # Ma; from about here Pb207/Pb206 gives the surer age (Spencer et al. 2016)
FINEST = 0.01  # of the ages' range; a narrower kernel makes a peak of every grain
MOST_BINS = 60  # each then has a column of its own in a small terminal
TAILS = 3  # bandwidths, beyond which a kernel has died away
BESIDE = 0.6  # ranks, left and right of the outermost bars
RUG = 0.08  # of the plot's height
_DENSITY_POINTS = 600


def ranked_picture(group: AgeGroup) -> AgePicture:
    either_side = np.array([-group.coverage, group.coverage])
    shapes = {}
    for rank, spot in enumerate(group.with_age, 1):
        spot_ages = group.ages[spot]
        if math.isfinite(spot_ages.u_206_238):
            shapes[spot] = (
                np.full(2, float(rank)),
                spot_ages.age_206_238 + either_side * spot_ages.u_206_238,
            )
    series, also = spot_series(shapes, "ranges"), []
    across = 1 - BESIDE, len(group.with_age) + BESIDE
    if (mean := group.mean) and not math.isnan(mean.age):
        inner, outer = (mean.age + either_side * u for u in (mean.u_internal, mean.u_total))
        ends, also = np.array([across, across]), outer.tolist()
        series[:0] = [
            Series("± total", ends, np.array([outer, outer]).T, "grey", "levels", dashed=True),
            Series("± internal", ends, np.array([inner, inner]).T, "green", "levels"),
            Series("mean", np.array(across), np.full(2, mean.age), "ink"),
        ]
    caption = f"Bars are the spots' own errors, ± {group.coverage}σ"

    def chart(framed: Shapes) -> Chart:
        ranks = [float(x[0]) for x, _ in framed.values()] or [1]
        return Chart(
            f"{group.name}: ranked ages",
            "rank",
            "Pb206/U238 age (Ma)",
            series,
            x_range=(min(ranks) - BESIDE, max(ranks) + BESIDE),
            y_limits=limits(np.array([y for _, y in framed.values()]), *also),
            finding=mean_age_text(group),
            caption=caption + undrawn_text(len(group.spots) - len(shapes)),
        )

    return AgePicture(chart, shapes)


def best_age(spot_ages: Ages) -> tuple[float, float]:
    """With its error."""
    if spot_ages.age_206_238 >= OLD and not math.isnan(spot_ages.age_207_206):
        return spot_ages.age_207_206, spot_ages.u_207_206
    return spot_ages.age_206_238, spot_ages.u_206_238


def _kernels(ages: Floats, bandwidth: float, at: Floats) -> Floats:
    """Spots per Ma: a Gaussian of unit area for each."""
    heights = np.exp(-0.5 * ((at[:, None] - ages) / bandwidth) ** 2)
    return np.asarray(heights.sum(1) / (bandwidth * math.sqrt(2 * math.pi)))


def _round_up(width: float) -> float:
    power = 10.0 ** math.floor(math.log10(width))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= width)


def density_picture(group: AgeGroup) -> AgePicture:
    best = {spot: best_age(group.ages[spot]) for spot in group.with_age}
    every = np.array([age for age, _ in best.values()] or [0.0])
    used = [best[spot] for spot in best if not has_no_say(spot)]
    ages, errors = np.array(used).reshape(-1, 2).T
    errors = errors[errors > 0]
    usual_error = np.median(errors) if len(errors) else 1.0
    bandwidth = float(f"{max(usual_error, FINEST * np.ptp(ages) if used else 0):.2g}")
    low, high = max(every.min() - TAILS * bandwidth, 0), every.max() + TAILS * bandwidth
    width = _round_up(max(bandwidth, (high - low) / MOST_BINS))
    edges = width * np.arange(math.floor(low / width), math.ceil(high / width) + 1)
    counts, across = np.histogram(ages, edges)[0], (float(edges[0]), float(edges[-1]))
    peak = width * _kernels(ages, bandwidth, np.linspace(*across, _DENSITY_POINTS)).max()
    top = float(max(peak, counts.max(), 1) * (1 + MARGIN))
    rug = np.array([-0.8, -0.2]) * RUG * top
    shapes = {spot: (np.full(2, age), rug) for spot, (age, _) in best.items()}
    steps = np.array([0, *np.repeat(counts, 2), 0], float)
    histogram = Series("count", np.repeat(edges, 2), steps, "grey", "faint")
    has_lead_ages = any(not math.isnan(spot_ages.r76) for spot_ages in group.ages.values())
    which = f"206/238 ages, 207/206 from {OLD} Ma" if has_lead_ages else "206/238 ages"
    caption = f"Gaussian KDE, bandwidth {bandwidth:g} Ma; {which}"

    def chart(framed: Shapes) -> Chart:
        x_range = across
        if len(framed) < len(shapes):
            shown, tail = [best[spot][0] for spot in framed], TAILS * bandwidth
            x_range = max(min(shown) - tail, 0), max(shown) + tail
        at = np.linspace(*x_range, _DENSITY_POINTS)
        density = Series("KDE", at, width * _kernels(ages, bandwidth, at), "ink")
        return Chart(
            f"{group.name}: density of ages, n = {len(used)}",
            "age (Ma)",
            f"spots per {width:g} Ma",
            [histogram, density, *spot_series(shapes, "ranges")],
            x_range=x_range,
            y_limits=(-RUG * top, top),
            caption=caption + undrawn_text(len(group.spots) - len(shapes)),
        )

    return AgePicture(chart, shapes)


PICTURES: dict[str, Callable[[AgeGroup], AgePicture]] = {
    "concordia": concordia_picture,
    "tera-wasserburg": partial(concordia_picture, inverse=True),
    "ranked": ranked_picture,
    "density": density_picture,
}


def age_pictures(group: AgeGroup) -> list[str]:
    """Those that it can have: without Pb207 there is no concordia."""
    if all(math.isnan(spot_ages.r76) for spot_ages in group.ages.values()):
        return ["ranked", "density"]
    return list(PICTURES)


def age_picture(group: AgeGroup, kind: str) -> AgePicture:
    return PICTURES[kind](group)


def age_chart(group: AgeGroup, kind: str) -> Chart:
    return age_picture(group, kind).chart()
