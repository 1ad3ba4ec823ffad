"""Why ages are in doubt, and how the check zircons came out."""

import math
from collections.abc import Iterator

from engine.ages.checks import age_checks
from engine.ages.dating import plan
from engine.ages.spots import FLAGS, ages_of, dated, role_of
from engine.errors import counted, listed
from engine.results.results import Results
from engine.rounding import plus_minus

MOST = 0.5  # of the samples; so many do not all have two ages


def gives_only_ages(results: Results) -> bool:
    """With zircons and no glass, nothing is missing: contents were never the aim."""
    return results.in_counts and not results.standards and plan(results).gives_ages


def age_cautions(results: Results) -> Iterator[str]:
    for check in age_checks(results):
        mean = check.mean
        name = f"Check {mean.sample} ({counted(len(mean.spots), 'ablation')})"
        if math.isnan(mean.age):
            yield f"{name}: off, as {FLAGS[mean.flag]}. Accepted: {check.accepted:.1f} Ma."
        else:
            yield (
                f"{name}: {plus_minus(mean.age, 2 * mean.u_total)} Ma (206/238, 2σ),"
                f" {check.bias:+.1%} from the accepted {check.accepted:.1f} Ma"
                f"{': off' if check.is_off else ''}."
            )
    spots = [a for a in dated(results) if not a.choice.left_out]
    samples = [a for a in spots if role_of(results, a) != "standard"]
    if late := [a.label for a in spots if "no-start" in ages_of(results, a).flags]:
        yield (
            f"Warning: the down-hole correction may be far off in {counted(len(late), 'spot')}"
            f" ({listed(late)}). Their files, or the standards', begin after the laser did."
            " Export them whole, or leave them out."
        )
    if sloping := [a.label for a in samples if "sloping" in ages_of(results, a).flags]:
        why = "Such a spot fractionates otherwise than the standard, or has two ages."
        if len(sloping) > max(MOST * len(samples), 1):
            why = "They fractionate otherwise than the standard: keep their windows like its own."
        yield (
            f"Warning: the corrected Pb206/U238 still slopes in {len(sloping)} of"
            f" {counted(len(samples), 'spot')} ({listed(sloping)}). {why}"
        )
