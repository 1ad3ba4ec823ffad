"""An ablation is queued for what another window would do to its numbers."""

from dataclasses import replace

import numpy as np
import pytest
from support import INSTRUMENT, SHELL, ablatio, bracketed, simulated, value, written

from engine import AblatioError
from engine.review import queue
from engine.review.flagging import flags_of
from engine.review.offers import offers
from engine.review.traits import rival_windows, traits
from engine.simulation import Layer, Spot, composition

KEY = ("shell", 1)
SOUND = [Spot(f"sound{n}", SHELL) for n in range(6)]
BANDED = Spot("shell", SHELL, layers=(Layer(0, 16, {"Ba": 16}),))
SPECK = Spot("shell", SHELL, layers=(Layer(18, 20, {"Ba": 400}),))
at_any_pace = pytest.mark.parametrize("sweep", [0.1, 0.4, 1.5])


def session(*spots, sweep=0.4, **settings):
    return simulated(bracketed(*spots, *SOUND), replace(INSTRUMENT, sweep=sweep), **settings)


def queued(work):
    return [ablation.analysis for ablation in queue.waiting(work.results)]


def why(work):
    return "; ".join(queue.reasons(work.results, work.results.ablation(KEY)))


def hanging(work):
    flags = flags_of(work.results, work.results.ablation(KEY))
    return [a for a, own in zip(work.results.analytes, flags, strict=True) if "window" in own]


@at_any_pace
def test_a_large_cut_is_the_users_decision_and_a_small_one_is_not(sweep):
    work = session(BANDED, sweep=sweep)
    assert queued(work) == ["shell"] and hanging(work) == ["Ba138"]
    assert why(work).startswith("Ba138 is") and "is kept" in why(work)
    work = session(SPECK, sweep=sweep)
    assert queued(work) == [] and hanging(work) == []


def test_the_reason_states_what_the_offered_window_gives():
    work = session(BANDED)
    before, ablation = value(work, "shell", "Ba138"), work.results.ablation(KEY)
    (doubt,) = queue.doubts(work.results, ablation)
    as_picked, uncut = offers(work.results, ablation)[:2]
    assert (as_picked.label, uncut.label) == ("as picked", "uncut")
    work.change(KEY, signal=uncut.windows.signal, exclude=uncut.windows.exclude)
    assert value(work, "shell", "Ba138") / before - 1 == pytest.approx(doubt.size, abs=0.01)


def test_doubts_follow_the_window_whoever_set_it():
    work = session(BANDED)
    picked, said = work.results.ablation(KEY).windows, why(work)
    work.change(KEY, signal=picked.signal, exclude=picked.exclude)
    assert why(work) == said
    work = session(SPECK)
    work.change(KEY, signal=(23, 59), exclude=())
    assert "Ba138" in why(work) and "without 38–4" in why(work)


def test_accepting_clears_the_flag_and_the_column():
    work = session(BANDED)
    work.accept(KEY)
    assert queued(work) == [] and hanging(work) == []
    assert not work.frame("analyses")["review"].fillna("").any()


@at_any_pace
def test_a_long_zoned_line_is_queued_for_an_inclusion_alone(sweep):
    line = Spot("line", SHELL, 150, zoning={"Ba": 0.5})
    crossed = replace(line, name="shell", layers=(Layer(70, 76, {"Ba": 4000}),))
    assert queued(session(line, crossed, sweep=sweep)) == ["shell"]


def test_only_the_analytes_that_matter_queue_and_by_the_tolerance():
    work = session(Spot("shell", SHELL, layers=(Layer(0, 20, {"Sr": 165}),)))
    assert queued(work) == ["shell"]
    work.set(matters="Ba")
    assert queued(work) == []
    work.set(matters="Sr")
    assert queued(work) == ["shell"]
    work.set(tolerance=20)
    assert queued(work) == []
    assert queued(session(BANDED, matters="Sr88, Mg24")) == []
    with pytest.raises(AblatioError, match="Xe"):
        work.set(matters="Xe")


def test_what_most_samples_share_is_said_once_with_a_window_for_all():
    steps = tuple(Layer(start, 40, {"Al": 6}) for start in range(4, 40, 4))
    work = simulated(bracketed(*(Spot(f"shell{n}", SHELL, layers=steps) for n in range(12))))
    (trait,) = traits(work.results)
    assert queued(work) == [] and "Al27" in trait.words and trait.rival == "first half"
    assert len(rival_windows(work.results, trait.rival)) == 12


def test_a_full_queue_keeps_the_gravest_and_mending_one_brings_in_none():
    extras = np.geomspace(12, 120, 12)
    dirty = [
        Spot(f"dirty{n}", SHELL, layers=(Layer(0, 16, {"Ba": b}),)) for n, b in enumerate(extras)
    ]
    work = session(*dirty, *(replace(spot, name=f"{spot.name}b") for spot in SOUND))
    full = queued(work)
    assert len(full) == 8 and set(full) == {f"dirty{n}" for n in range(4, 12)}
    assert "smaller doubts" in traits(work.results)[-1].words
    work.accept((full[0], 1))
    assert queued(work) == full[1:]
    work.set(queue_share=100)
    assert len(queued(work)) > len(full)


def test_a_material_that_is_always_misnamed_is_queued_once():
    swapped = [Spot(f"NIST614_{n}", composition("NIST610")) for n in range(5)]
    assert queued(session(*swapped, standards="NIST612")) == ["NIST614_0"]


def test_a_minimal_bundle_reproduces_although_a_doubt_rests_on_another_analyte(tmp_path):
    both = Spot("shell", SHELL, layers=(Layer(0, 16, {"Ba": 16, "Sr": 400}),))
    folder = written(tmp_path / "run", bracketed(both, *SOUND))
    flags = ("--matters", "Mg", "--minimal", "--analyte", "Sr88", "--out", tmp_path / "bundle.zip")
    assert ablatio("bundle", folder, *flags).code == 0
