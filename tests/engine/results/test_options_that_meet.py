"""Values and uncertainties where an option changes the formula."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine.signals.session_blank import session_blank
from engine.simulation import Channel, Instrument, Spot, composition
from tests.support import INSTRUMENT, SHELL, bracketed, flag, simulated, standard, value

OLIVINE = {"Mg": 340_000, "Si": 198_000, "Al": 300, "Ca": 1500}
SILICATE = Instrument(
    (
        Channel("Mg24", 90, 200),
        Channel("Mg25", 12, 20),
        Channel("Al27", 120, 400),
        Channel("Si29", 4, 3000),
        Channel("Ca43", 3, 600),
    )
)


def test_a_local_line_follows_a_falling_blank_from_its_start():
    times = [start + np.arange(20.0) for start in range(0, 3000, 80)]
    stretches = [(time, 1000 * np.exp(-time[:, None] / 700)) for time in times]
    mean, line = (session_blank(stretches, 600, None, False, s).at(40)[0] for s in (False, True))
    assert line == approx(1000 * np.exp(-40 / 700), rel=0.03) and mean < 0.85 * line


def test_a_local_line_is_not_carried_far_from_a_lone_blank():
    time = np.arange(60.0)
    curve = session_blank([(time, 100 + time[:, None] / 10)], 600, None, False, True)
    assert curve.at(1500)[0] < 110


@pytest.mark.parametrize("blank", ["interpolated", "weighted", "local-line"])
def test_a_file_without_the_internal_standard_gives_the_session_its_blank(blank):
    work = simulated(bracketed(Spot("quartz", {"Al": 300, "Mg": 50})), blank=blank)
    quartz = work.results.ablation(("quartz", 1))
    curve = work.results.layout.blanks["quartz"]
    start = work.session.clock(quartz.trace)
    assert ((curve.time > start) & (curve.time < quartz.time) & curve.accepted).any()
    assert curve.at(quartz.time)[1] == approx(400, rel=0.15)


@pytest.mark.parametrize("limit", ["pettke", "longerich", "sd", "sd0"])
def test_an_interference_that_was_subtracted_is_not_detected(limit):
    # Krypton stands for the rubidium on mass 87, as the simulation knows one element a channel.
    channels = Channel("Ca43", 3, 600), Channel("Rb85", 1000, 20), Channel("Kr87", 400, 20)
    spots = [Spot(f"mica{n}", {"Ca": 400_000, "Rb": 200, "Kr": 200}) for n in range(20)]
    instrument = Instrument(channels, scatter=0)
    work = simulated(spots, instrument, limit=limit, interferences="Kr87 -= 0.4 * Rb85")
    assert sum(flag(work, spot.name, "Kr87") != "<LOD" for spot in spots) <= 1
    results = [work.results[spot.name, 1] for spot in spots]
    scatter = np.std([result.value[2] for result in results])
    assert 0.6 < np.mean([result.u_internal[2] for result in results]) / scatter < 1.7


def olivines(internal_standard, count=20):
    spots = [Spot(f"olivine{n}", OLIVINE) for n in range(count)]
    glasses = [Spot(f"BCR-2G_{n}", composition("BCR-2G")) for n in range(8)]
    settings = {"is_value": None, "normalise": "oxides", "drift": "off"}
    work = simulated(glasses + spots, SILICATE, internal_standard=internal_standard, **settings)
    return [work.results[spot.name, 1] for spot in spots]


def test_a_weak_internal_standard_leaves_no_noise_in_a_normalised_value():
    results = olivines("Ca43")
    scatter = np.std([result.value for result in results], axis=0)
    stated = np.mean([result.u_internal for result in results], axis=0)
    assert stated / scatter == approx(np.ones(5), abs=0.7)


@pytest.mark.parametrize("figure", ["value", "u_total", "sd", "lod"])
def test_normalised_figures_do_not_depend_on_the_internal_standard(figure):
    weak, strong = (getattr(olivines(name, 1)[0], figure) for name in ("Ca43", "Si29"))
    assert weak == approx(strong, rel=0.1)


def test_two_isotopes_share_their_reference_error_under_a_total():
    result = olivines("Ca43", 1)[0]
    relative = result.budget["reference values"] / result.value
    assert relative[1] == approx(relative[0]) and relative[0] > 0


def test_split_writes_the_spikes_that_despiking_removes(tmp_path):
    spiky = replace(INSTRUMENT, spikes=0.01)
    work = simulated([Spot("shell", SHELL)], spiky, despike="z-score")
    written = np.loadtxt(work.split(tmp_path / "parts") / "shell.csv", delimiter=",", skiprows=4)
    raw = work.session.analyses[0].intensity
    assert written[:, 1:] == approx(raw)
    assert work.results.ablations[0].trace.intensity != approx(raw)


@pytest.mark.parametrize(
    ("told", "is_emptied"),
    [
        ({}, False),
        ({"filter_checks": True}, True),
        ({"subsets": {"s": ["*"]}, "keep": {"keep": "Al27 < 100", "subset": "s"}}, False),
        ({"subsets": {"s": ["NIST610_5"]}, "keep": {"keep": "Al27 < 100", "subset": "s"}}, True),
    ],
)
def test_a_filter_spares_checks_unless_told_otherwise(told, is_emptied):
    spots = bracketed(Spot("shell", SHELL), standard(5, "NIST610"))
    work = simulated(spots, standards="NIST612", **{"keep": "Al27 < 100", **told})
    assert np.isnan(value(work, "NIST610_5", "Sr88")) == is_emptied


def test_an_unrelated_edit_does_not_change_a_filter_among_mixed_units():
    work = simulated(bracketed(*(Spot(name, SHELL) for name in "abc")), is_value=None)
    work.change(("a", 1), is_value=400_000)
    work.set(keep="Sr88 < 0.003")
    before = work.results["a", 1].keep
    work.set(coverage=2)
    assert (work.results["a", 1].keep == before).all() and 0.2 < before.mean() < 0.8


def test_a_filter_made_on_counts_keeps_them_and_says_so_when_calibration_starts():
    spots = [Spot("glass", composition("NIST612")), Spot("shell", SHELL)]
    work = simulated(spots, keep="Sr88 < 2e6")
    before = work.results["shell", 1].keep
    work.change(("glass", 1), role="standard", material="NIST612")
    assert work.results["shell", 1].unit == "ppm"
    assert (work.results["shell", 1].keep == before).all() and not before.all()
    assert "still counts in cps" in work.alerts[-1]
    work.undo()
    assert not work.alerts


@pytest.mark.parametrize("denominator", ["Si29", "Al27"])
def test_the_reference_values_error_does_not_depend_on_the_denominator(denominator):
    def share(**settings):
        spots = bracketed(Spot("olivine", OLIVINE))
        given = {"internal_standard": "Mg24", "is_value": OLIVINE["Mg"]}
        result = simulated(spots, SILICATE, **given, **settings).results["olivine", 1]
        return np.delete(result.budget["reference values"] / result.value, 1)  # not Mg25

    assert share(denominator=denominator) == approx(share(), abs=1e-9)
