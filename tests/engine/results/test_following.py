"""Results that follow from the last ones are those that would be worked out anew."""

import random

import pytest

from engine import copy_example, edits, open_session
from engine.exports.tables import table_named
from engine.results.following import following
from engine.results.results import Results
from engine.simulation import Channel, Instrument, Spot, composition, simulate
from engine.workspace.workspace import in_memory


def tables(results, *more):
    return [repr(table_named(results, name).rows) for name in ("results", "analyses", *more)]


def long_file():
    glass = composition("NIST612")
    spots = [Spot("run", glass, 15, same_file=True)] * 7
    work = in_memory(simulate(spots, Instrument((Channel("Ca43", 5), Channel("Sr88", 900)))))
    name = work.results.ablations[0].analysis
    work.change([(name, 1), (name, 7)], role="standard", material="NIST612")
    return work


@pytest.mark.parametrize("example", ["otoliths", "zircons", ""])
def test_any_run_of_window_edits_gives_what_a_fresh_start_does(tmp_path, example):
    work = open_session(copy_example(example, tmp_path)) if example else long_file()
    chance, shortcuts = random.Random(0), 0
    more = ("ages", "mean_ages") if example == "zircons" else ("samples",)
    for _ in range(12):
        before, ablation = work.results, chance.choice(work.results.ablations)
        action = chance.choice(["move", "move", "accept", "undo"])
        if action == "move":
            edge = chance.choice(["signal start", "signal end", "blank end"])
            edits.move_edge(work, ablation, edge, chance.choice([-1, 1]))
        elif action == "accept":
            work.accept(ablation.key)
        else:
            work.undo()
        shortcuts += following(before, work.project) is not None
        anew = Results(work.session, work.project)
        assert tables(work.results, *more) == tables(anew, *more)
        assert (work.results.digest, work.results.undecided) == (anew.digest, anew.undecided)
    assert shortcuts >= 3


def test_a_window_that_passes_its_neighbour_changes_the_order():
    work = long_file()
    second, fourth = work.results.ablations[1], work.results.ablations[3]
    work.change(second.key, signal=fourth.windows.signal)
    assert [a.number for a in work.results.ablations] == [1, 3, 2, 4, 5, 6, 7]
