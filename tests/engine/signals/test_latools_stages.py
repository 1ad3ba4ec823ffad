from dataclasses import replace

import numpy as np
import pytest
from statsmodels.robust.scale import Huber
from support import CHANNELS, INSTRUMENT, SHELL, bracketed, simulated, standard, value

from engine import open_session, views
from engine.results.statistics import h15
from engine.simulation import Channel, Spot, composition, simulate
from engine.workspace.workspace import in_memory

SPOTS = bracketed(Spot("shell", SHELL))


def tampered(change, spots=SPOTS, instrument=INSTRUMENT, **settings):
    analyses = simulate(spots, instrument)
    change(analyses)
    work = in_memory(analyses)
    work.set(is_value=SHELL["Ca"], **settings)
    return work


@pytest.mark.parametrize("kind", ["counting", "washout", "z-score"])
def test_each_despiker_removes_spikes_and_the_trace_shows_them(kind):
    def spike(analyses):
        analyses[2].intensity[[80, 110], 5] *= 25

    work = tampered(spike)
    work.change(("shell", 1), signal=(23, 59))
    assert value(work, "shell", "Ba138") > 11
    work.set(despike=kind)
    assert value(work, "shell", "Ba138") == pytest.approx(8, rel=0.05)
    chart = views.trace_chart(
        work.results, work.results.ablation(("shell", 1)), "despiked", ["Ba138"]
    )
    assert chart.series[-1].label == "replaced" and {32.4, 44.4} <= {*chart.series[-1].x}


def test_the_washout_constant_is_fitted():
    washout = simulated(SPOTS, despike="washout").results.layout.washout
    assert washout == pytest.approx(1 / INSTRUMENT.washout, rel=0.4)


@pytest.mark.parametrize(
    "how", [{"blank": "weighted"}, *({"blank": "interpolated", "blank_order": n} for n in range(4))]
)
def test_a_session_blank_rejects_a_high_one(how):
    def dirty_gas(analyses):
        for laser_off in (slice(0, 51), slice(150, None)):
            analyses[2].intensity[laser_off, 3] += 40_000

    work = tampered(dirty_gas, **how)
    assert value(work, "shell", "Mn55") != pytest.approx(30, rel=0.02)
    work.set(blank_reject=True)
    assert value(work, "shell", "Mn55") == pytest.approx(30, rel=0.02)
    assert views.blank_chart(work.results, "Mn55").series[-1].label == "rejected"


def test_an_interference_is_subtracted():
    def overlap(analyses):
        for analysis in analyses:
            analysis.intensity[:, 5] += 0.02 * analysis.intensity[:, 4]

    work = tampered(overlap)
    assert value(work, "shell", "Ba138") > 20
    work.set(interferences="Ba138 -= 0.02 * Sr88")
    assert value(work, "shell", "Ba138") == pytest.approx(8, rel=0.05)


def test_ratios_to_any_denominator():
    work = simulated(SPOTS, denominator="Sr88", unit="g/g")
    assert value(work, "shell", "Mg24") == pytest.approx(900 / 1200, rel=0.02)


def test_unnamed_standards_are_identified_and_open_to_correction(forams):
    work = open_session(forams)
    assert [a.material for a in work.results.standards] == ["NIST610", "NIST612", "NIST614"] * 2
    work.change(("STD-1", 3), material="NIST612")
    assert work.results.ablation(("STD-1", 3)).material == "NIST612"


@pytest.mark.parametrize("material", ["NIST610", "NIST614"])
def test_standards_that_are_all_alike_are_identified_by_natural_abundances(material):
    natural = (
        Channel("Mg24", 700),
        Channel("Ca43", 1),
        Channel("Sr88", 500),
        Channel("Ba138", 300),
    )
    spots = [Spot(f"STD_{n}", composition(material)) for n in (1, 2)]
    work = simulated(spots, replace(INSTRUMENT, channels=natural), standards="NIST610, NIST614")
    assert {a.material for a in work.results.standards} == {material}


def test_an_intercept_absorbs_a_constant_excess():
    def glass(name, number):
        return replace(
            standard(number, name), ppm=composition(name) | {"Mn": composition(name)["Mn"] + 20}
        )

    spots = [
        glass("NIST610", 1),
        glass("NIST612", 2),
        Spot("shell", SHELL | {"Mn": 30 + 20 * 4.75}),
    ]
    work = simulated(spots, replace(INSTRUMENT, channels=CHANNELS), standards="NIST610, NIST612")
    assert value(work, "shell", "Mn55") > 60
    work.set(intercept=True)
    assert value(work, "shell", "Mn55") == pytest.approx(30, abs=6)


def test_h15_equals_statsmodels():
    values = np.append(np.random.default_rng(0).normal(10, 1, 80), [30, 40])
    assert np.ravel(h15(values[:, None])) == pytest.approx(np.ravel(Huber()(values)), rel=1e-3)


def test_statistics_pool_a_samples_sweeps_and_take_a_function_of_ones_own(forams):
    table = (
        open_session(forams)
        .statistics(top=np.max)
        .query("sample == 'Shell-1' and analyte == 'Sr88'")
    )
    assert table["n"].iloc[-1] == table["n"].iloc[:-1].sum()
    assert (table["top"] > table["median"]).all()
    assert table["se"].tolist() == pytest.approx((table["sd"] / table["n"] ** 0.5).tolist())
