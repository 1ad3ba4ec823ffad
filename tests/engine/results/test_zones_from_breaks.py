import pytest

from engine import edits
from engine.errors import AblatioError
from engine.exports.methods_text import methods_text
from engine.results.breaks import break_times
from engine.simulation import Layer, Spot
from tests.support import SHELL, bracketed, simulated

KEY = ("fish", 1)


@pytest.fixture
def work():
    sea = Layer(30, 70, {"Sr": 1200})
    return simulated(bracketed(Spot("fish", SHELL, 100, layers=(sea,))), breaks="sr")


def breaks(work):
    return break_times(work.results, work.results.ablation(KEY))


def strontium(work):
    return work.frame("zones").query("analyte == 'Sr88'")


def test_the_stretches_between_breaks_are_zones_beside_the_named_ones(work):
    assert list(strontium(work).value) == pytest.approx([1200, 2400, 1200], rel=0.04)
    assert "level of Sr88" in methods_text(work.results)
    work.set(breaks="Ba138", zones="edge=-10s:")
    assert list(strontium(work).zone) == ["zone 1", "edge"]
    work.set(breaks="none")
    assert list(strontium(work).zone) == ["edge"]


def test_an_analyte_that_was_not_measured_is_refused(work):
    with pytest.raises(AblatioError, match="Zr90 is not among"):
        work.set(breaks="Zr90")


def test_breaks_set_by_hand_stay_until_undone(work):
    fish, (first, second) = work.results.ablation(KEY), breaks(work)
    added = edits.add_break(work, fish, first + 10)
    moved = edits.move_break(work, fish, added, 10_000)
    assert moved == pytest.approx(second - fish.trace.step, abs=0.01)
    edits.remove_break(work, fish, first)
    work.set(breaks="Ba138", break_sensitivity=3)
    assert breaks(work) == (moved, second)
    for _ in range(4):
        work.undo()
    assert breaks(work) == (first, second)
