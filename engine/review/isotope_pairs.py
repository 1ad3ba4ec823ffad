"""Isotopes of one element should give one content. If not, something overlaps one of them."""

import math
from collections import Counter
from functools import lru_cache
from itertools import combinations

import numpy as np

from engine.references.analytes import element_of, isotope_of
from engine.references.elements import abundance
from engine.results.concentrations import Result

PAIR_ERRORS = 4.0  # a session has thousands of pairs, and some would pass 3 s by chance
PAIR_SHARE = 0.10  # of the higher value; mass bias and detector modes give some percent
LIGHT_SHARE = 0.15  # nature parts the isotopes of these by up to a tenth
LIGHT = ("H", "Li", "B", "C", "N", "O", "S")
# Decay makes these, so their share depends on the sample. In lead it shifts every isotope's.
RADIOGENIC = frozenset(
    {("Ca", 40), ("Ce", 138), ("Nd", 143), ("Hf", 176), ("Os", 186), ("Os", 187)}
    | {("Th", 230), ("U", 234), ("Pb", 204), ("Pb", 206), ("Pb", 207), ("Pb", 208)}
)
LITTLE_RUBIDIUM = 0.02  # Rb/Sr; its decay and its Rb87 then add under a tenth to Sr87


def disagreeing(result: Result) -> list[int]:
    """Both isotopes of a pair that differs; of three or more, the odd one out."""
    analytes = result.measurement.trace.analytes
    pairs = _pairs(analytes)
    if not pairs or not result.denominator:  # net counts differ by abundance
        return []
    # The errors of the content and of the reference value are the same in both, and cancel.
    errors = np.hypot(result.budget["signal and blank"], result.budget["standards and drift"])
    value, error, lod = result.value.tolist(), errors.tolist(), result.lod.tolist()
    differing = []
    for one, other, share in pairs:
        gap, higher = abs(value[one] - value[other]), max(value[one], value[other])
        noise = max(PAIR_ERRORS * math.hypot(error[one], error[other]), lod[one] + lod[other])
        if gap > noise and gap > share * higher and not _by_rubidium(analytes, value, one, other):
            differing.append((one, other))
    quarrels = Counter(column for pair in differing for column in pair)
    return sorted(
        {c for pair in differing for c in pair if quarrels[c] == max(quarrels[p] for p in pair)}
    )


def _by_rubidium(analytes: tuple[str, ...], value: list[float], *pair: int) -> bool:
    """Whether Sr87 is in the pair, and the sample is not known to be poor in rubidium."""
    if all(isotope_of(analytes[column]) != ("Sr", 87) for column in pair):
        return False
    little = LITTLE_RUBIDIUM * min(value[column] for column in pair)
    rubidium = (value[c] for c, analyte in enumerate(analytes) if element_of(analyte) == "Rb")
    return not any(content < little for content in rubidium)


@lru_cache(maxsize=16)
def _pairs(analytes: tuple[str, ...]) -> list[tuple[int, int, float]]:
    """The columns that should agree, and within what share."""
    isotopes = {c: isotope_of(a) for c, a in enumerate(analytes) if isotope_of(a) not in RADIOGENIC}
    return [
        (one, other, LIGHT_SHARE if isotopes[one][0] in LIGHT else PAIR_SHARE)
        for one, other in combinations(isotopes, 2)
        if isotopes[one][0] == isotopes[other][0] != ""
        # A mass that the element lacks watches an oxide or a doubly charged ion.
        and abundance(*isotopes[one]) > 0
        and abundance(*isotopes[other]) > 0
    ]
