"""Mass bias and drift of one ratio, from the ratio standards through the run."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine import arrays
from engine.arrays import Floats, Mask
from engine.calibration import drift, scatter
from engine.calibration.fitting import STUDENT_WIDENING

DISCORDANT = 4.0  # SDs from the other standards


@dataclass(frozen=True, eq=False)
class Bracket:
    """Variances are relative."""

    model: str
    standards: drift.Standards
    curve: drift.Curve
    accepted: float
    variance: float  # of one standard: its own error and the excess
    excess: float  # the scatter that the standards' own errors do not explain
    unsure: float  # what few standards leave in doubt about that excess
    mswd: float  # of the standards about the model, before the excess is added
    is_used: Mask  # for each ablation of the standard
    is_discordant: Mask

    def shares(self, x: float) -> Floats:
        """Of each standard in the correction at this place; all alike where that is unknown."""
        return self.standards.weights / len(self.standards.x) if math.isnan(x) else self.curve.at(x)

    def factor(self, x: float) -> float:
        """R = r · R_reference / r_standard(x)."""
        return self.accepted / float(self.shares(x) @ self.standards.y[:, 0])


def bracket_of(
    x: Floats, groups: NDArray[np.int64], ratio: Floats, error: Floats, accepted: float, model: str
) -> Bracket | None:
    """`groups` numbers the standards that follow each other, and `model` a drift model or "auto".

    The excess is what brings the standards' MSWD to 1 (Horstwood et al. 2016):

        excess² = scatter about the model² − mean(own error²)
    """
    is_used = (ratio > 0) & np.isfinite(error)
    if not is_used.any():
        return None
    groups = np.unique(groups[is_used], return_inverse=True)[1].astype(np.int64)
    y, own_variance = ratio[is_used], (error[is_used] / ratio[is_used]) ** 2
    standards = drift.Standards(np.nan_to_num(x[is_used]), groups, np.ones(len(y)), y[:, None])
    if np.isnan(x[is_used]).any() or not np.ptp(standards.x) > 0:
        model = "off"
    model = drift.possible(
        drift.cross_validated(standards)[0] if model == "auto" else model, standards
    )
    curve = drift.fit(model, standards)
    variance, freedom = scatter.about_model(model, standards, curve)
    observed, excess, unsure = math.nan, 0.0, 0.0
    if freedom >= 1:
        observed = float(variance[0]) / y.mean() ** 2
        excess = max(observed - own_variance.mean(), 0)
        unsure = observed * STUDENT_WIDENING / freedom
    residuals = y / np.array([curve.at(place) @ y for place in standards.x]) - 1
    spread = np.fmax(arrays.robust_sd(residuals), own_variance**0.5)
    is_discordant = np.zeros(len(ratio), bool)
    is_discordant[is_used] = np.abs(residuals - arrays.median(residuals)) > DISCORDANT * spread
    total, mswd = float(own_variance.mean() + excess), float(observed / own_variance.mean())
    return Bracket(
        model, standards, curve, accepted, total, excess, unsure, mswd, is_used, is_discordant
    )
