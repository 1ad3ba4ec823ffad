"""U–Pb ages: concordia, ranked and density plots in which a spot is selected, and their lists."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from engine import AblatioError, edits, views
from tui.dialogs import Picker
from tui.jobs import Progress
from tui.screens.base import AblationScreen, Frame, on, within

Made = TypeVar("Made")
LISTS = ("spots", "means")
FAR = 10  # spots
WIDE = 140  # columns, from which the ranked ages fit beside a concordia


class Ages(AblationScreen):
    name = "ages"
    about = "U–Pb ages: concordia, weighted means and density"
    always_offered = False
    slow = True

    @property
    def in_sight(self) -> bool:
        return bool(self.app.work) and views.has_ages(self.results)

    def prepare(self, progress: Progress) -> None:
        if self.in_sight:
            super().prepare(progress)
            self._groups()

    def _once(self, name: Hashable, make: Callable[[], Made]) -> Made:
        """Made once for these results."""
        pieces: dict[Hashable, Any] = self.cached(dict)
        if name not in pieces:
            pieces[name] = make()
        made: Made = pieces[name]
        return made

    def _groups(self) -> dict[str, views.AgeGroup]:
        return self._once("groups", lambda: views.age_groups(self.results))

    @property
    def group(self) -> views.AgeGroup:
        if not (groups := self._groups()):
            raise AblatioError("this session has no ages")
        return groups[self.among("ages_of", list(groups))]

    def _kinds(self) -> list[str]:
        every = next(iter(self._groups().values()), None) or self.group
        return self._once("kinds", lambda: [*views.age_pictures(every), *LISTS])

    @property
    def kind(self) -> str:
        return self.among("ages_view", self._kinds())

    def _means(self) -> views.Listing:
        return self._once("means", lambda: views.mean_ages_listing(self._groups()))

    def items(self) -> Sequence[views.Ablation]:
        return self.group.spots if self._groups() else ()

    def _picture(self, kind: str) -> views.AgePicture:
        group = self.group
        return self._once((group, kind), lambda: views.age_picture(group, kind))

    def _chart(self, kind: str, rows: range) -> views.Chart:
        picture, spots = self._picture(kind), self.group.spots[rows.start : rows.stop]
        basis = picture, rows
        chart = self._once(basis, lambda: replace(picture.chart(spots), data=basis))
        return picture.selecting(chart, self.item)

    def _framed(self) -> range:
        """The rows of the spots that the plot is fitted to."""
        count = len(self.items())
        start = self.number("ages_start", count)
        return range(start, start + (self.number("ages_count", count - start + 1) or count))

    def draw(self) -> Frame:
        if not self._groups():
            text = "Ages need Pb206, U238 and a known zircon among the analyses."
            return Frame("No U–Pb ages", "{back} goes back.", lines=[(text, "")])
        if self.kind == "means":
            return self._means_frame()
        group, spot, kind = self.group, self.item, self.kind
        hint = "{accept} opens the selected spot's trace; {back} returns from there."
        if not group.mean and spot.sample not in self._groups():
            hint = (
                "{accept} opens its trace. For a mean, group spots: {project}, then {replicates}."
            )
        elif not group.mean:
            hint = "{next_analyte} steps through the samples; {accept} opens this spot's trace."
        frame = Frame(
            f"{group.name}: ages in Ma",
            hint,
            aside=(f"spot {self.row + 1} of {len(group.spots)}", "faint"),
            lines=[
                (self._once((group, "mean"), lambda: views.mean_age_text(group)), ""),
                (
                    views.spot_flags_text(group, spot),
                    "warn" if group.ages[spot].flags else "strong",
                ),
                (views.spot_ages_text(group, spot), "strong"),
            ],
            line_count=3,
        )
        meaning = views.spot_flags_meaning(group, spot)
        if kind == "spots":
            listing = self._once((group, kind), lambda: views.spot_ages_listing(group))
            lines = [*frame.lines, (meaning, "warn")]
            return replace(frame, listing=listing, row=self.row, lines=lines, line_count=len(lines))
        every = range(len(group.spots))
        charts = [self._chart(kind, self._framed())]
        if self.app.size.width >= WIDE and charts[0].labels:
            charts.append(self._chart("ranked", every))
        title = charts[0].title + ("" if self._framed() == every else " · zoomed")
        # What a flag means takes the caption's row, so that the plot holds still.
        caption = (charts[0].caption, "faint")
        lines = [*frame.lines, (meaning, "warn") if meaning else caption]
        return replace(frame, title=title, charts=charts, lines=lines, line_count=len(lines))

    def _means_frame(self) -> Frame:
        listing = self._means()
        text = "The total error adds what the spots share. Common lead is not corrected."
        if not listing.items:
            text = "No sample has several spots. Group them as replicates in step 1."
        return Frame(
            "Weighted mean ages",
            "{accept} shows this sample's ranked ages.",
            listing=listing,
            row=self._mean_row(),
            lines=[(text, "faint")],
        )

    def _mean_row(self) -> int:
        names = self._means().items
        return names.index(self.group.name) if self.group.name in names else 0

    @property
    def row(self) -> int:
        return self._mean_row() if self.kind == "means" else super().row

    def select(self, row: int) -> None:
        if self.kind == "means":
            if names := self._means().items:
                self._show_group(names[within(row, len(names))])
            return
        spots = self.group.spots
        self.stay_at(spots[within(row, len(spots))])
        if self.row not in self._framed():
            self._frame(len(self._framed()))

    def _show_group(self, name: str) -> None:
        self.work.look(ages_of=name)
        self.unzoom()

    def _frame(self, count: int) -> None:
        """Fit the plot to so many spots, those next in age to the selected one."""
        count = min(max(count, 1), len(self.items()))
        start = within(self.row - count // 2, len(self.items()) - count + 1)
        self.work.look(ages_start=str(start), ages_count=str(count))

    @on("left right", "Select the spot to the left or right", "spot")
    def step_spot(self, step: int) -> None:
        self.select(self.row + (-step if self.kind == "tera-wasserburg" else step))

    @on("far_left far_right", "Select a spot ten further on")
    def step_far(self, step: int) -> None:
        self.step_spot(FAR * step)

    @on("view", "Show the next of the plots and lists", "view")
    def next_view(self, step: int = 1) -> None:
        self.turn("ages_view", self._kinds(), step)

    @on("previous_view", "Show the plot or list before")
    def previous_view(self) -> None:
        self.next_view(-1)

    @on("previous_analyte next_analyte", "Show the previous or next sample", "sample")
    def step_group(self, step: int) -> None:
        names = list(self._groups())
        self._show_group(names[(names.index(self.group.name) + step) % len(names)])

    @on("analytes", "Choose the sample")
    def choose_group(self) -> None:
        options = [
            (name, views.counted(len(g.spots), "spot")) for name, g in self._groups().items()
        ]
        self.app.ask(Picker("Ages of", options, self._show_group, self.group.name))

    @on("accept", "Show this spot's trace, or this sample's ranked ages", "trace")
    def trace(self) -> None:
        if self.kind == "means":
            self.select(self.row)
            self.work.look(ages_view="ranked")
        else:
            self.show_trace(self.item)

    @on("leave_out", "Leave this spot out, or take it back in", "leave out")
    def leave_out(self) -> None:
        if self.kind == "means":
            raise AblatioError("no spot is selected here", "Choose one in a plot.")
        spot = self.item
        self.stay_at(spot)
        edits.leave_out(self.work, spot)

    @on("zoom_out zoom_in", "Zoom out, or in on the selected spot", "zoom")
    def zoom(self, step: int) -> None:
        if self.kind in LISTS:
            raise AblatioError("a list cannot be zoomed")
        count = len(self._framed())
        self._frame((count + 1) // 2 if step > 0 else count * 2)

    @on("whole", "Show the whole plot")
    def unzoom(self) -> None:
        self.work.look(ages_start="", ages_count="")
