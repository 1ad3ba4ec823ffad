"""A mean or a total that is not what it seems is spoken of."""

from dataclasses import replace

import numpy as np
import pytest
from support import INSTRUMENT, SHELL, bracketed, simulated

from engine.simulation import Spot, simulate
from engine.workspace.workspace import in_memory

RUN = bracketed(Spot("shell_rep1", SHELL), Spot("shell_rep2", SHELL))


def said(work, words):
    return any(words in note for note in work.notes())


@pytest.mark.parametrize(
    ("settings", "of_first"),
    [({"is_value": None}, {"is_value": 4e5}), ({"unit": "g/g"}, {"internal_standard": "Sr88"})],
)
def test_a_replicate_that_cannot_join_the_mean_is_named(settings, of_first):
    work = simulated(RUN, **settings)
    assert not said(work, "Not in their sample's mean")
    work.change(("shell_rep1", 1), **of_first)
    assert said(work, "other replicates: shell_rep2.")


def test_transects_of_different_speeds_are_named():
    work = simulated(RUN)
    work.change(("shell_rep1", 1), mode="transect", speed_um_s=5)
    assert not said(work, "differ in speed")
    work.change(("shell_rep2", 1), speed_um_s=10)
    assert said(work, "The replicates of shell differ in speed")


def test_an_element_that_a_total_lacks_is_named():
    analyses = simulate(RUN, INSTRUMENT)
    intensity = analyses[3].intensity.copy()
    intensity[:, analyses[3].analytes.index("Mg24")] = np.nan
    analyses[3] = replace(analyses[3], intensity=intensity)
    work = in_memory(analyses)
    work.set(normalise="oxides")
    assert said(work, "The total lacks Mg where there is no value for it, in shell_rep2.")
