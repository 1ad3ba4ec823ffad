"""All ablations at a glance, and the queue of those that need a human."""

from collections.abc import Sequence
from functools import partial

from engine import AblatioError, edits, views
from tui.dialogs import Checklist, Dialog, Picker
from tui.jobs import Job, Progress
from tui.screens.base import Frame, ListScreen, on

TOLERANCES = (1, 2, 3, 5, 7.5, 10, 15, 20, 30, 50, 100)  # percent; each about half more


class Overview(ListScreen):
    name = "overview"
    about = "all ablations, the most doubtful first"
    slow = True

    def prepare(self, progress: Progress) -> None:
        for done, ablation in enumerate(self.results.ablations):
            progress(done, len(self.results.ablations))
            views.reasons(self.results, ablation)
        self._glance()

    def _glance(self) -> views.Glance:
        return self.cached(lambda: views.glance(self.results))

    def items(self) -> Sequence[views.Ablation]:
        return self._glance().listing.items

    def draw(self) -> Frame:
        glance, count = self._glance(), len(self.items())
        hint = "{doubtful} goes to the next doubtful one; {accept_all} accepts the rest."
        if glance.suggests_window:
            hint = "{doubtful} goes to the next doubtful one; {fill} decides for all samples."
        if not glance.waiting:
            hint = "{accept_all} accepts all"
            hint += "; {fill} decides for all samples." if glance.suggests_window else "."
        return Frame(
            f"{views.counted(count, 'ablation')} · {glance.waiting} in doubt ·"
            f" {glance.accepted} accepted",
            hint if glance.accepted < count else "All are accepted; {export} exports.",
            aside=(views.tolerance_text(self.results), "faint"),
            listing=glance.listing,
            row=self.row,
            lines=[
                (views.whole_story(self.results, self.item), "strong"),
                *((f"• {words}", "") for words in glance.traits),
            ],
        )

    @on("accept", "Show this ablation's trace", "trace")
    def trace(self) -> None:
        self.show_trace(self.item)

    @on("accept_all", "Accept all that are not in doubt", "accept the rest")
    def accept_all(self) -> None:
        self.accept_clean(self.items())
        self.app.go(self.name)

    @on("take_back", "Take acceptance back")
    def take_back(self) -> None:
        self.work.accept(self.item.key, accepted=False)
        self.app.go(self.name)

    @on("fill", "Give all open samples one kind of window, or accept them", "all samples")
    def settle(self) -> None:
        def choose(way: str) -> None:
            recount = partial(self._recount, self._glance().waiting)
            self.app.start(Job("Working", lambda _: edits.settle_samples(self.work, way), recount))

        def ask(ways: list[tuple[str, str]]) -> None:
            if not ways:
                raise AblatioError("no sample is left to decide together")
            note = " ".join(self._glance().traits[:1])
            self.app.ask(Picker("For all samples not yet set or accepted", ways, choose, note=note))

        results = self.results
        self.app.start(Job("Working", lambda _: views.ways_for_all(results), ask))

    @on("analytes", "Name the analytes that matter; the others queue nothing", "what matters")
    def choose_analytes(self) -> None:
        self.app.ask(
            Checklist(
                "Analytes that matter",
                self.results.analytes,
                views.analytes_that_matter(self.results),
                lambda names: self._set(matters=names),
                "Only these put an ablation in the queue. With none ticked, all do.",
            )
        )

    @on("type", "Type the tolerance: the change that is worth a look", "tolerance")
    def type_tolerance(self) -> None:
        self.app.ask(
            Dialog(
                "Tolerance, in percent",
                lambda text: self._set(tolerance=text.removesuffix("%")),
                f"{self.work.project.review.tolerance:g}",
                "An ablation is in doubt if another window would change a value by more.",
            )
        )

    @on("left right", "Lower or raise the tolerance", "less/more")
    def step_tolerance(self, step: int) -> None:
        now = self.work.project.review.tolerance
        if step > 0:
            self._set(tolerance=min((t for t in TOLERANCES if t > now), default=now))
        else:
            self._set(tolerance=max((t for t in TOLERANCES if t < now), default=now))

    def _set(self, **settings: object) -> None:
        before = self._glance().waiting
        self.work.set(**settings)
        self._recount(before)

    def _recount(self, before: int, done: str = "") -> None:
        def say() -> None:
            self.app.say(f"{done} In doubt: {before} before, {self._glance().waiting} now.".strip())

        self.app.go(self.name, then=say)
