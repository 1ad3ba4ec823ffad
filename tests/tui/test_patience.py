"""A slow answer to a key leaves the screen alive, and loses none of the keys that follow."""

import threading
from contextlib import contextmanager
from unittest.mock import patch

from support import using

from engine import Workspace
from tui.screens.settings import Settings


@contextmanager
def held_up(owner, method):
    """The method waits until the block ends."""
    released, real = threading.Event(), getattr(owner, method)

    def slow(*given, **named):
        assert released.wait(30)
        return real(*given, **named)

    with patch.object(owner, method, slow):
        try:
            yield
        finally:
            released.set()


async def test_keys_typed_during_a_slow_change_count_afterwards(glass):
    async with using(glass) as user:
        await user.press("s i")
        await user.type("limit_sd")
        await user.press("5")
        with held_up(Workspace, "preview"):
            for key in ("enter", "escape", "2"):
                await user.pilot.press(key)
            user.app._show_status()
            assert "Working…" in user.screen
        await user.settle()
        assert user.work.results.options.limit_sd == 5
        assert (user.app.page.name, user.app.trail[-1]) == ("standards", "project")


async def test_a_slow_refusal_stays_in_its_dialog(glass):
    async with using(glass) as user:
        await user.press("s i")
        await user.type("limit_sd")
        await user.press("x")
        with held_up(Workspace, "set"):
            await user.pilot.press("enter")
            user.app._show_status()
            assert "Working…" in user.screen and not user.app.stage.rows["dialog"].display
        await user.settle()
        assert user.app.dialog.error and user.app.dialog.error[:30] in user.screen


async def test_a_screen_that_is_slow_to_draw_comes_when_it_is_ready(glass):
    async with using(glass) as user:
        with held_up(Settings, "draw"):
            await user.pilot.press("s")
            await user.pilot.pause()
            assert "Working…" in user.screen and "Settings" not in user.screen
        await user.settle()
        assert "Settings" in user.screen and "Working…" not in user.screen
