"""Nothing that the user gives goes without effect in silence."""

import pytest
from support import CHANNELS, SHELL, bracketed, simulated, standard

from engine.review.unheeded import unheeded
from engine.simulation import Channel, Instrument, Spot

INSTRUMENT = Instrument((Channel("Sr86", 250, 30), *CHANNELS, Channel("Y89", 2000, 5)))


def notes(settings, rows):
    work = simulated(
        bracketed(Spot("a", SHELL), Spot("b", SHELL), standard(1, "BCR-2G")), INSTRUMENT
    )
    work.set(**settings)
    for name, fields in rows.items():
        work.change((name, 1), **fields)
    found = list(unheeded(work.results))
    assert set(found) <= set(work.notes(results=False))
    return found


@pytest.mark.parametrize(
    ("settings", "rows", "words"),
    [
        ({"subsets": {"young": ["a", "B"]}}, {}, "no sample matches B"),
        ({"interferences": "Sr -= 0.01 * Mn55"}, {}, "Sr is taken as Sr86"),
        ({}, {"BCR-2G_1": {"is_value": 40_000}}, "reference value holds"),
        ({}, {"a": {"is_of": "Mg"}}, "which is empty in a"),
        ({}, {"a": {"is_unit": "wt%"}}, "which is empty in a"),
        ({"is_value": 900, "is_of": "Mg"}, {"a": {"is_value": 950}}, "taken as Ca, not as Mg"),
        ({}, {"a": {"mount": "A"}, "b": {"mount": "B"}}, "without a monitor"),
        ({}, {"a": {"exclude": [(5, 8)]}}, "the blank keeps those sweeps in a"),
        ({}, {"a": {"replaced": [("Pb208", 41.6)]}}, "No outlier of Pb208"),
        ({"unit": "ug/g"}, {}, "µg/g is a ratio to Ca43"),
        ({}, {"a": {"left_out_analytes": ["Y"]}}, "taken as yttrium in a"),
    ],
)
def test_it_is_said(settings, rows, words):
    (note,) = notes(settings, rows)
    assert words in note


def test_nothing_is_said_of_what_is_honoured():
    settings = {"subsets": {"young": ["a", "b*"]}, "interferences": "Sr86 -= 0.01 * Mn"}
    rows = {"a": {"is_of": "ca", "exclude": [(30, 32)]}, "b": {"is_value": 40, "is_unit": "wt%"}}
    assert not notes(settings, rows)
