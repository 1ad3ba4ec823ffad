"""Group replicates by their names, with the groups in view while the pattern is typed."""

from textual.strip import Strip

from engine import AblatioError, Workspace, views
from tui import look
from tui.dialogs import Dialog
from tui.screens.base import Screen, on

_PLAINEST = "*_#"  # to start from, where the names suggest nothing
_SCROLLS = {"up": -1, "down": 1, "pageup": -8, "pagedown": 8}


class PatternDialog(Dialog):
    keys = "enter group them · type another pattern · up/down scroll · escape cancel"

    def __init__(self, work: Workspace) -> None:
        results = work.results
        pattern = results.options.replicates or views.proposed_pattern(results) or _PLAINEST
        note = f"{views.PATTERN_HELP} Empty groups none."
        super().__init__("Replicates", lambda text: work.set(replicates=text), pattern, note)
        self._results, self._top = results, 0

    def press(self, key: str) -> None:
        if key in _SCROLLS:
            self._top = max(self._top + _SCROLLS[key], 0)
        else:
            super().press(key)

    def rows(self, width: int, height: int) -> list[Strip]:
        rows, pattern = super().rows(width, height), self.text.strip()
        try:
            groups = views.replicate_groups(self._results, pattern)
            summary = views.groups_text(self._results, pattern)
        except AblatioError:
            groups, summary = {}, "No * yet"
        room = max(height - len(rows) - 1, 1)
        self._top = max(min(self._top, len(groups) - room), 0)
        shown = list(groups.items())[self._top : self._top + room]
        if below := len(groups) - self._top - len(shown):
            summary += f" · {below} more below"
        rows.append(look.line([(f" {summary}", "strong")], width))
        longest = max(map(len, groups), default=0)
        for sample, names in shown:
            members = ", ".join(name.replace(sample, "…", 1) for name in names)
            rows.append(look.line([(f"   {sample:{longest}}  ", ""), (members, "faint")], width))
        return rows + [look.line([], width)] * (room - len(shown))


class Grouping(Screen):
    def grouping_offer(self) -> str:
        """Empty unless the names suggest replicates and no pattern is in use."""
        results = self.results
        if results.options.replicates or not (pattern := views.proposed_pattern(results)):
            return ""
        key, groups = self.app.press_of("replicates"), views.groups_text(results, pattern)
        return f"The names suggest replicates, {groups}: {key} shows them."

    @on("replicates", "Group replicates by their names")
    def group(self) -> None:
        self.app.ask(PatternDialog(self.work))
