"""Standards and checks whose isotopes are not natural."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support import flag, standard, value

from engine.project import store
from engine.references.elements import abundance
from engine.references.isotopes import enrichments
from engine.references.materials import Material, Value, built_in
from engine.references.ratios import built_in_ratios
from engine.review import quality
from engine.review.calibration_notes import calibration_notes
from engine.simulation import Channel, Instrument, Spot, simulate
from engine.workspace.workspace import in_memory

CHANNELS = Channel("Ca43", 3, 600), Channel("U235", 2000, 1), Channel("U238", 2000, 1)


def with_depleted_glass(*materials, **settings):
    spots = [standard(n, material) for material in materials for n in (1, 2, 3)]
    spots.append(Spot("apatite", {"Ca": 400_000, "U": 300}))
    analyses = [
        replace(a, intensity=a.intensity * [1, 0.33, 1.005]) if "NIST" in a.name else a
        for a in simulate(spots, Instrument(CHANNELS), 0)
    ]
    work = in_memory(analyses)
    work.set(is_value=400_000, **settings)
    return work


def test_uranium_has_natural_abundances():
    assert abundance("U", 238) / abundance("U", 235) == approx(137.8, abs=0.05)


def test_both_isotopes_give_the_elements_content_in_unknowns_and_checks():
    work = with_depleted_glass("NIST610", "NIST612", standards="NIST610")
    assert [value(work, "apatite", a) for a in ("U235", "U238")] == approx([300, 300], rel=0.02)
    (check,) = quality.checks(work.results)
    assert check.accepted[1:] == approx([37.38, 37.38])
    assert check.bias[1:] == approx([0, 0], abs=2)


@pytest.mark.parametrize("method", ["elementr", "lasertram", "latools"])
def test_other_methods_take_isotopes_as_natural_and_warn(method):
    work = with_depleted_glass("NIST610", method=method)
    assert value(work, "apatite", "U235") / value(work, "apatite", "U238") == approx(3, rel=0.05)
    (note,) = calibration_notes(work.results)
    assert note.startswith("Warning") and "U235" in note and "U238" not in note


@pytest.mark.parametrize(("method", "isotopes"), [("ablatio", "honoured"), ("latools", "natural")])
def test_an_older_project_follows_its_method(method, isotopes):
    saved = json.dumps({"format": 1, "source": ".", "options": {"method": method}}).encode()
    assert store.decode(saved, "ablatio.json").options.isotopes == isotopes


def test_a_depleted_glass_without_a_ratio_is_no_reference():
    work = with_depleted_glass("NIST614")
    assert flag(work, "apatite", "U235") == "no-reference"
    assert value(work, "apatite", "U238") == approx(300, rel=0.05)


def test_any_element_with_a_ratio_is_honoured_unless_the_isotope_has_its_own_value():
    lead = enrichments(built_in()["NIST614"], ("Pb206", "Pb207", "Pb208"))
    assert lead[1] * abundance("Pb", 207) / (lead[0] * abundance("Pb", 206)) == approx(0.8710256)
    assert lead[2] == 1
    own = Material("NIST 610", {"U": Value(461.5), "U235": Value(152.0)})
    assert np.round(enrichments(own, ("U235", "U238")), 3).tolist() == [1, 1.005]


def test_ratios_have_sources_and_add_no_materials():
    assert all(ratio.source for ratio in built_in_ratios())
    assert {ratio.material for ratio in built_in_ratios()} - set(built_in()) >= {"91500", "GJ-1"}
