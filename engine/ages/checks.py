"""Check zircons against their accepted ages."""

import math
from dataclasses import dataclass

from engine.ablations.ablation import Ablation
from engine.ages import decay
from engine.ages.dating import plan
from engine.ages.means import MeanAge, mean_age
from engine.ages.plan import PB206_U238, accepted_ratio
from engine.ages.spots import ages_of, dated
from engine.results.results import Results

OFF = 2  # standard uncertainties, as for the contents of a check


@dataclass(frozen=True)
class AgeCheck:
    """Of Pb206/U238, in Ma and at 1σ. The mean's sample is the material."""

    mean: MeanAge
    accepted: float
    u_accepted: float

    @property
    def bias(self) -> float:
        return self.mean.age / self.accepted - 1

    @property
    def u_bias(self) -> float:
        return math.hypot(self.mean.u_total, self.u_accepted) / self.accepted

    @property
    def is_off(self) -> bool:
        """So is one whose spots are of several ages, and have no mean."""
        return not abs(self.bias) <= OFF * self.u_bias


def age_checks(results: Results) -> list[AgeCheck]:
    """The worst first."""
    materials: dict[str, list[Ablation]] = {}
    for ablation in dated(results):
        is_check = ablation.material not in ("", plan(results).ratios[0].standard)
        if is_check and ages_of(results, ablation).counts_in_mean:
            materials.setdefault(ablation.material, []).append(ablation)
    checks = []
    for material, spots in materials.items():
        if known := accepted_ratio(material, PB206_U238, results.project.references):
            age = decay.age_of(known.value, decay.LAMBDA_238)
            error = decay.age_error(known.value, known.value * known.error, decay.LAMBDA_238)
            checks.append(AgeCheck(mean_age(results, material, spots), age, error))
    return sorted(checks, key=lambda check: (not check.is_off, -abs(check.bias) / check.u_bias))
