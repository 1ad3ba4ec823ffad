"""The overview steers the queue, lists can be searched, and the report says what was decided."""

import pytest
from support import SHELL, bracketed, using, written

from engine import AblatioError, edits, open_session
from engine.exports.methods_text import methods_text
from engine.exports.review_record import decision_lists
from engine.project import profiles
from engine.simulation import Layer, Spot


@pytest.fixture
def banded(tmp_path):
    spots = [Spot(f"band{n}", SHELL, layers=(Layer(0, 16, {"Ba": 16}),)) for n in range(2)]
    spots += [Spot(f"sound{n}", SHELL) for n in range(8)]
    return written(tmp_path / "banded", bracketed(*spots))


@pytest.fixture
def rising(tmp_path):
    steps = tuple(Layer(start, 40, {"Al": 6}) for start in range(4, 40, 4))
    spots = [Spot(f"shell{n}", SHELL, layers=steps) for n in range(12)]
    return written(tmp_path / "rising", bracketed(*spots))


def changed(work):
    return {a.key: a.windows for a in work.results.ablations if not a.as_picked}


async def test_one_action_gives_all_samples_a_window_as_the_keyword_does(rising):
    by_keyword = changed(open_session(rising, all_samples="suggested"))
    async with using(rising) as user:
        await user.press("6")
        assert "of the samples Al27" in user.screen
        await user.press("f enter")
        assert changed(user.work) == by_keyword and len(by_keyword) == 12
        assert "of the samples Al27" not in user.screen
        assert "12 accepted" in user.screen and "0 before, 0 now" in user.screen
        await user.press("u")
        assert not changed(user.work)


def test_accepting_all_samples_spares_the_queue(banded):
    work = open_session(banded, all_samples="accept")
    assert {a.analysis for a in work.results.ablations if a.accepted} == {
        f"sound{n}" for n in range(8)
    }
    with pytest.raises(AblatioError, match="first half"):
        edits.settle_samples(work, "frist half")


async def test_the_queue_follows_what_matters_and_a_profile_carries_it(banded):
    async with using(banded) as user:
        await user.press("6 c")
        await user.type("Sr")
        assert "2 before, 0 now" in user.screen
        await user.press("l")
        assert "over 7.5% in Sr88" in user.screen
        profiles.save("strontium", user.work.project)
    review = open_session(banded, fresh=True, profile="strontium").project.review
    assert (review.matters, review.tolerance) == (("Sr88",), 7.5)


async def test_finding_rows_and_columns(banded):
    async with using(banded) as user:
        await user.press("7 c")
        await user.type("Sr")
        assert "Sr88" in user.screen and "Ba138/Ca" not in user.screen
        await user.press("/")
        await user.type("Ba138")
        assert "Ba138/Ca" in user.screen and user.work.view["analyte"] == "Ba138"
        await user.press("2 /")
        await user.type("band")
        assert user.work.view["analysis"] == "band0"
        await user.press(";")
        assert user.work.view["analysis"] == "band1"


def test_the_record_keeps_a_mended_spot(banded):
    work = open_session(banded)
    work.accept(("band0", 1))
    work.change(("sound0", 1), signal=(30, 50))
    work.change(("sound1", 1), left_out=True)
    unseen, mended, accepted, left_out = (lines for _, lines in decision_lists(work.results))
    assert unseen[0].startswith("band1: Ba138") and accepted[0].startswith("band0: Ba138")
    assert mended[0].startswith("sound0: signal from") and "to 30.0–50.0 s" in mended[0]
    assert "sound1" in left_out[0]
    assert "accepted 1 as picked, changed 1, left out 1" in methods_text(work.results)
