"""The report's own sentences."""

from dataclasses import replace
from datetime import datetime

from support import INSTRUMENT, SHELL, bracketed, simulated

from engine.exports import report
from engine.exports.review_record import decision_lists
from engine.review.flagging import flags_of
from engine.simulation import Layer, Spot, simulate
from engine.workspace.workspace import in_memory


def test_a_session_of_several_days_is_not_dated_to_its_first():
    analyses = simulate(bracketed(Spot("clam", SHELL)), INSTRUMENT, 0)
    dated = [replace(a, acquired=datetime(2024, 5, day, 9)) for day, a in enumerate(analyses, 1)]
    assert "from 01 May 2024 to 05 May 2024:" in next(report._summary(in_memory(dated).results))
    assert "on 01 May 2024:" in next(report._summary(in_memory(dated[:1]).results))


def test_an_ablation_that_the_queue_has_no_room_for_is_not_called_free_of_doubt():
    spots = [Spot(f"clam{n}", SHELL, layers=(Layer(14, 30, {"Al": 50 * n}),)) for n in range(1, 9)]
    results = simulated(bracketed(*spots), queue_share=10).results
    flagged = [
        a.label for a in results.ablations if any("window" in f for f in flags_of(results, a))
    ]
    title, names = next(decision_lists(results))[1][-1].split(": ")
    assert any(label in names for label in flagged) and title.startswith("Not queued")
