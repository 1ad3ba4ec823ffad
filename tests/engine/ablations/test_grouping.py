import pytest
from support import SHELL, Spot, ablatio, bracketed, rows, using, written

from engine import SettingError, open_session
from engine.ablations.grouping import likely_pattern, sample_in

SHARDS = [f"shard{shard}_-_{spot}" for shard in (1, 2) for spot in (1, 2)]


@pytest.fixture
def shards(tmp_path):
    (tmp_path / "run").mkdir()
    return written(tmp_path / "run", bracketed(*(Spot(name, SHELL) for name in SHARDS)))


def sizes(work):
    return {sample: len(replicates) for sample, replicates in work.results.samples.items()}


@pytest.mark.parametrize(
    ("names", "pattern"),
    [
        (SHARDS, "*_-_#"),
        (["a-spot1", "a-spot2", "b-spot1", "b-spot3"], "*-spot#"),
        ([f"spot_{n}" for n in range(1, 201)], ""),
        (["shell-1", "shell-2", "shell-10"], ""),
        (["shell-1", "shell-2", "shell-10", "coral-1", "coral-2"], ""),
        (["a_1", "a_2", "b_1", "b_2", *"cdefgh"], ""),
        (["117", "119", "120"], ""),
    ],
)
def test_only_small_numbers_that_start_again_are_proposed(names, pattern):
    assert likely_pattern(names) == pattern


@pytest.mark.parametrize(
    ("pattern", "name", "sample"),
    [
        ("*_shard*", "AT-5844_shard1_-_2", "AT-5844"),
        ("#-*-spot#", "014-coral-Spot3", "coral"),
        ("*?", "fish7b", "fish7"),
        ("* (#)", "a.b (12)", "a.b"),
        ("*.#", "a_1", ""),
    ],
)
def test_a_pattern_reads_the_sample(pattern, name, sample):
    assert sample_in(name, pattern) == sample


def test_groups_are_asked_for_leave_given_samples_and_can_be_undone(shards):
    work = open_session(shards)
    assert set(sizes(work)) == set(SHARDS)
    work.change(("shard2_-_2", 1), sample="mine")
    work.set(replicates="*_-_#")
    assert sizes(work) == {"shard1": 2, "shard2": 1, "mine": 1}
    with pytest.raises(SettingError, match=r"has no \*"):
        work.set(replicates="shard")
    work.undo()
    assert len(sizes(work)) == 4


def test_a_later_file_joins_its_sample(shards):
    open_session(shards, replicates="auto", autosave=True).close()
    written(shards, [Spot("shard1_-_10", SHELL)], seed=1)
    assert sizes(open_session(shards)) == {"shard1": 3, "shard2": 2}


def test_reduce_names_the_flag_and_obeys_it(shards, tmp_path):
    flags = "--is-value", "380000", "--export", "summary", "--out", tmp_path / "out"
    assert "--replicates auto" in str(ablatio("reduce", shards, *flags))
    ablatio("reduce", shards, *flags, "--replicates", "auto")
    unknowns = [row for row in rows(tmp_path / "out/analyses.csv") if row["role"] == "unknown"]
    assert [row["sample"] for row in unknowns] == ["shard1", "shard1", "shard2", "shard2"]


async def test_the_app_shows_the_groups_and_takes_another_pattern(shards):
    async with using(shards) as user:
        assert "4 analyses in 2 samples: r shows them" in user.screen
        await user.press("r")
        assert "shard2  …_-_1, …_-_2" in user.screen
        await user.press("enter")
        assert sizes(user.work) == {"shard1": 2, "shard2": 2}
        await user.press("r")
        await user.type("*#_-_#")
        assert sizes(user.work) == {"shard": 4}
