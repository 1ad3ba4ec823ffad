"""What an ablation's result is computed from."""

from typing import NamedTuple

from engine.ablations.ablation import Ablation
from engine.arrays import Floats
from engine.calibration.response import Calibration
from engine.references.units import Unit
from engine.results.layout import Layout


class Basis(NamedTuple):
    """All that a result rests on, besides the ablation's own sweeps."""

    ablation: Ablation
    calibration: Calibration
    x: float  # on the drift axis
    correction: tuple[float, ...]  # the two-stage factor of each analyte, if there is one
    standard: int | None  # its row in the calibration, if discordance is to be flagged
    unit: Unit
    layout: Layout
    correction_variance: tuple[float, ...] = ()  # of the two-stage factors, relative

    def calibrated(self, ratio: Floats) -> Floats:
        """Measured ratios in g/g of the denominator."""
        response = self.calibration.at(self.x)[0] / (self.correction or 1.0)
        return ratio / response + self.calibration.offset
