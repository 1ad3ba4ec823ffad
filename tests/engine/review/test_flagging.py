"""The flags that review adds: each is raised where it should be, and on nothing sound."""

import numpy as np
import pytest

from engine import views
from engine.exports.tables import results_sheet
from engine.results import averages
from engine.review import notes, quality
from engine.review.flagging import flags_of
from engine.simulation import Channel, Instrument, Spot, composition, simulate
from engine.workspace.workspace import in_memory
from tests.support import SHELL, ablatio, bracketed, rows, simulated, written


def having(flag, work, name):
    results = work.results
    flags = flags_of(results, results.ablation((name, 1)))
    return [a for a, own in zip(results.analytes, flags, strict=True) if flag in own]


def measuring(analytes):
    return Instrument(
        tuple(Channel(a, 3 if a[:2] in ("Ca", "Si") else 900, 200) for a in analytes.split())
    )


def scaled(sample, analytes, analyte, factor):
    """A session in which something multiplies one analyte's signal in the sample."""
    session = simulate(bracketed(Spot("a", sample), Spot("sound", sample)), measuring(analytes), 0)
    trace = next(trace for trace in session if trace.name == "a")
    trace.intensity[:, trace.analytes.index(analyte)] *= factor
    work = in_memory(session)
    work.set(is_value=SHELL["Ca"])
    return work


def with_check(material="NIST610", **factors):
    contents = dict(composition(material))
    contents |= {element: contents[element] * factor for element, factor in factors.items()}
    checks = [Spot(f"{material}_{n}", contents) for n in (5, 6, 7)]
    return bracketed(*checks, Spot("a", SHELL))


def test_a_sound_session_has_no_flags():
    work = simulated(with_check(), standards=["NIST612"])
    assert {row[-1] for row in results_sheet(work.results).rows} == {""}


@pytest.mark.parametrize(
    ("sample", "given", "is_impossible"),
    [
        ({"Si": 467_000, "Ca": 1500}, 467_000, True),  # quartz's silicon, given to calcium
        ({"Si": 259_000, "Ca": 185_000, "Mg": 112_000}, 259_000, True),  # CaO taken for Ca
        ({"Si": 259_000, "Ca": 185_000, "Mg": 112_000}, 185_000, False),
        ({"Fe": 980_000, "Ca": 20_000}, 20_000, False),  # a metal has no oxides
    ],
)
def test_a_total_far_over_the_whole_is_impossible(sample, given, is_impossible):
    instrument = measuring("Mg24 Si29 Si30 Ca43 Fe57")
    spots = bracketed(Spot("a", sample))
    work = simulated(spots, instrument, internal_standard="Ca43", is_value=given)
    assert ("Ca43" in having("impossible", work, "a")) == is_impossible


def test_a_value_far_below_zero_is_impossible():
    work = simulated(bracketed(Spot("a", SHELL)), interferences=["Ba138 -= 0.02 * Sr88"])
    assert having("impossible", work, "a") == ["Ba138"]


@pytest.mark.parametrize(
    ("analytes", "odd", "factor", "flagged"),
    [
        ("Sr86 Sr88", "Sr86", 1.3, "Sr86 Sr88"),
        ("Sr86 Sr88", "Sr86", 1.05, ""),
        ("Sr84 Sr86 Sr88", "Sr86", 2, "Sr86"),
        ("Pb206 Pb208", "Pb206", 9, ""),
        ("Sr87 Sr88", "Sr87", 2, ""),
        ("Rb85 Sr87 Sr88", "Sr87", 2, "Sr87 Sr88"),
        ("B10 B11", "B11", 1.12, ""),
    ],
)
def test_isotopes_disagree_unless_nature_parts_them(analytes, odd, factor, flagged):
    work = scaled({**SHELL, "Pb": 50, "B": 200}, f"Ca43 {analytes}", odd, factor)
    assert having("isotopes-disagree", work, "a") == flagged.split()
    assert not having("isotopes-disagree", work, "sound")


def test_strontium_87_may_be_high_beside_rubidium():
    work = scaled({**SHELL, "Rb": 900}, "Ca43 Rb85 Sr87 Sr88", "Sr87", 2)
    assert not having("isotopes-disagree", work, "a")


