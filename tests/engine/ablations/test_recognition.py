"""Glasses known by short names, by patterns, by the sheet and by their signals."""

import shlex
from dataclasses import replace

import pytest

from engine import AblatioError, open_session, views
from engine.references.short_names import short_names
from engine.simulation import Channel, Spot, composition
from tests.support import CHANNELS, INSTRUMENT, SHELL, ablatio, simulated, using, value, written

THREE = tuple(c for c in CHANNELS if c.analyte in ("Ca43", "Sr88", "Ba138"))
# Signals per atom that rise with mass, as an instrument's do.
REAL = replace(
    INSTRUMENT,
    channels=(
        Channel("Mg24", 500, 200),
        Channel("Al27", 700, 400),
        Channel("Ca43", 1.2, 600),
        Channel("Mn55", 1100, 300),
        Channel("Sr88", 1200, 30),
        Channel("Ba138", 1300, 5),
    ),
)


def spots(names):
    return [Spot(name, composition(of) if of else SHELL) for name, of in names.items()]


def materials(work):
    return {a.analysis: a.material for a in work.results.ablations}


@pytest.mark.parametrize(
    ("name", "material"),
    [
        *((name, "NIST610") for name in ("610-1", "SRM610a", "1FEB21610CAL", "std_610")),
        ("BCR_1", "BCR-2G"),
        ("G_BHVO2", "BHVO-2G"),
        ("GSD-3", "GSD-1G"),
        ("atho1", "ATHO-G"),
        ("StHs", "StHs6/80-G"),
        *((name, None) for name in ("6101", "1612", "bird", "pathogen", "GSD-2G", "KL25")),
    ],
)
def test_short_names(name, material):
    short = short_names([name]).get(name)
    assert (short and short.material) == material


@pytest.mark.parametrize("channels", [CHANNELS, THREE])
@pytest.mark.parametrize("sweep", [0.05, 0.5, 3])
def test_a_shell_numbered_like_a_glass_stays_a_shell(sweep, channels):
    names = {"610_1": "NIST610", "612_3": "", "N612": "NIST612", "614": "", "610_2": "NIST610"}
    work = simulated(spots(names), replace(INSTRUMENT, channels=channels, sweep=sweep))
    assert materials(work) == names
    assert value(work, "612_3", "Sr88") == pytest.approx(SHELL["Sr"], rel=0.05)
    notes = " ".join(work.notes())
    assert "Not taken for NIST612" in notes
    assert "Taken for NIST610" in notes


def test_many_shells_do_not_outvote_the_glass():
    names = {"610_1": "NIST610"} | {f"612_{n}": "" for n in range(5)}
    assert materials(simulated(spots(names))) == names


def test_a_reaction_gas_does_not_contradict_a_name():
    channels = (*CHANNELS[:4], Channel("Sr88", 21, 0), Channel("Ba138", 23, 0))
    names = {"610_1": "NIST610", "shell": "", "612_1": "NIST612"}
    assert materials(simulated(spots(names), replace(INSTRUMENT, channels=channels))) == names


def test_a_lone_number_needs_the_trace_elements():
    work = simulated([Spot("612", {"Ca": 400_000, "Sr": 1200})])
    assert materials(work) == {"612": ""}


def test_a_series_of_numbers_stays_samples_even_of_glass():
    work = simulated(spots({f"s{n}": "NIST610" for n in range(609, 613)}))
    assert set(materials(work).values()) == {""}


def test_a_short_name_made_unknown_no_longer_calibrates():
    work = simulated(spots({"610_1": "NIST610", "610_2": "NIST610", "NIST612": "NIST612"}))
    work.change([("610_1", 1), ("610_2", 1)], role="unknown")
    assert work.results.layout.calibrants == ("NIST612",)


RUN = {"a1": "NIST612", "b1": "NIST610", "it's [2]": "NIST612", "s1": "", "s2": "", "a3": "NIST612"}


def test_patterns_are_followed_by_the_usual_choice_and_saved(tmp_path):
    flags = ["A?=nist 612", "b*=NIST610"]
    open_session(written(tmp_path, spots(RUN)), autosave=True, materials=flags).close()
    roles = {a.analysis: a.role for a in open_session(tmp_path).results.ablations}
    assert (roles["a1"], roles["b1"], roles["s1"]) == ("standard", "check", "unknown")


@pytest.mark.parametrize(
    ("flag", "cause"),
    [("a*", "PATTERN=NAME"), ("z*=NIST612", "fits no"), ("a*=NIST6", "no reference values")],
)
def test_a_bad_pattern_is_refused(flag, cause):
    with pytest.raises(AblatioError, match=cause):
        simulated(spots(RUN), materials=[flag])


def test_a_material_in_the_sheet_is_enough_and_a_window_lays_nothing_out():
    work = simulated(spots(RUN))
    work.change([("a1", 1), ("a3", 1)], material="NIST612")
    assert value(work, "s1", "Sr88") == pytest.approx(SHELL["Sr"], rel=0.05)
    layout, (start, end) = work.results.layout, work.results.ablation(("a1", 1)).windows.signal
    work.change(("a1", 1), signal=(start + 2, end))
    assert work.results.layout is layout


@pytest.mark.parametrize("sweep", [0.05, 0.5, 3])
def test_siblings_are_proposed_but_not_used(sweep):
    names = RUN | {"b2": "NIST610"}
    work = simulated(spots(names), replace(REAL, sweep=sweep))
    proposed = views.proposal(work.results)
    assert not proposed.is_guess
    assert not work.results.standards
    work.set(materials=shlex.split(proposed.flags)[1::2])
    assert materials(work) == names


def test_shells_alone_bring_no_proposal():
    shells = [*spots({"1": "", "2": ""}), Spot("3", SHELL | {"Sr": 100, "Mg": 9000})]
    assert views.proposal(simulated(shells, REAL).results) is None


def test_the_printed_flags_work(tmp_path):
    written(tmp_path, spots(RUN), REAL)
    notes = open_session(tmp_path).notes(results=False)
    assert any("cannot be told surely" in note for note in notes)
    flags = next(note for note in notes if "To use that" in note).partition("that: ")[2]
    outcome = ablatio("reduce", tmp_path, "--export", "summary", *shlex.split(flags))
    assert "NIST612 (standard): a1, it's [2], a3" in outcome.err


async def test_one_key_accepts_the_proposal(tmp_path):
    async with using(written(tmp_path, spots(RUN), REAL)) as user:
        assert "Press p" in user.screen
        await user.press("p")
        assert len(user.work.results.standards) == 3
        await user.press("u")
        assert not user.work.results.standards
