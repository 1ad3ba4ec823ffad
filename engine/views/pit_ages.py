"""The age through one pit, and that of its window and its zones."""

import math
from dataclasses import replace

import numpy as np

from engine import arrays, rounding
from engine.ablations.ablation import Ablation
from engine.ages import decay
from engine.ages.dating import dating, plan
from engine.ages.plan import PB206_U238, is_dated
from engine.ages.spots import ages_of, sweep_ratios
from engine.ages.steps import SETTLING
from engine.results.results import Results
from engine.results.stages import extent
from engine.results.traverse import Traverse
from engine.results.zones import Placed
from engine.review.age_flags import age_flags
from engine.views.shapes import Chart, Listing, Series

SMOOTHING = 2.0  # seconds; single sweeps of lead are mostly noise
FAINT = 0.05  # of the pit's best uranium signal; an age from less would only stretch the axis
MARGIN = 2.0  # seconds shown either side of the pit
UNSEEN = 0.001  # of the age; a smaller shift of the whole line is not worth plotting it again
LEAST_RANGE = 0.1  # of the age, either way, so that noise does not look like zoning


def has_age(results: Results, ablation: Ablation) -> bool:
    chosen = plan(results)
    return chosen.gives_ages and is_dated(ablation, chosen, results.layout.library.names)


def pit_chart(results: Results, ablation: Ablation, with_blank: bool) -> Chart:
    """Over the whole firing, so that the user sees beyond the window too."""
    time, above, below = sweep_ratios(results, ablation, PB206_U238)
    whole, series, heights = extent(results, ablation), [], None
    curve, level = dating(results).curves[0], None
    width = 2 * max(round(SMOOTHING / ablation.trace.step / 2), 1) + 1
    if len(time) > width:
        above, below = (arrays.running_mean(np.nan_to_num(s), width) for s in (above, below))
        ratio = np.where(below > FAINT * below.max(), arrays.divide(above, below), np.nan)
        ratio[time < _settled(ablation, float(time[0]))] = np.nan
        ages = np.array([decay.age_of(r68, decay.LAMBDA_238) for r68 in ratio.tolist()])
        series = [Series("206/238 age", time, ages, "blue")]
        if (median_age := float(arrays.median(ages))) > 0:
            # A window's edge moves the spot in the run, and so its age, by far less than a dot.
            level = round(math.log(median_age) / UNSEEN)
            heights = median_age * (1 - LEAST_RANGE), median_age * (1 + LEAST_RANGE)
        if not with_blank:
            start, end = ablation.windows.signal or (time[0], time[-1])
            first, last = time[0] - MARGIN, time[-1] + MARGIN
            if first <= start and end <= last:
                whole = float(first), float(last)
    return Chart(
        f"{ablation.label}, age",
        "time (s)",
        "age (Ma)",
        series,
        x_range=whole,
        y_range=heights,
        data=(ablation.trace, whole, level, curve, ablation.blank, results.options),
    )


def _settled(ablation: Ablation, start: float) -> float:
    """While the signal rises, isotopes that are read in turn give no true ratio."""
    plateau = ablation.pick.uncut
    return min(start + SETTLING, plateau[0]) if plateau else start


def age_figure(results: Results, age: float, error: float) -> str:
    if math.isnan(age):
        return rounding.MISSING
    return rounding.plus_minus(age, error * results.project.display.coverage)


def age_text(results: Results, ablation: Ablation) -> str:
    """The ages that its window gives, with the spot's own errors, and their flags."""
    ages, times = ages_of(results, ablation), results.project.display.coverage
    parts = [f"206/238 age {age_figure(results, ages.age_206_238, ages.u_206_238)} Ma ({times}σ)"]
    if not math.isnan(ages.age_207_206):
        parts.append(f"207/206 {age_figure(results, ages.age_207_206, ages.u_207_206)}")
    if flags := age_flags(results, ablation):
        parts.append(" ".join(flags))
    if not math.isnan(ages.concordance):
        parts.append(f"{ages.concordance:.0f}% concordant")
    return " · ".join(parts)


def with_zone_ages(results: Results, traverse: Traverse, listing: Listing) -> Listing:
    """A listing of zones, with their ages after their names."""
    if traverse.average or not has_age(results, traverse.ablation):
        return listing

    def cells(zone: Placed) -> list[str]:
        name, *others = listing.cells(zone)
        if not zone.span:
            return [name, rounding.MISSING, *others]
        ages = ages_of(results, traverse.ablation, zone.span)
        figure = age_figure(results, ages.age_206_238, ages.u_206_238)
        return [name, " ".join([figure, *ages.flags[:1]]), *others]

    columns = listing.columns[0], "206/238 (Ma)", *listing.columns[1:]
    return replace(listing, columns=columns, cells=cells, right={c + 1 for c in listing.right})
