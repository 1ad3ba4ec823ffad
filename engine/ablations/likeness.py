"""Can a signal be that of a reference material? None of this needs an internal standard."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.ablations.survey import Site
from engine.arrays import Floats, Mask, Span, median
from engine.references.analytes import isotope_of
from engine.references.elements import abundance, atomic_weight
from engine.references.materials import Material

DETECTION_SDS = 4.0  # of counting, on the mean of a firing
BLANK_WANDER = 0.2  # of a blank, by which it moves whatever its noise
MATRIX_PPM = 5000  # from here on an element is of the matrix, and shows how much was ablated
SURE_PPM = 2.0  # of an isotope: any instrument sees so much
FAINTEST = 1e-4  # of the best signal per atom; a reaction gas costs 100 times, and mass as much
UNLIKE_FACTOR = 2.0  # beyond drift, spot size and matrix effects
UNLIKE_SHARE = 0.3  # of the analytes; fewer may be interferences
STEEPEST_MASS_BIAS = 2.5  # as a power of the mass
# Poorly ionised, or under a large background, so that a true glass may not show them.
HARD_TO_SEE = {"H", "C", "N", "O", "F", "P", "S", "Cl", "K", "Fe", "Se", "Br", "I", "Hg"}
# A basalt has 50 to 2,000 times a NIST glass's share of these. Their response may be so many times
# the median analyte's before that shows: more for iron, as calcium's oxides fall on it.
MAFIC = {"Mg24": 5, "Mg25": 5, "Mg26": 5, "Ti47": 5, "Ti49": 5, "Fe56": 30, "Fe57": 30}


@dataclass(frozen=True, eq=False)
class Expected:
    """A material as a session's analytes would meet it."""

    material: Material
    analytes: tuple[str, ...]

    @cached_property
    def ppm(self) -> Floats:
        return np.where(self._abundances > 0, self.material.amounts(self.analytes), np.nan)

    @cached_property
    def _abundances(self) -> Floats:
        return np.array([abundance(*isotope_of(analyte)) for analyte in self.analytes])

    @cached_property
    def log_atoms(self) -> Floats:
        weights = [atomic_weight(isotope_of(analyte)[0]) for analyte in self.analytes]
        return np.log(self.ppm * self._abundances / weights)

    @cached_property
    def log_masses(self) -> Floats:
        return np.log([max(isotope_of(analyte)[1], 1) for analyte in self.analytes])

    @cached_property
    def matrix(self) -> Mask:
        return self.ppm >= MATRIX_PPM

    @cached_property
    def visible(self) -> Mask:
        """The analytes that an ablation of it must show."""
        easy = [isotope_of(analyte)[0] not in HARD_TO_SEE for analyte in self.analytes]
        return np.asarray((self.ppm * self._abundances >= SURE_PPM) & np.array(easy))


@dataclass(frozen=True, eq=False)
class Trial:
    """One analysis, supposed to be of one material."""

    name: str
    levels: Floats  # the log of each net signal; NaN where none was detected
    expected: Expected

    @cached_property
    def response(self) -> Floats:
        """The log of the signal per atom. All true glasses of a session share it."""
        return self.levels - self.expected.log_atoms

    @cached_property
    def absent_share(self) -> float:
        """Of the material's trace elements, or of its matrix if no trace element is measured."""
        visible = self.expected.visible
        traces = visible & ~self.expected.matrix
        judged = traces if traces.any() else visible
        best = np.fmax.reduce(self.response[visible], initial=-np.inf)
        present = self.response[judged] > best + np.log(FAINTEST)
        return float((~present).mean()) if judged.any() else 0.0

    @cached_property
    def is_too_mafic(self) -> bool:
        """A doped basalt, such as GSD-1G, has a NIST glass's trace elements but not its matrix."""
        responses = self.response[self.expected.visible & ~np.isnan(self.response)]
        if not len(responses):
            return False
        limits = np.log([MAFIC.get(analyte, np.inf) for analyte in self.expected.analytes])
        return bool((self.response - median(responses) > limits).any())

    @cached_property
    def roughness(self) -> float:
        """The scatter of the response about a smooth rise with mass, in natural logs."""
        used = self.expected.visible & ~np.isnan(self.response)
        if used.sum() < 2:
            return np.inf
        mass, response = self.expected.log_masses[used], self.response[used]
        mass = mass - mass.mean()
        slope = mass @ response / (mass @ mass) if mass.any() else 0.0
        return float(np.std(response - np.clip(slope, 0, STEEPEST_MASS_BIAS) * mass))


def levels_of(site: Site) -> Floats:
    """The log of each analyte's net signal in the median firing. It must have one."""
    return np.asarray(median(np.array([firing_levels(site, span) for span in site.spans])))


def firing_levels(site: Site, span: Span) -> Floats:
    survey, trace = site.survey, site.survey.trace
    net, blank, rows = survey.net(span), np.abs(survey.contrast.blank), trace.rows(span)
    noise = np.sqrt((blank + trace.one_count) * trace.one_count / max(rows.stop - rows.start, 1))
    detected = net > DETECTION_SDS * noise + BLANK_WANDER * blank
    return np.asarray(np.log(np.where(detected, net, np.nan)))


def agreeing(
    one: Trial, others: Sequence[Trial], factor: float = UNLIKE_FACTOR, any_yield: bool = True
) -> list[Trial]:
    """Those that give the same response, once the matrix has told how much was ablated.

    Where no matrix element is measured, `any_yield` lets the median analyte tell it.
    """
    if not others:
        return []
    gaps = np.array([other.response for other in others]) - one.response
    matrix = np.array([other.expected.matrix for other in others]) & one.expected.matrix
    yields = median(np.where(matrix, gaps, np.nan).T)
    yields = np.where(np.isnan(yields), median(gaps.T) if any_yield else 0.0, yields)
    unlike = (np.abs(gaps - yields[:, None]) > np.log(factor)).sum(axis=1)
    alike = unlike < UNLIKE_SHARE * (~np.isnan(gaps)).sum(axis=1)
    return [other for other, agrees in zip(others, alike, strict=True) if agrees]
