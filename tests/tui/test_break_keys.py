import pytest

from engine.simulation import Layer, Spot
from tests.support import SHELL, bracketed, using, written


@pytest.mark.parametrize("backwards", [False, True])
async def test_breaks_are_found_moved_added_and_removed_by_keys(tmp_path, backwards):
    fish = Spot("fish", SHELL, 100, layers=(Layer(30, 70, {"Sr": 1200}),))
    async with using(written(tmp_path, bracketed(fish)), is_value=SHELL["Ca"]) as user:

        def starts():
            return list(user.work.frame("zones").query("analyte == 'Sr88'").start_s)

        user.work.change(("fish", 1), mode="transect", reversed=backwards)
        await user.press("E ^")
        await user.type("Sr88")
        _, first, second = starts()
        await user.press(")")
        assert user.work.results.options.break_sensitivity == 1.5
        await user.press("l l")
        assert starts() == pytest.approx([0, first + 0.8, second])
        assert "Your breaks" in user.screen
        await user.press("*")
        assert starts()[2] == pytest.approx((first + second) / 2, abs=1)
        await user.press("d")
        assert starts() == pytest.approx([0, first + 0.8, second])
        await user.press("a")
        assert starts() == [0, first, second]
