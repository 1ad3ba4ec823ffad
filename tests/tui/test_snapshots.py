"""Every screen at 80×24, as plain text. Run with `--renew-snapshots` to renew them."""

import asyncio
import os
from pathlib import Path

import numpy as np
from support import using

from engine import copy_example, edits, views
from engine.simulated_rasters import write_logged
from tui import look
from tui.screens import SCREENS

SNAPSHOTS = Path(__file__).parent / "snapshots"


def hide_the_folder(folder, monkeypatch):
    """Before lines are wrapped, as the length of a temporary path would move the breaks."""
    wrapped = look.wrapped

    def without_folder(text, *more, **named):
        text = text.replace(f"{folder.resolve()}{os.sep}", f"/data/{folder.name}/")
        return wrapped(text, *more, **named)

    monkeypatch.setattr(look, "wrapped", without_folder)
    monkeypatch.setattr(views, "recent", lambda: [])


async def laid_out(user):
    """On a busy machine, widgets get their new sizes some time after the screen is drawn."""
    await user.settle()
    refreshed = asyncio.Event()
    user.app.stage.refresh(layout=True)
    user.app.stage.call_after_refresh(refreshed.set)
    await refreshed.wait()
    await user.settle()


async def picture_of(user, name):
    user.app.go(name)
    await user.settle()
    if name == "filters":
        edits.add_rule(user.work, edits.usual_threshold(user.work, "Ba138"))
    if user.work:
        user.work.flush()  # or the status would depend on when the project saves itself
    user.app.redraw()
    await laid_out(user)
    assert user.app.page.name == name
    # In the order of the screen, from the top.
    stage = user.app.stage
    widgets = [w for w in (*stage.rows.values(), *stage.plots, stage.grid, stage.map) if w.display]
    widgets.sort(key=lambda widget: (widget.region.y, widget.region.x))
    rows = [""] * user.app.size.height
    for widget in widgets:
        for y, strip in enumerate(widget.strips[: widget.region.height], widget.region.y):
            rows[y] = rows[y].ljust(widget.region.x) + strip.text.rstrip()
    if name == "filters":
        user.work.undo()
    return "".join(f"{row.rstrip()}\n" for row in rows)


async def test_every_screen_looks_like_its_snapshot(
    otoliths, zircons, tmp_path, monkeypatch, request
):
    hide_the_folder(otoliths, monkeypatch)
    async with using(otoliths) as user:
        pictures = {screen.name: await picture_of(user, screen.name) for screen in SCREENS}
    async with using(zircons) as user:
        pictures |= {name: await picture_of(user, name) for name in ("ages", "ratios")}
    async with using(copy_example("study", tmp_path)) as user:
        pictures["study"] = await picture_of(user, "study")
    monkeypatch.setenv("NO_COLOR", "1")  # so that the map is in the text
    (raster := tmp_path / "raster").mkdir()
    write_logged(raster, {"Sr88": 1e4 * np.add.outer(np.arange(1, 7), np.arange(20))})
    async with using(raster) as user:
        pictures["maps"] = await picture_of(user, "maps")
    if request.config.getoption("--renew-snapshots"):
        for file in SNAPSHOTS.glob("*.txt"):
            file.unlink()
        for name, picture in pictures.items():
            (SNAPSHOTS / f"{name}.txt").write_text(picture, encoding="utf-8", newline="\n")
    snapshots = {file.stem: file.read_text(encoding="utf-8") for file in SNAPSHOTS.glob("*.txt")}
    assert snapshots.keys() == pictures.keys()
    for name, picture in pictures.items():
        assert picture == snapshots[name], f"the screen {name} has changed"
