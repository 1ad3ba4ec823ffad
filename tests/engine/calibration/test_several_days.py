"""Sessions over several days, with the instrument tuned anew each morning."""

from dataclasses import replace
from datetime import timedelta

import pytest
from support import CHANNELS, SHELL, bracketed, flag, simulated, standard, value

from engine.simulation import Instrument, Spot, simulate
from engine.workspace.workspace import in_memory


def instrument(gain=1.0, drift=0.0):
    return Instrument(
        tuple(
            replace(c, sensitivity=c.sensitivity * gain, drift=drift) if c.analyte == "Sr88" else c
            for c in CHANNELS
        )
    )


def three_days():
    analyses = []
    for day, gain in enumerate((1.0, 1.3, 1.0)):
        glasses = [standard(f"{day}{n}") for n in range(4)]
        shells = [Spot(f"shell{day}{n}", SHELL) for n in range(4)]
        run = simulate([*glasses[:2], *shells, *glasses[2:]], instrument(gain, drift=0.1), day)
        analyses += [replace(a, acquired=a.acquired + timedelta(days=day)) for a in run]
    return analyses


def assert_strontium_is_right(work):
    found = [value(work, a.analysis, "Sr88") for a in work.results.unknowns]
    assert found == pytest.approx([SHELL["Sr"]] * len(found), rel=0.025)


@pytest.mark.parametrize(
    "settings",
    [{"drift": "bracket"}, {"method": "latools"}, {"drift": "bracket", "drift_axis": "rank"}],
)
def test_a_sample_is_bracketed_by_the_standards_of_its_own_day(settings):
    work = in_memory(three_days())
    work.set(is_value=SHELL["Ca"], unit="ppm", **settings)
    assert_strontium_is_right(work)


def test_the_sheet_gives_the_days_of_files_without_dates():
    work = in_memory([replace(a, acquired=None) for a in three_days()])
    work.set(is_value=SHELL["Ca"], drift="bracket")
    for place, ablation in enumerate(work.results.ablations):
        work.change(ablation.key, day=str(place // 8))
    assert_strontium_is_right(work)


def in_order_of_names():
    """The monitors ran in the order 4, 3, 2, 1, and nothing says so."""
    monitors = [standard(n, "NIST610") for n in (4, 3, 2, 1)]
    run = [*monitors[:2], standard(1), Spot("shell", SHELL), standard(2), *monitors[2:]]
    analyses = simulate(run, instrument(drift=0.3))
    undated = [replace(a, acquired=None, file=f"{a.name}.csv") for a in analyses]
    work = in_memory(sorted(undated, key=lambda a: a.name))
    work.set(is_value=SHELL["Ca"], standards="NIST612", monitor="NIST610")
    return work, [spot.name for spot in run]


def test_a_monitor_finds_no_drift_in_the_order_of_file_names():
    work, _ = in_order_of_names()
    assert_strontium_is_right(work)


def test_a_monitor_does_not_take_a_sample_without_a_rank_for_the_last():
    work, names = in_order_of_names()
    for rank, name in enumerate(names, 1):
        work.change((name, 1), rank=None if name == "shell" else rank)
    assert_strontium_is_right(work)
    assert flag(work, "shell", "Sr88") == "no-rank"


@pytest.mark.parametrize("seed", range(3))
def test_a_monitor_without_barium_leaves_barium_to_the_standards(seed):
    monitors = [Spot(f"calcite_rep{n}", SHELL | {"Ba": 0}) for n in range(4)]
    run = [*monitors[:2], *bracketed(Spot("shell", SHELL)), *monitors[2:]]
    work = simulated(run, seed=seed, monitor="calcite")
    assert value(work, "shell", "Ba138") == pytest.approx(SHELL["Ba"], rel=0.03)
    assert any("under its limit in Ba138" in note for note in work.notes())


@pytest.mark.parametrize(
    ("drift", "is_said"), [("off", True), ("linear", True), ("bracket", False)]
)
def test_a_step_between_days_that_the_model_leaves_is_named(drift, is_said):
    work = in_memory(three_days())
    work.set(drift=drift)
    notes = [note for note in work.notes() if "a whole day" in note]
    assert ["Sr88" in note and "Ba138" not in note for note in notes] == [True] * is_said