def test_a_check_that_is_off_puts_that_analyte_in_doubt():
    work = simulated(with_check(Ba=1.5, Sr=1.05), standards=["NIST612"])
    assert having("check-off", work, "a") == having("check-off", work, "NIST610_5") == ["Ba138"]
    assert not having("check-off", work, "NIST612_1")
    (line,) = (note for note in notes.cautions(work.results) if note.startswith("Check NIST610"))
    assert "off: Ba138 +" in line
    assert "Sr88" not in line
    assert averages.spot_average(work.results, "a").mean[-1] == pytest.approx(8, rel=0.1)


def test_a_check_cannot_tell_of_what_it_hardly_holds():
    channels = (Channel("Ca43", 3, 600), Channel("Ba138", 60, 3000))
    work = simulated(with_check("NIST614", Ba=5), Instrument(channels), standards=["NIST612"])
    assert not having("check-off", work, "a")


def test_the_checks_misfit_widens_only_the_total_uncertainty():
    work = simulated(with_check(Ba=1.3), standards=["NIST612"])
    before = work.results["a", 1]
    work.set(check_misfit=True)
    after = work.results["a", 1]
    added = np.sqrt(after.u_total**2 - before.u_total**2) / after.value
    assert added[-1] == pytest.approx(0.3, abs=0.05)
    assert added[work.results.analytes.index("Sr88")] < 0.05
    assert (after.u_internal == before.u_internal).all()
    assert having("check-off", work, "a") == ["Ba138"]
    twice = [work.results.ablation(("a", 1))] * 2
    assert averages.average_of(work.results, twice).u_total[-1] > 0.25 * after.value[-1]
    listing = views.budget(work.results, twice[0], ["Ba138"])
    assert "checks" in listing.columns


def reduced_with(tmp_path, columns, cells, *flags):
    folder = tmp_path / "data"
    folder.mkdir()
    written(folder, bracketed(Spot("a", SHELL)))
    (tmp_path / "sheet.csv").write_text(f"analysis,{columns}\na,{cells}\n")
    ablatio("reduce", folder, "--is-value", 400_000, "--sheet", tmp_path / "sheet.csv", *flags)
    table = rows(folder / "Results" / "results.csv")
    return {row["analyte"]: row["flags"].split() for row in table if row["analysis"] == "a"}


@pytest.mark.parametrize(("cell", "count"), [("yes", 6), ("Ba138", 1)])
def test_what_is_left_out_says_so(tmp_path, cell, count):
    flags = reduced_with(tmp_path, "left_out", cell)
    assert flags["Ba138"] == ["left-out"]
    assert sum(map(len, flags.values())) == count


@pytest.mark.parametrize(
    ("window", "before", "after", "unit", "is_flagged"),
    [
        ("signal", -2, -2, "ppm", False),
        ("signal", 4, 0, "ppm", False),  # sweeps of blank leave a ratio of sums as it is
        ("signal", 7, 0, "cps", True),  # but they dilute a net signal
        ("signal", 15, 5, "ppm", True),
        ("blank", 15, -2, "ppm", False),
        ("blank", 15, 3, "ppm", True),
    ],
)
def test_a_window_out_of_place_is_flagged_if_it_matters(
    tmp_path, window, before, after, unit, is_flagged
):
    start, end = simulated(bracketed(Spot("a", SHELL))).results.ablation(("a", 1)).laser
    cells = f"{start - before},{(end if window == 'signal' else start) + after}"
    columns = f"{window}_start,{window}_end"
    flags = reduced_with(tmp_path, columns, cells, "--unit", unit, "--set", "despike=counting")
    assert ("window" in flags["Sr88"]) == is_flagged


@pytest.mark.parametrize(
    ("unit", "off", "given"), [("ppm", "Mg24", "Ca43"), ("g/g", "Ca43", "Mg24")]
)
def test_under_another_denominator_only_what_is_given_goes_unchecked(unit, off, given):
    work = simulated(
        with_check(Mg=1.5), standards=["NIST612"], denominator="Mg24", unit=unit, check_misfit=True
    )
    analytes, (check,) = work.results.analytes, quality.checks(work.results)
    assert off in having("check-off", work, "a")
    assert abs(check.bias[analytes.index(off)]) > 25
    assert np.isnan(check.bias[analytes.index(given)])
    assert work.results["a", 1].budget["checks' misfit"][analytes.index(given)] == 0
