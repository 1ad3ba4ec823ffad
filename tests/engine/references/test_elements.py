import math

import numpy as np
import periodictable
from pytest import approx

from engine.references.elements import ATOMIC_NUMBER, abundance, atomic_weight


def test_the_table_of_elements_agrees_with_periodictable():
    for symbol, number in ATOMIC_NUMBER.items():
        element = periodictable.elements[number]
        assert (symbol, atomic_weight(symbol)) == (element.symbol, approx(element.mass, rel=1e-4))
        for mass in element.isotopes if symbol != "U" else ():  # it lacks uranium's shares
            expected = element[mass].abundance / 100 or math.nan
            assert abundance(symbol, mass) == approx(expected, abs=1e-4, nan_ok=True)


def test_natural_uranium_has_its_known_ratio():
    assert abundance("U", 238) / abundance("U", 235) == approx(137.8, abs=0.05)
    assert sum(abundance("U", mass) for mass in (234, 235, 238)) == approx(1)


def test_what_is_no_element_or_natural_isotope_is_missing():
    assert np.isnan([atomic_weight(""), abundance("", 43), abundance("Ca", 45)]).all()
