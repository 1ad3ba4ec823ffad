import pytest
from support import SHELL, bracketed, simulated

from engine import AblatioError, edits
from engine.simulation import Spot

KEY = ("a", 1)


def in_cell(work, text):
    edits.set_cell(work, work.results.ablation(KEY), "is_value", text)


@pytest.fixture
def work():
    return simulated(bracketed(Spot("a", SHELL)))


@pytest.mark.parametrize("enter", [in_cell, edits.set_content])
def test_a_comma_is_a_decimal_mark_only_where_it_cannot_part_thousands(work, enter):
    for text in ("380,000 ppm", "380,000ppm", "380,000"):
        with pytest.raises(AblatioError, match="two ways"):
            enter(work, text)
    enter(work, "38,8 wt%")
    assert work.results.ablation(KEY).given_content[:2] == (38.8, "wt%")


def test_a_bare_figure_is_in_the_unit_that_its_row_shows(work):
    edits.set_content(work, "38 wt%")
    for text in ("390000 ppm", "", "39"):
        in_cell(work, text)
    assert work.results.ablation(KEY).given_content[:2] == (39, "wt%")
    edits.set_content(work, "400000 ppm")
    assert work.results.ablation(KEY).given_content[:2] == (39, "wt%")
