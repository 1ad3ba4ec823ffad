"""The two-stage correction over days and mounts: of the session, or of a plain table of ratios."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from engine import AblatioError, edits, views
from tui.dialogs import Browser, Dialog, Picker
from tui.screens.base import Frame, LooseList, on

NONE = "(none)"


class Monitor(LooseList):
    name = "monitor"
    about = "two-stage drift correction over days and mounts"
    needs_session = False
    _table: tuple[Path, views.TwoStage] | None = None

    @property
    def correction(self) -> views.TwoStage | None:
        if self._table:
            return self._table[1]
        return self.results.two_stage() if self.app.work else None

    def items(self) -> Sequence[str]:
        return views.monitor_listing(self.correction).items if self.correction else ()

    def draw(self) -> Frame:
        if not (correction := self.correction):
            text = (
                "A monitor is a material that was measured on every day and every mount. Its"
                " drift corrects each day, and its mean each mount. Give the mounts in step 1."
            )
            hint = "{mode} chooses the session's monitor; {table} takes a table of ratios."
            return Frame("Two-stage correction", hint, lines=[(text, "")])
        return Frame(
            f"Two-stage correction · {self._table[0].name if self._table else 'this session'}",
            "{accept} saves the corrected table."
            if self._table
            else "Results include this correction.",
            aside=(f"standards' mount: {correction.standards_mount}", "faint"),
            charts=views.monitor_charts(correction, self.item),
            listing=views.monitor_listing(correction),
            row=self.row,
            lines=[(f"! {warning}", "warn") for warning in correction.warnings],
        )

    @on("mode", "Choose the monitor of this session", "monitor")
    def choose(self) -> None:
        def then(name: str) -> None:
            self.work.set(monitor="" if name == NONE else name)
            self._table = None

        times = Counter(ablation.sample for ablation in self.results.ablations).most_common()
        options = [(name, views.counted(count, "ablation")) for name, count in times]
        self.app.ask(Picker("Monitor", [*options, NONE], then, self.results.options.monitor))

    @on("table", "Correct a plain table of ratios in two stages", "table")
    def load(self) -> None:
        self.app.ask(Browser("Table of ratios", Path.cwd(), self._ask_about))

    def _ask_about(self, path: Path) -> None:
        table = edits.read_ratio_table(path)

        def finish(monitor: str, mount: str) -> None:
            self._table = path, edits.correct_table(table, monitor, mount)

        def ask_mount(monitor: str) -> None:
            likely = edits.correct_table(table, monitor).standards_mount
            mounts = list(dict.fromkeys(table.mount))
            self.app.ask(
                Picker("The standards' mount", mounts, lambda m: finish(monitor, m), likely)
            )

        self.app.ask(Dialog("Monitor", ask_mount, Counter(table.name).most_common(1)[0][0]))

    @on("accept", "Save the corrected table of ratios", "save")
    def save(self) -> None:
        if not self._table:
            raise AblatioError("the session's corrected results go out with its export")
        self.app.say(f"Wrote {edits.write_corrected(self._table[1], self._table[0])}.")
