"""The report's own sentences."""

from dataclasses import replace
from datetime import datetime

from support import INSTRUMENT, SHELL, bracketed

from engine.exports import report
from engine.simulation import Spot, simulate
from engine.workspace.workspace import in_memory


def test_a_session_of_several_days_is_not_dated_to_its_first():
    analyses = simulate(bracketed(Spot("clam", SHELL)), INSTRUMENT, 0)
    dated = [replace(a, acquired=datetime(2024, 5, day, 9)) for day, a in enumerate(analyses, 1)]
    assert "from 01 May 2024 to 05 May 2024:" in next(report._summary(in_memory(dated).results))
    assert "on 01 May 2024:" in next(report._summary(in_memory(dated[:1]).results))
