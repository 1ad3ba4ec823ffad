"""The dated spots of a sample, or of several, as lists and in words."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from engine import rounding
from engine.ablations.ablation import Ablation
from engine.ages.dating import plan
from engine.ages.means import MeanAge, mean_ages
from engine.ages.plan import has_no_say, is_dated
from engine.ages.spots import FLAGS, Ages, ages_of, dated, role_of
from engine.errors import counted
from engine.results.results import Results
from engine.review.age_flags import age_flags
from engine.views.shapes import Listing

ALL, UNKNOWNS = "all spots", "all unknowns"


@dataclass(frozen=True, eq=False)
class AgeGroup:
    name: str
    ages: dict[Ablation, Ages]  # the youngest first, and those without an age last
    mean: MeanAge | None  # only of a sample
    coverage: int  # how many σ a ± is
    calibrates: bool  # so that its mean tests nothing

    @cached_property
    def spots(self) -> list[Ablation]:
        return list(self.ages)

    @cached_property
    def with_age(self) -> list[Ablation]:
        return [
            spot for spot, spot_ages in self.ages.items() if not math.isnan(spot_ages.age_206_238)
        ]


def has_ages(results: Results) -> bool:
    chosen, materials = plan(results), results.layout.library.names
    return chosen.gives_ages and any(is_dated(a, chosen, materials) for a in results.ablations)


def age_groups(results: Results) -> dict[str, AgeGroup]:
    """All spots, all unknowns if they are several samples, and each sample of several spots."""
    ages = {s: replace(ages_of(results, s), flags=age_flags(results, s)) for s in dated(results)}
    ranked = sorted(ages, key=lambda s: (math.isnan(ages[s].age_206_238), ages[s].age_206_238))
    samples: dict[str, list[Ablation]] = {spot.sample: [] for spot in ages}
    for spot in ranked:
        samples[spot.sample].append(spot)
    members = {ALL: ranked} if ranked else {}
    unknowns = [spot for spot in ranked if not spot.material]
    if len({spot.sample for spot in unknowns}) > 1:
        members[UNKNOWNS] = unknowns
    members |= {name: spots for name, spots in samples.items() if len(spots) > 1}
    means = {mean.sample: mean for mean in mean_ages(results)}
    coverage = results.project.display.coverage
    return {
        name: AgeGroup(
            name,
            {spot: ages[spot] for spot in spots},
            means.get(name),
            coverage,
            all(role_of(results, spot) == "standard" for spot in spots),
        )
        for name, spots in members.items()
    }


def _age(age: float, error: float, coverage: int) -> str:
    return "–" if math.isnan(age) else rounding.plus_minus(age, coverage * error)


def _number(value: float, form: str) -> str:
    return "–" if math.isnan(value) else format(value, form)


def _three_ages(spot_ages: Ages, coverage: int) -> list[str]:
    return [
        _age(spot_ages.age_206_238, spot_ages.u_206_238, coverage),
        _age(spot_ages.age_207_235, spot_ages.u_207_235, coverage),
        _age(spot_ages.age_207_206, spot_ages.u_207_206, coverage),
    ]


def spot_ages_text(group: AgeGroup, spot: Ablation) -> str:
    spot_ages = group.ages[spot]
    ages = zip(
        ("206/238", "207/235", "207/206"), _three_ages(spot_ages, group.coverage), strict=True
    )
    known = [f"{ratio} {age}" for ratio, age in ages if age != "–"]
    return f"{' · '.join(known)} Ma (±{group.coverage}σ)" if known else "no age"


def spot_flags_text(group: AgeGroup, spot: Ablation) -> str:
    spot_ages = group.ages[spot]
    parts = [spot.label, *spot_ages.flags]
    if not math.isnan(spot_ages.concordance):
        parts.insert(1, f"concordance {spot_ages.concordance:.0f}%")
    return " · ".join(parts)


def spot_flags_meaning(group: AgeGroup, spot: Ablation) -> str:
    return "; ".join(FLAGS[flag] for flag in group.ages[spot].flags if flag in FLAGS)


def mean_age_text(group: AgeGroup) -> str:
    if not (mean := group.mean):
        if len({spot.sample for spot in group.spots}) > 1:
            return "Several samples, which have no mean together"
        return "No mean"
    count = f"n = {len(mean.spots)} of {len(group.spots)}"
    if mean.flag == "several-ages":
        return f"Several ages, so no mean: MSWD {mean.mswd:.0f}, {count}"
    total = rounding.plus_minus(mean.age, group.coverage * mean.u_total).partition("±")[2].strip()
    return (
        f"Mean {_age(mean.age, mean.u_internal, group.coverage)} Ma"
        f" ({group.coverage}σ; total ± {total}), MSWD {_number(mean.mswd, '.2f')}, {count}"
        + (f", {mean.flag}" if mean.flag else "")
    )


def spot_ages_listing(group: AgeGroup) -> Listing:
    def cells(spot: Ablation) -> list[str]:
        spot_ages = group.ages[spot]
        concordance = _number(spot_ages.concordance, ".0f")
        return [
            spot.label,
            *_three_ages(spot_ages, group.coverage),
            concordance,
            " ".join(spot_ages.flags),
        ]

    def tone(spot: Ablation) -> str:
        if has_no_say(spot):
            return "faint"
        return "warn" if group.ages[spot].flags else ""

    columns = "spot", "206/238", "207/235", "207/206", "conc. %", "flags"
    return Listing(columns, group.spots, cells, (1, 2, 3, 4), tone, prose=True)


def mean_ages_listing(groups: dict[str, AgeGroup]) -> Listing:
    """Its items are the names of the samples that have several spots."""
    means = {name: group.mean for name, group in groups.items() if group.mean}
    coverage = groups[ALL].coverage

    def cells(name: str) -> list[str]:
        mean = means[name]
        return [
            f"{name} (standard)" if groups[name].calibrates else name,
            f"{len(mean.spots)} of {len(groups[name].spots)}",
            _age(mean.age, mean.u_internal, coverage),
            _age(mean.age, mean.u_total, coverage).rpartition("±")[2].strip(),
            _number(mean.mswd, ".2f"),
            mean.flag,
        ]

    columns = "sample", "spots", f"206/238, Ma ± {coverage}σ", "total ±", "MSWD", "flag"
    return Listing(
        columns,
        list(means),
        cells,
        (1, 2, 3, 4),
        lambda name: "warn" if means[name].flag == "overdispersed" else "",
    )


def undrawn_text(count: int) -> str:
    return f"; {counted(count, 'spot')} without these ages not drawn" if count else ""
