import pytest
from pytest import approx

from engine.references.elements import abundance, oxide_factor
from engine.references.materials import Material, Value
from engine.references.units import content_in_ppm


@pytest.mark.parametrize(
    ("element", "factor"),
    # The conversion factors that electron-probe laboratories tabulate.
    {
        "Na": 1.3480,
        "Fe": 1.2865,
        "Al": 1.8895,
        "Si": 2.1393,
        "P": 2.2914,
        "W": 1.2611,
        "Cl": 1,
    }.items(),
)
def test_oxide_factors(element, factor):
    assert oxide_factor(element) == approx(factor, abs=2e-4)


@pytest.mark.parametrize(
    ("value", "unit"), [(400_780, "ppm"), (40.078, "wt%"), (56.077, "wt% oxide")]
)
def test_a_content_in_ppm(value, unit):
    assert content_in_ppm(value, unit, "Ca43") == approx(400_780, rel=1e-5)


def test_a_natural_abundance_is_a_share():
    assert abundance("Sr", 88) == approx(0.8258, abs=1e-4)


def test_an_isotopes_own_reference_value_wins():
    material = Material("glass", {"Pb": Value(38.0), "Pb206": Value(41.0)})
    assert material.amounts(["Pb206", "Pb208"]).tolist() == [41, 38]
