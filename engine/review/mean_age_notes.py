"""The mean ages of a session, in a line."""

import math
from collections.abc import Iterator

from engine.ages.dating import plan
from engine.ages.means import MeanAge, mean_ages
from engine.ages.spots import dated, role_of
from engine.errors import listed
from engine.results.results import Results

MOST_NAMED = 8  # samples; mean_ages.csv has them all


def mean_age_lines(results: Results) -> Iterator[str]:
    """The ratio standard's mean is its accepted age by construction, so it is not given."""
    if not plan(results).gives_ages:
        return
    every = mean_ages(results)
    means = [m for m in every if len(m.spots) > 1 and role_of(results, m.spots[0]) != "standard"]
    if known := [_text(mean) for mean in means if not math.isnan(mean.age)]:
        yield f"Mean Pb206/U238 ages (2σ, total): {listed(known, MOST_NAMED)}."
    if several := [mean.sample for mean in means if math.isnan(mean.age)]:
        yield f"No mean age for {listed(several, MOST_NAMED)}, whose spots are of several ages."
    with_age = {mean.sample for mean in every}
    if none := dict.fromkeys(a.sample for a in dated(results) if a.sample not in with_age):
        yield f"No mean age for {listed(none, MOST_NAMED)}, where no spot in use has an age."


def _text(mean: MeanAge) -> str:
    error = 2 * mean.u_total
    decimals = max(1 - math.floor(math.log10(error)), 0)  # two figures of the error
    doubt = f", {mean.flag}" if mean.flag else ""
    return (
        f"{mean.sample} {mean.age:.{decimals}f} ± {error:.{decimals}f} Ma"
        f" (n = {len(mean.spots)}, MSWD {mean.mswd:.1f}{doubt})"
    )
