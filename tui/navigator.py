"""Which session is open and which screen is in view: the `Host` that screens know."""

from collections.abc import Callable, Mapping
from pathlib import Path

from engine import AblatioError, Workspace, edits, open_session, views
from tui.dialogs import Picker
from tui.flags import Flags
from tui.jobs import Job, Progress
from tui.keys import Key
from tui.live import Live
from tui.screens import SCREENS
from tui.screens.base import Screen
from tui.screens.everywhere import Everywhere
from tui.screens.study import Study
from tui.shell import Shell

_TRAIL_LENGTH = 20  # screens to go back through; more than anyone retraces


class Navigator(Shell):
    def __init__(self, out: Path | None, export: str, keys: Mapping[str, Key], live: bool) -> None:
        super().__init__()
        self.out, self.export, self.keys = out, export, keys
        self.pages = {kind.name: kind(self) for kind in SCREENS}
        self.page: Screen = self.pages["start"]
        self.everywhere = Everywhere(self)
        self.trail: list[str] = []  # the screens that led here
        self.live: Live | None = None
        self._starts_live = live

    def press_of(self, name: str) -> str:
        return self.keys[name].presses[0] if name in self.keys else ""

    def open(
        self,
        path: Path,
        flags: Flags,
        is_study: bool | None = None,
        failed: Callable[[Exception], object] | None = None,
    ) -> None:
        def read(progress: Progress) -> Workspace | Study:
            may_be_study = is_study is None and not self._starts_live
            if is_study or (may_be_study and edits.is_study(path, flags)):
                return Study(self, path, flags, progress)
            return open_session(path, autosave=True, progress=progress, **flags)

        if self.pages.pop("study", None):
            self.page, self.trail = self.pages["start"], []
        self.load(f"Reading {path.resolve().name}", read, failed)

    def load(
        self,
        label: str,
        read: Callable[[Progress], Workspace | Study],
        failed: Callable[[Exception], object] | None = None,
    ) -> None:
        def opened(work: Workspace | Study) -> None:
            if isinstance(work, Study):
                self.page = self.pages["study"] = work
                self.trail, self.out = [], None
                return
            self.work, self.trail = work, []
            self.page = self.pages["project"]
            self.attempt(self.page.begin)
            first = "maps" if views.has_rasters(work.project) else "project"
            wanted = "project" if work.problems() else work.view.get("screen", first)
            self.attempt(
                lambda: self.go(wanted if wanted in self.pages else "project", arrive=False)
            )
            if self._starts_live:
                self._starts_live = False
                self.toggle_live(work)
            if alerts := work.alerts:
                self.say(" ".join(alerts), "warn")
            elif "study" in self.pages:
                self.say(f"{self.press_of('start')} returns to the study.")

        self.close_session()
        self.start(Job(label, read, opened, failed))

    def close_session(self) -> None:
        if self.live:
            self._patience.on_own_thread(self.live.stop)
            self.live = None
        if self.work:
            self.work.close()
            self.work, self.page, self.out = (
                None,
                self.pages.get("study", self.pages["start"]),
                None,
            )
            self.trail = []

    def go(self, name: str, arrive: bool = True, then: Callable[[], None] | None = None) -> None:
        page, study = self.pages[name], self.pages.get("study")
        if self.work and isinstance(study, Study) and name in ("start", "study"):
            study.come_back()
            return

        def show(_: object = None) -> None:
            if page is not self.page:
                self.trail = [*self.trail[-_TRAIL_LENGTH:], self.page.name]
            self.page = page
            if arrive:
                page.arrive()
            if page.needs_session:
                page.work.look(screen=name)
            if then:
                then()

        if why := self._locked(page):
            raise AblatioError(f"{name.capitalize()} is locked, as {why}")
        if page.slow:
            self.start(Job("Working", page.prepare, show))
        else:
            show()

    def go_on(self) -> None:
        """To the next step that is not locked; after the last, to the export."""
        steps = views.steps(self.page.results)
        later = steps[[step.name for step in steps].index(self.page.name) + 1 :]
        self.go(next((step.name for step in later if step.state != "locked"), "export"))

    def go_back(self) -> None:
        if trail := [name for name in self.trail if name != "start" or not self.work]:
            self.trail = trail[:-1]
            self.go(trail[-1], arrive=False, then=lambda: setattr(self, "trail", trail[:-1]))

    @property
    def is_live(self) -> bool:
        return self.live is not None

    def toggle_live(self, work: Workspace) -> None:
        def toggle() -> None:
            if live := self.live:
                live.stop()
                self.live = None
                self.run_worker(live.poll(last=True))
            else:
                self.live = Live(self, work)

        self._patience.on_own_thread(toggle)

    def unless_unsaved(self, leave: Callable[[], object]) -> None:
        if self.work:
            self.work.flush()
        if (
            not self.work
            or not self.work.save_state.startswith("not saved")
            or not self.work.history.past
        ):
            leave()
            return
        ways = {
            "Save elsewhere": self.everywhere.save_elsewhere,
            "Leave, and lose the last changes": leave,
        }
        self.ask(
            Picker(f"The project is {self.work.save_state}", list(ways), lambda way: ways[way]())
        )

    def _locked(self, page: Screen) -> str:
        if not page.needs_session:
            return ""
        steps = {step.name: step for step in views.steps(page.results)}
        if page.name in steps:
            return steps[page.name].detail if steps[page.name].state == "locked" else ""
        usable = page.results.ablations or page.name in ("settings", "notes", "files")
        if page.name in ("maps", "export") and self.pages["maps"].in_sight:
            return ""
        if usable:
            return ""
        has_maps = views.has_rasters(page.work.project)
        return "the session has only maps" if has_maps else "no analyses were read"
