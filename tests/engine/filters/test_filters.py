from dataclasses import replace

import numpy as np
import pytest
from support import SHELL, ablatio, bracketed, flag, rows, simulated, using, value

from engine import AblatioError, open_session
from engine.simulation import Layer, Spot

CLAY = Layer(14, 20, {"Al": 3000, "Mn": 300, "Mg": 1500})
SPOTS = bracketed(Spot("dirty", SHELL, layers=(CLAY,)), Spot("clean", SHELL))


def filtered(*keep, spots=SPOTS, **settings):
    work = simulated(spots, keep=keep, **settings)
    work.change([a.key for a in work.results.unknowns_and_checks], signal=(23, 59))
    return work


@pytest.mark.parametrize(
    "keep",
    [
        ["Al27 < 40"],
        ["0 < 27Al <= 40 and not (mn > 40 or Mg24 > 1100)"],
        ["percentile(Al27) < 70"],
        ["percentile(Al27, over=all) < 85"],
        ["gradient(Al27, window=19) < 3"],
        ["gradient_percentile(Al27, window=19) < 45"],
        ["distribution(Al27) == 1"],
        ["distribution(Al27, scale=log, over=all) == 1"],
        ["correlation(Al27, Mn55, window=19, r=0.8)"],
        ["cluster(Al27, Mn55, n=4) == 1"],
        ["cluster(Al27, Mn55, n=4, over=all) == 1"],
        ["cluster(Al27, Mn55, method=meanshift) == 1"],
        ["cluster(Al27, Mn55, method=dbscan, eps=0.1) == 1"],
        ["optimise(Al27)"],
        ["Al27 < 2000", "trim(start=8, end=3)"],
        ["Al27 < 100", "downhole(n=5)"],
        ["Al27 < 40 or 2900 < Al27 < 2990", "defragment(n=4, mode=exclude)"],
    ],
    ids=" then ".join,
)
def test_each_filter_brings_the_truth_back(keep):
    assert value(filtered(), "dirty", "Mn55") > 60
    work = filtered(*keep)
    assert value(work, "dirty", "Mn55") == pytest.approx(30, rel=0.06)
    assert work.results["dirty", 1].n.min() > 15


def test_dropping_negatives_removes_a_dropout():
    work = filtered()
    work.session.analyses[3].intensity[80:100, 3] = 0
    work.set(limit_sd=3.1)  # so that nothing is remembered from before the dropout
    assert value(work, "clean", "Mn55") < 25
    work.set(keep="positive(Mn55)")
    assert value(work, "clean", "Mn55") == pytest.approx(30, rel=0.03)


def test_defragmenting_fills_small_gaps():
    holes = filtered("percentile(Sr88) < 90").results["clean", 1].n[0]
    assert filtered("percentile(Sr88) < 90", "defragment(n=3)").results["clean", 1].n[0] > holes + 5


def test_a_filter_spares_standards_analytes_and_other_subsets():
    rule = {"keep": "Al27 < 0", "spares": ["Sr88"], "subset": "d"}
    work = filtered(rule, subsets={"d": ["dir*"]})
    assert flag(work, "dirty", "Mn55") == "filtered-out" and np.isnan(value(work, "dirty", "Mn55"))
    assert value(work, "dirty", "Sr88") == pytest.approx(1200, rel=0.02)
    assert flag(work, "clean", "Mn55") == flag(work, "NIST612_1", "Mn55") == ""


@pytest.mark.parametrize(
    "keep", ["optimise(Al27)", "cluster(Al27) == 1", "distribution(Al27) == 1"]
)
def test_a_few_sweeps_or_a_constant_crash_no_filter(keep):
    work = filtered(
        keep, keep.replace("Al27", "Ca43"), spots=bracketed(replace(SPOTS[2], seconds=6))
    )
    for signal in ((22, 22.1), (22, 25)):
        work.change(("dirty", 1), signal=signal)
        assert not np.isinf(work.results["dirty", 1].value).any()


@pytest.mark.parametrize(
    ("keep", "said"),
    [
        ("Al72 < 1", "Did you mean Al27"),
        ("gradiant(Al27) < 1", "Did you mean gradient"),
        ("Al27 < 1 adn Mn55 < 1", "Did you mean and"),
        ("cluster(Al27, method=kmean) == 1", "Did you mean kmeans"),
        ("Al27 <", "a number belongs"),
        ("correlation(Al27)", "Write it like correlation"),
        ("__import__('os').getcwd()", "a name belongs"),
    ],
)
def test_a_bad_expression_names_the_nearest_right_one(keep, said):
    with pytest.raises(AblatioError, match=said):
        filtered(keep)


def test_a_settings_file_filters_and_exports_traces(forams, tmp_path):
    text = (
        forams / "ablatio.toml"
    ).read_text() + 'keep = ["Al27 < 0.05"]\nexport_traces = ["filtered"]\n'
    (tmp_path / "mine.toml").write_text(text)
    assert ablatio("reduce", forams, "--settings", tmp_path / "mine.toml").code == 0
    sweeps = [
        row["Al27 (mmol/mol)"] for row in rows(forams / "Results/traces/filtered/Shell-1_1.csv")
    ]
    assert "" in sweeps and max(float(cell) for cell in sweeps if cell) < 0.05


async def test_a_threshold_is_set_and_moved_by_keys_and_kept_in_the_project(forams):
    async with using(forams) as user:
        await user.press("9 . h")
        before = user.work.results["Shell-1", 1].n[0]
        await user.press("H H H")
        assert user.work.results["Shell-1", 1].n[0] < before and "dropped" in user.screen
        for title in ("filtered", "against", "gradients"):
            await user.press("v")
            assert title in user.app.frame.title
        await user.press("N")
        await user.type("trim")
        await user.press("enter m down enter")
        await user.type("first")
        await user.press("space enter 7 v v")
        assert "H15" in user.screen
    project = open_session(forams).project
    assert [rule.subset for rule in project.filters] == ["", "first"]
    assert project.subsets == {"first": ("Shell-1",)}
