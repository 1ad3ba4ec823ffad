"""Step 5: the replicates of each sample, averaged as spots or aligned as transects."""

from functools import partial

from engine import AblatioError, edits, views
from tui.dialogs import Checklist, Dialog, Picker
from tui.screens.base import AblationScreen, Frame, on
from tui.screens.grouping import Grouping
from tui.screens.plotting import OneAnalyte, Zooming

MODES = [
    ("spot", "one mean per replicate"),
    ("transect", "replicates aligned and averaged sweep by sweep"),
    ("line", "each ablation a point on a profile"),
]
GEOMETRY = {
    "transect": (
        ("beam_um", "speed_um_s", "thin_from"),
        "Beam in µm, speed in µm/s, first row to keep: like 25 10 1.",
    ),
    "line": (("spacing_um",), "The distance from one spot to the next, in µm."),
}
_IDLE = {
    "spot": ("left", "type", "auto", "outliers"),
    "line": ("left", "auto", "outliers"),
    "transect": (),
}
_FAR_SHIFT = 5  # a far key goes as far as so many presses of the near one


class Average(AblationScreen, OneAnalyte, Zooming, Grouping):
    name = "average"
    about = "average the replicates of each sample"

    def items(self) -> list[views.Ablation]:
        return [ablation for replicates in self.results.samples.values() for ablation in replicates]

    @property
    def replicates(self) -> list[views.Ablation]:
        return self.results.samples[self.item.sample]

    @property
    def mode(self) -> str:
        return views.mode_of(self.replicates)

    def _to_decide(self) -> list[views.Ablation]:
        """The first replicate of each sample that has anything to average."""
        return [
            replicates[0]
            for replicates in self.results.samples.values()
            if views.has_something_to_average(replicates)
        ]

    def arrive(self) -> None:
        self.visit((self._to_decide() or self.items())[0])

    def chart(self) -> views.Chart:
        return views.average_chart(self.results, self.item.sample, self.analyte)

    def draw(self) -> Frame:
        sample, samples = self.item.sample, list(self.results.samples)
        place = f"{samples.index(sample) + 1} of {len(samples)}"
        hint = (
            "{left} and {right} shift a replicate"
            if self.mode == "transect"
            else "{exclude} switches a replicate out"
        )
        offer = self.grouping_offer()
        return Frame(
            f"{sample} · {self.mode} · {self.analyte}",
            hint + "; {accept} goes on, {accept_all} accepts all.",
            aside=(
                f"{place} · {views.spread_text(self.results, self.replicates)}",
                "faint",
            ),
            charts=[self.viewed(self.chart())],
            listing=views.replicates_listing(self.results, sample),
            lines=[(offer, "")] if offer else [],
            row=self.replicates.index(self.item),
            column=self.analytes().index(self.analyte) + 1,
            idle=_IDLE[self.mode],
        )

    @on("accept", "Accept this average and go on", "accept")
    def accept(self) -> None:
        order = {ablation: place for place, ablation in enumerate(self.items())}
        if later := [a for a in self._to_decide() if order[a] > order[self.item]]:
            self.visit(later[0])
        else:
            self.accept_all()

    @on("accept_all", "Accept all averages")
    def accept_all(self) -> None:
        edits.confirm(self.work, "average")
        self.app.go_on()

    @on("exclude", "Switch this replicate out of the average, or back in", "in/out")
    def switch(self) -> None:
        edits.leave_out(self.work, self.item)

    @on("mode", "Choose spot, transect or line of spots for this sample", "mode")
    def choose_mode(self) -> None:
        then = partial(edits.set_cell, self.work, self.item, "mode")
        self.app.ask(Picker(f"Mode of {self.item.sample}", MODES, then, self.mode))

    @on("mode_all", "Choose the mode of all samples")
    def choose_for_all(self) -> None:
        keys = [ablation.key for ablation in self.items() if ablation.role == "unknown"]
        self.app.ask(
            Picker(
                "Mode of all unknowns",
                MODES,
                lambda mode: self.work.change(keys, mode=mode),
                self.mode,
            )
        )

    @on("left right", "Shift this transect by a sweep; of spots, change the analyte", "shift")
    def shift(self, step: int) -> None:
        if self.mode == "transect":
            edits.shift(self.work, self.item, step)
        else:
            self.step_analyte(1 if step > 0 else -1)

    @on("far_left far_right", "Shift this transect by five sweeps")
    def stride(self, step: int) -> None:
        self.shift(_FAR_SHIFT * step)

    @on("type", "Type the beam size and speed for thinning, or the spacing of spots", "thin")
    def geometry(self) -> None:
        self._need("transect", "line")
        (fields, note), choice = GEOMETRY[self.mode], views.shared_choice(self.replicates)
        now = " ".join(f"{value:g}" for name in fields if (value := getattr(choice, name)))
        self.app.ask(
            Dialog(
                self.item.sample,
                partial(edits.set_geometry, self.work, self.item.sample, fields),
                now,
                note,
            )
        )

    @on("auto", "Align the transects by cross-correlation", "align")
    def align(self) -> None:
        self._need("transect")
        ways, sample = {"all analytes": "", f"{self.analyte} alone": self.analyte}, self.item.sample
        self.app.ask(
            Picker(
                "Align by",
                list(ways),
                lambda way: edits.suggest_shifts(self.work, sample, ways[way]),
            )
        )

    @on("outliers", "Keep or replace this transect's outliers", "outliers")
    def outliers(self) -> None:
        self._need("transect")
        ablation = self.item
        outliers = edits.outliers(self.work, ablation)
        if not outliers:
            self.app.say(f"{ablation.label} has no outliers.")
            return
        named = {f"{analyte} at {time:g} s": (analyte, time) for analyte, time in outliers}
        ticked = [name for name, outlier in named.items() if outliers[outlier]]
        self.app.ask(
            Checklist(
                f"Outliers of {ablation.label}",
                list(named),
                ticked,
                lambda names: edits.replace_outliers(
                    self.work, ablation, [named[n] for n in names]
                ),
                "Those ticked are replaced by missing values.",
            )
        )

    @on("inspect", "Show this replicate's trace", "trace")
    def trace(self) -> None:
        self.show_trace(self.item)

    def _need(self, *modes: str) -> None:
        if self.mode not in modes:
            raise AblatioError(
                f"this is for a {' or a '.join(modes)}",
                f"{self.app.press_of('mode')} changes the mode.",
            )
