"""The methods paragraph states each rule that changed a number, and how often."""

import re
from dataclasses import replace as changed

import numpy as np
import pytest
from msgspec.structs import replace
from support import INSTRUMENT, SHELL, bracketed, simulated, standard

from engine.exports import report
from engine.exports.methods_text import methods_text
from engine.project.decisions import Rule
from engine.simulation import Layer, Spot, composition, simulate
from engine.workspace.workspace import in_memory

CLAM = Spot("clam", SHELL)
INCLUSION = (Layer(18, 22, {"Al": 5000}),)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"layers": INCLUSION}, "inclusions or other rises from 2 ablations"),
        ({"layers": (Layer(0, 6, {"Al": 5000}),)}, "surface contamination from 2 ablations"),
        ({"pulse": True}, "Cleaning passes and stray bursts were ignored (2 firings)"),
    ],
)
def test_automatic_cuts_are_counted_by_kind(fault, words):
    spots = [Spot(name, SHELL, **fault) for name in ("mussel", "oyster")]
    assert words in methods_text(simulated(bracketed(CLAM, *spots)).results)


def test_a_grain_burnt_through_is_counted():
    analyses = simulate([CLAM, *bracketed()], INSTRUMENT, 0)
    clam = analyses[0]
    clam.intensity[(clam.time > 42) & (clam.time < 61)] *= 0.2
    assert "(burn-through) from 1 ablation" in methods_text(in_memory(analyses).results)


def test_a_cut_that_a_window_by_hand_replaced_is_not_claimed():
    work = simulated(bracketed(Spot("clam", SHELL, layers=INCLUSION)))
    work.change(("clam", 1), signal=(25, 55), exclude=[(38, 44)])
    text = methods_text(work.results)
    assert "inclusions" not in text and "analyst were excluded from 1 ablation" in text


def test_rules_that_did_nothing_are_not_mentioned():
    text = methods_text(simulated(bracketed(CLAM)).results)
    assert not any(word in text for word in ("borrowed", "Cleaning", "left", "isotopic", "filter"))


def test_borrowed_blanks_and_spikes_are_counted():
    *others, clam = simulate([*bracketed(), CLAM], INSTRUMENT, 0)
    firing = (clam.time > 24) & (clam.time < 55)
    clam = changed(clam, time=clam.time[firing], intensity=clam.intensity[firing])
    others[0].intensity[[10, 20], 0] = 1e5
    text = methods_text(in_memory([*others, clam]).results)
    assert "one was borrowed (1 in another file)" in text and "(2 readings in blanks)" in text


def test_what_was_left_out_or_filtered_is_counted():
    work = simulated(bracketed(CLAM))
    work.change(("NIST612_1", 1), left_out=True)
    every = work.results["clam", 1].n.max()
    work.apply(replace(work.project, filters=(Rule("Sr88 > 1200"),)), "filter")
    lost, text = every - work.results["clam", 1].n.max(), methods_text(work.results)
    assert f"removed {lost:.0f} of {every:.0f} sweeps in 1 unknown" in text
    assert "the calibration and the means (1 standard)" in text


def test_replaced_readings_are_counted():
    work = simulated(bracketed(Spot("clam", SHELL | {"Ba": 0})), under_limit="missing")
    results = work.results
    missing = sum(np.isnan(results[a].measurement.above_limit).sum() for a in results.ablations)
    cut = sum(np.isnan(results[a].measurement.net).sum() for a in results.ablations)
    assert missing > cut and f"left out ({missing - cut} readings)" in methods_text(results)


def test_a_dropped_intercept_is_named():
    spots = bracketed(CLAM, standard(1, "NIST610"), standard(2, "NIST610"))
    work = simulated(spots, standards=["NIST610", "NIST612"], intercept=True)
    assert re.search(r"no intercept for \d analytes? \([^)]*Al27", methods_text(work.results))


def test_the_checks_misfit_is_stated_where_it_is_added():
    glass = composition("NIST610")
    checks = [Spot(f"NIST610_{n}", {**glass, "Sr": 1.3 * glass["Sr"]}) for n in (1, 2)]
    work = simulated(bracketed(CLAM, *checks))
    assert "misfit" not in methods_text(work.results)
    work.set(check_misfit=True)
    assert "misfit was added" in methods_text(work.results)


def test_a_glass_of_unnatural_isotopes_is_named():
    uranium = changed(INSTRUMENT.channels[-1], analyte="U235")
    instrument = changed(INSTRUMENT, channels=(*INSTRUMENT.channels, uranium))
    work = simulated(bracketed(CLAM), instrument)
    assert "NIST612 was allowed for (U235 × 0.33" in methods_text(work.results)
    work.set(isotopes="natural")
    assert "allowed for" not in methods_text(work.results)


def test_named_zones_are_stated_with_their_limits_and_the_speed():
    work = simulated(bracketed(CLAM, Spot("mussel", SHELL)), speed_um_s=5)
    assert "zones" not in methods_text(work.results).lower()
    work.set(zones=["core=0:40%", "edge=-50um:"])
    text = methods_text(work.results)
    assert "of 2 ablations (core from the start to 40%; edge from 50 µm before the end to" in text
    assert "speed (5 µm/s)" in text and "individually" not in text and "last sweep" not in text


def test_zones_that_differ_between_ablations_are_counted():
    work = simulated(bracketed(CLAM, Spot("mussel", SHELL)), speed_um_s=5)
    work.change(("clam", 1), zones="hinge=2:9s", reversed=True)
    text = methods_text(work.results)
    assert "signal window of 1 ablation, and each" in text and "µm/s" not in text
    assert "individually in 1 ablation" in text and "last sweep in 1 ablation" in text


def with_checks():
    spots = bracketed(CLAM, standard(1, "NIST610"), standard(2, "NIST610"))
    return simulated(spots, standards=["NIST612"])


@pytest.mark.parametrize("choice", [{"left_out": True}, {"signal": (3, 8)}])
def test_standards_and_checks_that_gave_nothing_are_not_counted(choice):
    work = with_checks()
    for name in ("NIST612_1", "NIST610_1"):
        work.change((name, 1), **choice)
    text = methods_text(work.results)
    assert "against NIST612 (n = 3;" in text and "checked on NIST610 (n = 1)" in text
    work.change(("NIST610_2", 1), **choice)
    assert "Accuracy was checked" not in methods_text(work.results)
    assert "no check material is in use" in " ".join(report._summary(work.results))


def test_no_accuracy_is_claimed_where_nothing_calibrates():
    work = with_checks()
    for ablation in work.results.standards:
        work.change(ablation.key, left_out=True)
    text = methods_text(work.results)
    assert "nothing was calibrated" in text and "Accuracy was checked" not in text


def test_a_rule_is_not_credited_with_a_drift_model_that_it_did_not_choose():
    work = simulated(bracketed(CLAM))
    work.apply(replace(work.project, drift={"Sr88": "linear"}), "drift")
    assert "cross-validation (but by the analyst for Sr88)" in methods_text(work.results)
    work.apply(replace(work.project, drift=dict.fromkeys(work.results.analytes, "linear")), "all")
    assert "cross-validation" not in methods_text(work.results)
    assert "cross-validation" not in methods_text(simulated([standard(1), CLAM]).results)


@pytest.mark.parametrize("limit", ["longerich", "pettke"])
def test_a_limit_at_another_multiple_than_the_published_one_says_so(limit):
    work = simulated(bracketed(CLAM), limit=limit)
    assert methods_text(work.results).endswith("Longerich et al. (1996).")
    work.set(limit_sd=10)
    assert methods_text(work.results).endswith("(1996), but at 10 SD.")
