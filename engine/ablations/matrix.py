"""What a sample is made of, roughly, and so which analyte can be its internal standard."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.ablations.survey import Site
from engine.arrays import Floats, divide, median, zero_if_missing
from engine.references.analytes import element_of, find_analyte, is_oxide
from engine.references.materials import Material

CLEAR_COUNTS = 3  # net counts a sweep; fewer may be chance
CLEAR_SHARE = 0.3  # of the blank, which wanders by a third of that; silicon's is often high
MAJOR_PPM = 5000  # a major element reads this much even in a spot a tenth of the glass's area
MAJOR_RISE = 2  # in blanks: the same, where there is no glass
ENOUGH = 0.02  # of the main element: 0.5% of calcium in a silicate. Less is zoned and noisy
WELL = 0.1  # of the main element, to take another's place: zircon has Si/Zr = 0.3
LITTLE = 0.003  # of the main element: still enough counts for a ratio
TRACE = 0.001  # of the main element; SiO alone makes quartz read a third of this as calcium
FAR_LESS = 30  # times; spot size and yield do not put a rough content so far from the true one
CUSTOMARY = ("Ca", "Si", "Fe")  # what a probe or stoichiometry gives most often
POOR_IN_GLASS = ("C", "N", "O", "F", "S", "Cl", "Br", "I")  # on high blanks, or unevenly spread


@dataclass(frozen=True)
class Matrix:
    """A sample's rough amounts: ppm by a glass, or else rises in blanks of Ca and Si alone."""

    amounts: dict[str, float]  # by element; zero if not detected, absent if it cannot be judged
    in_ppm: bool

    @property
    def main(self) -> float:
        return max(self.amounts.values(), default=0.0)

    @property
    def is_known(self) -> bool:
        """Not so for resin, a missed shot, or a mineral of which no major element was measured."""
        return self.main >= (MAJOR_PPM if self.in_ppm else MAJOR_RISE)

    def suits(self, element: str, shared: bool = False) -> bool:
        """Less will do if it is `shared` with most of the session, which then stays comparable."""
        return not self._under(element, LITTLE if shared and self.in_ppm else ENOUGH)

    def lacks(self, element: str, said_ppm: float) -> bool:
        """It has a trace at most, and nothing like the content that it is said to have."""
        if not self._under(element, TRACE):
            return False
        return not self.in_ppm or self.amounts[element] * FAR_LESS < said_ppm

    def best(self) -> str:
        """The customary element if there is plenty of it, else the main one."""
        plenty = [name for name, amount in self.amounts.items() if amount >= WELL * self.main]
        sound = [name for name in plenty if name not in POOR_IN_GLASS] or plenty
        customary = [name for name in CUSTOMARY if name in sound]
        return customary[0] if customary else max(sound, key=lambda name: self.amounts[name])

    def _under(self, element: str, share: float) -> bool:
        if not self.is_known or element not in self.amounts:
            return False
        if element == "Si" and not self.in_ppm:
            return self.amounts[element] == 0  # on its high blank, a small rise may be a silicate
        return self.amounts[element] < share * self.main


def signal_of(site: Site) -> tuple[Floats, Floats]:
    """Each analyte's net signal, zero unless it is clear of the blank; and the same in blanks."""
    survey = site.survey
    net = zero_if_missing(median(np.array([survey.net(span) for span in site.spans])))
    floor, blank = CLEAR_COUNTS * survey.trace.one_count, np.abs(survey.contrast.blank)
    net = np.where(net > np.maximum(floor, CLEAR_SHARE * blank), net, 0.0)
    return net, zero_if_missing(divide(net, blank + floor))


def columns_of(analytes: Sequence[str]) -> dict[str, int]:
    """The isotope that stands for each element."""
    atoms = [analyte for analyte in analytes if element_of(analyte) and not is_oxide(analyte)]
    elements = dict.fromkeys(map(element_of, atoms))
    return {element: analytes.index(find_analyte(element, atoms)) for element in elements}


def ppm_per_signal(glass: Material, nets: Sequence[Floats], analytes: Sequence[str]) -> Floats:
    """Missing where the glass has no value or no clear signal, and so could not calibrate."""
    net = median(np.array(nets))
    return divide(glass.amounts(analytes), np.where(net > 0, net, np.nan))
