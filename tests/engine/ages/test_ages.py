"""Known ages, ratios and fractionation come back from simulated pits."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from pytest import approx
from support import SHELL, ablatio, bracketed, rows, simulated, written

from benchmarks.ages import CHANNELS, INSTRUMENT, dated_session
from engine import open_session
from engine.ages import decay
from engine.ages.dating import dating, plan
from engine.ages.means import mean_ages
from engine.ages.spots import ages_of, ratios_of
from engine.simulation import Layer, Spot, composition, reference_zircon, simulate, zircon
from engine.study.means import sample_means
from engine.workspace.workspace import in_memory

KEY = ("grain", 1)


def grains(*ages, name="grain_rep"):
    return [Spot(f"{name}{n}", zircon(age), 30) for n, age in enumerate(ages)]


def ages(work, key=KEY, span=None):
    return ages_of(work.results, work.results.ablation(key), span)


def with_lead(**changes):
    channels = tuple(replace(c, **changes) if "Pb" in c.analyte else c for c in CHANNELS)
    return replace(INSTRUMENT, channels=channels)


@pytest.mark.parametrize("sweep", [0.1, 0.3, 1.5])
@pytest.mark.parametrize("age", [30, 600, 3200])
def test_every_age_of_a_concordant_grain_is_the_true_one(age, sweep):
    instrument = replace(INSTRUMENT, sweep=sweep, dwell=sweep / 10)
    own = ages(dated_session([Spot("grain", zircon(age), 30), *grains(*[500] * 7)], instrument))
    assert own.age_206_238 == approx(age, abs=3.5 * own.total_206_238)
    assert own.u_206_238 < 0.02 * age and -1 < own.rho < 1
    assert own.age_207_235 == approx(age, abs=4 * own.u_207_235)
    assert age < 100 or own.age_207_206 == approx(age, abs=4 * own.u_207_206)


@pytest.mark.parametrize(
    ("levelling", "model"), [(0, "line"), (6, "exponential"), (-3, "exponential")]
)
def test_the_fractionation_is_recovered_and_any_part_of_a_pit_gives_one_age(levelling, model):
    slope = 2.0 if levelling > 0 else 0.6
    instrument = with_lead(fractionation=slope, levelling=levelling)
    work = dated_session([Spot("grain", zircon(1000), 30), *grains(*[500] * 15)], instrument)
    curve = dating(work.results).curves[0]
    minutes = (np.array([4.0, 28.0]) - instrument.rise) / 60
    truth = 1 + slope * (-np.expm1(-levelling * minutes) / levelling if levelling else minutes)
    top, bottom = curve.at(np.array([4.0, 28.0]))
    assert curve.model == model and bottom / top == approx(truth[1] / truth[0], rel=0.015)
    for span in ((22, 30), (42, 50)):
        assert ages(work, span=span).age_206_238 == approx(1000, rel=0.025)
    work.set(down_hole="off")
    assert ages(work, span=(42, 50)).age_206_238 > 1060
    assert "sloping" in ages(work).flags


def test_rho_is_the_correlation_of_the_ratios_from_spot_to_spot():
    work = dated_session(grains(*[1500] * 120), replace(INSTRUMENT, scatter=0), between=20)
    every = [ages_of(work.results, a) for a in work.results.samples["grain"]]
    r75, r68, r76, rho, inverse = np.array(
        [(a.r75, a.r68, a.r76, a.rho, a.rho_inverse) for a in every]
    ).T
    assert np.corrcoef(r75, r68)[0, 1] == approx(rho.mean(), abs=0.15)
    assert np.corrcoef(1 / r68, r76)[0, 1] == approx(inverse.mean(), abs=0.2)


def test_a_mean_rejects_nothing_and_detrital_grains_have_none():
    spots = [*grains(*[500] * 7, 530), *grains(300, 900, 1800, name="sand_rep")]
    work = dated_session(spots, replace(INSTRUMENT, scatter=0))
    means = {mean.sample: mean for mean in mean_ages(work.results)}
    assert (len(means["grain"].spots), means["grain"].flag) == (8, "overdispersed")
    assert np.isnan(means["sand"].age) and means["sand"].flag == "several-ages"
    work.change(("grain_rep7", 1), left_out=True)
    work.set(long_term=2)
    mean = next(mean for mean in mean_ages(work.results) if mean.sample == "grain")
    assert (len(mean.spots), mean.flag) == (7, "") and mean.age == approx(500, rel=0.01)
    assert mean.u_internal < 3 and mean.u_total == approx(0.02 * 500, rel=0.1)


@pytest.mark.parametrize(("analyte", "spots"), [("Pb206", 7), ("U238", 7), ("Pb207", 8)])
def test_a_spot_whose_lead_or_uranium_is_left_out_is_in_no_mean_age(analyte, spots):
    work = dated_session(grains(*[500] * 7, 530))
    work.change(("grain_rep7", 1), left_out_analytes=[analyte])
    mean = next(mean for mean in mean_ages(work.results) if mean.sample == "grain")
    assert len(mean.spots) == spots
    assert ("left-out" in ages(work, ("grain_rep7", 1)).flags) == (spots == 7)
    assert len(work.frame("isoplotr")) == 7


def test_every_table_of_ages_tells_of_a_doubtful_window():
    work = dated_session(grains(*[500] * 4))
    work.change(("grain_rep0", 1), signal=(25, 62))
    assert "window" in work.frame("ages").set_index("analysis")["flags"]["grain_rep0"]
    assert "window" in work.frame("u_pb").set_index("Identifier")["Comments"]["grain_rep0"]
    assert "window" in sample_means(work.results, "day")[0].age.flags


@pytest.mark.parametrize(
    ("spot", "flag"),
    [
        (Spot("grain", zircon(500, common=0.05), 30), "common-lead"),
        (Spot("grain", zircon(500) | {"Pb207": 0.5}, 30), "no-age"),
        (Spot("grain", zircon(500), 30, layers=(Layer(15, 30, {"Pb206": 6}),)), "sloping"),
        (Spot("grain", zircon(500), 60), "too-deep"),
    ],
)
def test_a_doubtful_age_is_flagged(spot, flag):
    work = dated_session([spot, *grains(500, 500, 500)])
    assert flag in ages(work).flags and ages(work, ("grain_rep0", 1)).flags == ()


def test_a_check_zircon_gives_its_accepted_age_and_keeps_its_concentrations():
    glasses = [Spot(f"NIST610_{n}", composition("NIST610"), 30) for n in (1, 2)]
    work = dated_session([*glasses, Spot("Ples_01", reference_zircon("Plesovice", 700), 30)])
    work.set(is_value=153_000, internal_standard="Si29")
    table = work.frame("ages").set_index("analysis")
    assert "NIST610_1" not in table.index
    assert tuple(table.loc["Ples_01", ["role", "material"]]) == ("check", "Plesovice")
    assert table.loc["Ples_01", "age_206_238"] == approx(337.2, rel=0.02)
    assert work.results["Ples_01", 1].value[-1] == approx(700, rel=0.03)


def test_any_ratio_needs_no_internal_standard(tmp_path):
    lead = [
        Spot(name, {"Pb206": 100, "Pb207": 100 * ratio}, 30)
        for name, ratio in (("NIST610_1", 0.9097788), ("galena", 0.85), ("NIST610_2", 0.9097788))
    ]
    folder = written(tmp_path, lead, replace(INSTRUMENT, channels=CHANNELS[2:4], scatter=0))
    assert ablatio("reduce", folder, "--ratio", "206Pb/207Pb", "--export", "summary").code == 0
    galena = next(row for row in rows(folder / "Results/ratios.csv") if row["analysis"] == "galena")
    assert galena["ratio"] == "Pb206/Pb207" and float(galena["value"]) == approx(1 / 0.85, rel=0.01)
    assert not (folder / "Results/ages.csv").exists()
    for flags, code, said in (
        (("--ratio", "Pb207"), 2, "like Pb207/Pb206"),
        (("--ratio-standard", "91500"), 1, "no analysis is of the ratio standard"),
        (("--ratio-standard", "NIST610"), 1, "--ratio Pb207/Pb206"),
    ):
        outcome = ablatio("reduce", folder, *flags)
        assert outcome.code == code and said in " ".join(outcome.err.split())


def test_a_users_own_zircon_calibrates_thorium_too(tmp_path):
    own = [Spot(f"Temora_{n}", zircon(417), 30) for n in range(4)]
    folder = written(
        tmp_path / "run", [*own[:2], Spot("grain", zircon(900), 30), *own[2:]], INSTRUMENT
    )
    ratios = {"Pb206/U238": 417 * decay.LAMBDA_238, "Pb208/Th232": 417 * decay.LAMBDA_232}
    lines = [f"Temora,{name},{np.expm1(exponent)}" for name, exponent in ratios.items()]
    (tmp_path / "own.csv").write_text("\n".join(["material,ratio,value", *lines]))
    work = open_session(folder, references=tmp_path / "own.csv")
    grain = work.frame("ages").set_index("analysis").loc["grain"]
    assert [grain["age_206_238"], grain["age_208_232"]] == approx([900, 900], rel=0.03)


def test_the_ratios_follow_drift():
    work = dated_session(grains(*[500] * 16), with_lead(drift=0.2))
    first, last = (ratios_of(work.results, work.results.samples["grain"][n]) for n in (0, -1))
    assert last.value[0] == approx(first.value[0], rel=0.03)


def test_other_sessions_see_none_of_it():
    work = simulated(bracketed(Spot("R33", SHELL), Spot("91500_1", SHELL), Spot("91500_2", SHELL)))
    assert not plan(work.results).ratios and not work.results.ablation(("R33", 1)).material


@pytest.mark.parametrize(
    ("late", "flagged"), [("grain", ["grain"]), ("91500", ["grain"]), ("", [])]
)
def test_a_pit_whose_start_was_not_recorded_is_flagged(late, flagged):
    def cut(analysis):
        kept = analysis.time > INSTRUMENT.before + 10
        return replace(analysis, time=analysis.time[kept], intensity=analysis.intensity[kept])

    whole = dated_session([Spot("grain", zircon(500), 30)]).session.analyses
    work = in_memory([cut(a) if a.name.startswith(late) else a for a in whole])
    table = work.frame("ages")
    assert list(table[table["flags"].str.contains("no-start")]["analysis"]) == flagged
    assert any("begin after the laser" in note for note in work.notes()) == bool(flagged)


def test_the_evenings_standards_are_not_averaged_with_the_next_mornings():
    def day(number, lead):
        standards = [Spot(f"91500_{number}{n}", reference_zircon("91500"), 30) for n in range(4)]
        spots = [*standards[:2], Spot(f"grain{number}", zircon(500), 30), *standards[2:]]
        for analysis in simulate(spots, INSTRUMENT, number):
            gain = [lead if "Pb" in analyte else 1 for analyte in analysis.analytes]
            acquired = analysis.acquired + timedelta(days=number)
            yield replace(analysis, intensity=analysis.intensity * gain, acquired=acquired)

    work = in_memory([*day(1, 1.0), *day(2, 1.3)])
    work.set(drift="bracket", drift_axis="rank")
    dated = [ages(work, (f"grain{number}", 1)).age_206_238 for number in (1, 2)]
    assert dated == approx([500, 500], rel=0.025)
