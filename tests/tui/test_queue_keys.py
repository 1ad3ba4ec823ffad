import re

import pytest
from support import SHELL, bracketed, using, value, written

from engine import edits, open_session, views
from engine.simulation import Layer, Spot


@pytest.fixture
def shells(tmp_path):
    """Three banded shells, the gravest in the middle of the run."""
    banded = [
        Spot(name, SHELL, layers=(Layer(0, 16, {"Ba": barium}),))
        for name, barium in (("mild", 16), ("worst", 90), ("bad", 40))
    ]
    sound = [Spot(f"sound{n}", SHELL) for n in range(9)]
    written(tmp_path / "shells", bracketed(*banded, *sound))
    return tmp_path / "shells"


def offered(user):
    return user.app.frame.charts[0].tracks


async def test_enter_opens_the_next_worst_and_says_when_the_queue_is_done(shells):
    async with using(shells) as user:
        await user.press("n")
        for number, (name, keys) in enumerate(
            [("worst", "> enter"), ("bad", "X"), ("mild", "enter")], 1
        ):
            assert user.app.page.item.label == name and f"queue {number} of 3" in user.screen
            await user.press(keys)
        assert "The queue is done: 3 decided" in user.screen
        results = user.work.results
        assert not views.waiting(results) and results.ablation(("bad", 1)).choice.left_out
        await user.press("u")
        assert "queue 3 of 3" in user.screen


async def test_each_offer_gives_what_it_shows_and_one_undo_takes_all_steps_back(shells):
    async with using(shells) as user:
        await user.press("n")
        before, shown = user.work.project.analyses, offered(user)
        assert len(shown) >= 2 and user.app.frame.charts[0].track_columns[0].startswith("Ba138")
        first = value(user.work, "worst", "Ba138")
        for track in [*shown[1:], shown[0], shown[1]]:
            await user.press(">")
            assert [(t.label, t.figures) for t in offered(user)] == [
                (t.label, t.figures) for t in shown
            ]
            assert re.search(f"in use▸.*{track.label}.* {track.figures[0]} ", user.screen)
            promised = float(track.figures[0]) / float(shown[0].figures[0])
            assert value(user.work, "worst", "Ba138") / first == pytest.approx(promised, rel=0.01)
        await user.press("u")
        assert user.work.project.analyses == before and offered(user)[0].in_use


async def test_a_queued_spot_shows_the_analyte_at_stake_beside_those_chosen(shells):
    async with using(shells) as user:
        await user.press("4 G .")
        assert "Ba138" not in user.app.page.shown
        await user.press("n")
        assert user.app.page.shown[0] == "Ba138"


async def test_a_sound_spot_shows_offers_on_request_and_stays_as_it_is(shells):
    async with using(shells) as user:
        await user.press("4 G")
        assert not offered(user)
        await user.press(">")
        assert len(offered(user)) >= 2 and not user.app.page.item.by_hand


async def test_cuts_come_before_the_blank_and_a_key_goes_back(shells):
    async with using(shells) as user:
        await user.press("4 G x B")
        assert user.app.page.edge == "signal end"
        await user.press("tab tab tab")
        assert user.app.page.edge == "blank start"


def test_typed_limits_go_to_the_nearest_sweep(shells):
    work = open_session(shells)
    ablation = work.results.ablation(("sound0", 1))
    time, third = ablation.trace.time, ablation.trace.step / 3
    edits.type_window(work, ablation, "signal start", f"{time[50] + third}-{time[70] - third}")
    assert work.results.ablation(ablation.key).windows.signal == (time[50], time[70])
