"""What many tests share: simulated sessions, the command line, and a driven app."""

import csv
import io
import sys
from contextlib import asynccontextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from unittest.mock import patch

from engine.simulation import Channel, Instrument, Spot, composition, simulate, write_analysis
from engine.workspace.workspace import in_memory
from tui.app import Ablatio
from tui.cli import main

CHANNELS = (
    Channel("Mg24", 900, 200),
    Channel("Al27", 1200, 400),
    Channel("Ca43", 3, 600),
    Channel("Mn55", 1500, 1500),
    Channel("Sr88", 2100, 30),
    Channel("Ba138", 2300, 5),
)
INSTRUMENT = Instrument(CHANNELS)
SHELL = {"Ca": 400_000, "Mg": 900, "Al": 20, "Mn": 30, "Sr": 1200, "Ba": 8}


def standard(number, material="NIST612", **more):
    return Spot(f"{material}_{number}", composition(material), **more)


def bracketed(*spots):
    return [standard(1), standard(2), *spots, standard(3), standard(4)]


def simulated(spots, instrument=INSTRUMENT, seed=0, **settings):
    """A workspace on simulated analyses, with no files behind it."""
    work = in_memory(simulate(spots, instrument, seed))
    work.set(**{"is_value": SHELL["Ca"], **settings})
    return work


def written(folder, spots, instrument=INSTRUMENT, style="agilent", seed=0):
    for analysis in simulate(spots, instrument, seed):
        write_analysis(analysis, folder / f"{analysis.name}.csv", style)
    return folder


def value(work, name, analyte, number=1):
    return work.results[name, number].value[work.results.analytes.index(analyte)]


def flag(work, name, analyte, number=1):
    return work.results[name, number].flags[work.results.analytes.index(analyte)]


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@dataclass
class Outcome:
    code: int
    out: str
    err: str


def ablatio(*arguments):
    out, err, code = io.StringIO(), io.StringIO(), 0
    argv = ["ablatio", *map(str, arguments)]
    with patch.object(sys, "argv", argv), redirect_stdout(out), redirect_stderr(err):
        try:
            main()
        except SystemExit as end:
            code = end.code or 0
    assert "fault of its own" not in err.getvalue()
    return Outcome(code, out.getvalue(), err.getvalue())


class User:
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    async def settle(self):
        """A job that ends during a pause is not drawn yet, so the last pause begins with none."""
        while True:
            if self.app.job:
                await self.app.workers.wait_for_complete()
            was_idle = not self.app.job
            await self.pilot.pause()
            if was_idle and not (self.app.job or self.app._due or self._awaits_layout()):
                return

    def _awaits_layout(self):
        """A pause ends by laying the screen out, and a widget paints only once it hears of that."""
        widgets = self.app.stage.walk_children(with_self=True)
        return self.app.is_running and any(
            widget._layout_required or widget.message_queue_size for widget in widgets
        )

    async def press(self, keys):
        for key in keys.split():
            await self.pilot.press(key)
            await self.settle()

    async def type(self, text):
        for character in text:
            self.app.press("space" if character == " " else character)
        await self.press("enter")

    async def command(self, words):
        await self.press(":")
        await self.type(words)

    @property
    def work(self):
        return self.app.work

    @property
    def screen(self):
        widgets = [*self.app.stage.rows.values(), *self.app.stage.plots, self.app.stage.grid]
        widgets.append(self.app.stage.map)
        return "\n".join(s.text for w in widgets if w.display for s in w.strips)


@asynccontextmanager
async def using(path=None, size=(80, 24), **flags):
    app = Ablatio(path, flags)
    async with app.run_test(size=size) as pilot:
        user = User(app, pilot)
        await user.settle()
        yield user
