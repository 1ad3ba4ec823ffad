"""Random keys and sizes. ABLATIO_RANDOM_ROUNDS=20 searches for longer, with other seeds."""

import os
import random
from functools import partial

import numpy as np
import pytest
from msgspec.structs import replace
from support import SHELL, bracketed, using, written

from engine import copy_example
from engine.simulated_rasters import write_line_files, write_logged
from engine.simulation import Spot
from tui.dialogs import Browser, Picker
from tui.keys import KEYS
from tui.screens import SCREENS
from tui.screens.base import actions_of

ELSEWHERE = {"quit", "watch", "picture", *(screen.name for screen in SCREENS)}
PRESSES = [key.presses[0] for name, key in KEYS.items() if name not in ELSEWHERE]
PRESSES += ["enter", "enter", "down", "down", "space", "l", "t", "x", "m", "v", "3", "4"] * 2
ANSWERS = (
    *("", "0", "1", "-3", "0.2", "40", "1e99", "nan", "auto", "core", "?", ">5e4", "<0"),
    *("core=0:200um", "edge=-10%:", "a=5s:2s", "b=x1:3 y2:2", "c=x900:999", "Pb208/Th232"),
)
SIZES = [(1, 1), (2, 40), (30, 6), (80, 24), (80, 24), (160, 50)]
ROUNDS = int(os.environ.get("ABLATIO_RANDOM_ROUNDS", "1"))
PICTURE = {
    "Ca43": np.full((6, 14), 1e6),
    "Sr88": np.random.default_rng(0).uniform(0, 1e5, (6, 14)),
    "Ba138": np.zeros((6, 14)),
}


def logged_raster(folder):
    write_logged(folder, PICTURE, alternate=True)
    return folder


def line_files(folder):
    write_line_files(folder, PICTURE)
    return folder


@pytest.fixture(autouse=True)
def fenced(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(Browser, "submit", lambda self: True)  # so that it wanders nowhere


def keep_in_session(app):
    app.open = app.unless_unsaved = lambda *_: None
    app.pages["export"]._write = lambda _: None  # slow, and tested elsewhere


async def hit(app, presses):
    """Faster than the pilot, which waits for the screen after every key."""
    for press in presses:
        app.press(press)
        while app.job:
            await app.workers.wait_for_complete()
        app._draw()
        while app.job:
            await app.workers.wait_for_complete()
    assert app.failure is None


async def visit(user, name, chance):
    await user.pilot.resize_terminal(*chance.choice(SIZES))
    await user.settle()
    user.app.dialog = None
    user.app.attempt(partial(user.app.go, name))
    await user.settle()


def likely_presses(app, chance):
    """An answer to the open question, or else a key that the screen in view has a use for."""
    if isinstance(app.dialog, Picker):
        return [*chance.choices(("down", "down", "up", "space"), k=chance.randrange(5)), "enter"]
    if app.dialog:
        if app.dialog.error:
            return ["escape"]
        app.dialog.text = chance.choice((app.dialog.text, *ANSWERS))
        return ["enter"]
    own = [key for action in actions_of(app.page) for key in action.keys]
    return [app.press_of(chance.choice([*own, "find", "find_next", "undo", "redo", "accept"]))]


def assert_undo_restores(work, first):
    while work.undo():
        pass
    assert replace(work.project, view={}) == replace(first, view={})


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("example", ["otoliths", "glass", "forams"])
async def test_no_keys_or_sizes_crash_a_screen_and_undo_restores_the_first_state(
    tmp_path, example, seed
):
    chance = random.Random(f"{example} {seed}")
    async with using(copy_example(example, tmp_path)) as user:
        app, first = user.app, user.work.project
        keep_in_session(app)
        for screen in chance.sample(SCREENS, len(SCREENS)):
            await user.pilot.resize_terminal(*chance.choice(SIZES))
            app.dialog = None
            app.attempt(partial(app.go, screen.name))
            await hit(app, ("0", *chance.choices(PRESSES, k=16)))
            await user.settle()
        assert user.work.history.past
        assert_undo_restores(user.work, first)


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize(
    ("make", "names", "settings"),
    [
        (partial(copy_example, "zircons"), ("ages", "ratios", "ages", "quality", "samples"), {}),
        (partial(copy_example, "otoliths"), ("zones",) * 4, {"breaks": "Sr88"}),
        (logged_raster, ("maps",) * 4, {"regions": ["a=x2:5"], "profile_lines": ["b=x1:9 y1:4"]}),
        (line_files, ("maps", "maps", "maps", "project", "export"), {}),
    ],
    ids=["ages", "zones and breaks", "logged raster", "line files"],
)
async def test_screens_that_need_their_own_data_survive_their_own_keys(
    tmp_path, make, names, settings, seed
):
    chance = random.Random(seed)
    async with using(make(tmp_path), **settings) as user:
        app, first, seen = user.app, user.work.project, set()
        keep_in_session(app)
        for name in names:
            await visit(user, name, chance)
            for _ in range(40):
                if app.page.name != name and not app.dialog:
                    app.attempt(partial(app.go, name))
                await hit(app, likely_presses(app, chance))
                if app.frame.picture or app.frame.charts:
                    seen.add(app.page.name)
        assert names[0] in seen
        assert_undo_restores(user.work, first)


@pytest.mark.parametrize("seed", range(ROUNDS))
async def test_no_keys_crash_a_study_or_the_way_in_and_out_of_its_sessions(tmp_path, seed):
    for name in ("day1", "day2", "broken"):
        written(tmp_path / name, bracketed(Spot("fish", SHELL)))
    (tmp_path / "broken" / "ablatio.json").write_text("{")
    chance = random.Random(seed)
    presses = [key.presses[0] for name, key in KEYS.items() if name not in ("quit", "watch")]
    async with using(tmp_path) as user:
        app, entered = user.app, 0
        app.open = lambda *_, **__: None
        app.pages["export"]._write = lambda _: None
        for _ in range(4):
            await visit(user, "study", chance)
            assert app.page.name == "study" and app.work is None
            await hit(app, chance.choices([p for p in presses if p not in "eP"], k=15))
            await visit(user, "study", chance)
            await hit(app, (chance.choice("gG"), "j", "enter"))
            entered += app.work is not None
            await hit(app, chance.choices(PRESSES, k=15))
        assert entered
