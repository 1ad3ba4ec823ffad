import os
import random
from functools import partial

import pytest
from msgspec.structs import replace
from support import using

from engine import copy_example
from tui.dialogs import Browser
from tui.keys import KEYS
from tui.screens import SCREENS

ELSEWHERE = {"quit", "watch", "picture", *(screen.name for screen in SCREENS)}
PRESSES = [key.presses[0] for name, key in KEYS.items() if name not in ELSEWHERE]
PRESSES += ["enter", "enter", "down", "down", "space", "l", "t", "x", "m", "v", "3", "4"] * 2
SIZES = [(1, 1), (2, 40), (30, 6), (80, 24), (80, 24), (160, 50)]
ROUNDS = int(os.environ.get("ABLATIO_RANDOM_ROUNDS", "3"))


@pytest.mark.parametrize("seed", range(ROUNDS))
async def test_no_keys_or_sizes_crash_a_screen_and_undo_restores_the_first_state(
    tmp_path, monkeypatch, seed
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(Browser, "submit", lambda self: True)  # so that it wanders nowhere
    chance = random.Random(seed)
    async with using(copy_example(("otoliths", "glass", "forams")[seed % 3], tmp_path)) as user:
        app, first = user.app, user.work.project
        app.open = app.unless_unsaved = lambda *_: None
        app.pages["export"]._write = lambda _: None  # slow, and tested elsewhere
        for screen in chance.sample(SCREENS, len(SCREENS)):
            await user.pilot.resize_terminal(*chance.choice(SIZES))
            app.dialog = None
            app.attempt(partial(app.go, screen.name))
            for press in ("0", *chance.choices(PRESSES, k=22)):
                app.press(press)
                while app.job:
                    await app.workers.wait_for_complete()
                app._draw()
            await user.settle()
        assert app.failure is None and user.work.history.past
        while user.work.undo():
            pass
        assert replace(user.work.project, view={}) == replace(first, view={})
