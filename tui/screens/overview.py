"""All ablations at a glance, and the queue of those that need a human."""

from collections.abc import Sequence

from engine import views
from tui.jobs import Progress
from tui.screens.base import Frame, ListScreen, on


class Overview(ListScreen):
    name = "overview"
    about = "all ablations, the most doubtful first"
    slow = True

    def prepare(self, progress: Progress) -> None:
        for done, ablation in enumerate(self.results.ablations):
            progress(done, len(self.results.ablations))
            views.reasons(self.results, ablation)

    def _listed(self) -> tuple[views.Listing, int]:
        def make() -> tuple[views.Listing, int]:
            listing = views.overview_listing(self.results)
            doubtful = sum(
                not a.accepted and bool(views.reasons(self.results, a)) for a in listing.items
            )
            return listing, doubtful

        return self.cached(make)

    def items(self) -> Sequence[views.Ablation]:
        return self._listed()[0].items

    def draw(self) -> Frame:
        (listing, doubtful), waiting = self._listed(), sum(not a.accepted for a in self.items())
        doubts = "; ".join(views.reasons(self.results, self.item)) or "nothing looks doubtful"
        return Frame(
            f"{views.counted(len(listing.items), 'ablation')} · {doubtful} in doubt ·"
            f" {len(listing.items) - waiting} accepted",
            (
                "{doubtful} goes to the next doubtful one; {accept_all} accepts the rest."
                if waiting
                else "All are accepted; {export} exports."
            ),
            aside=("worst first", "faint"),
            listing=listing,
            row=self.row,
            lines=[(f"{self.item.label}: {doubts}", "")],
        )

    @on("accept", "Show this ablation's trace", "trace")
    def trace(self) -> None:
        self.show_trace(self.item)

    @on("accept_all", "Accept all that are not in doubt", "accept the rest")
    def accept_all(self) -> None:
        self.accept_clean(self.items())

    @on("take_back", "Take acceptance back")
    def take_back(self) -> None:
        self.work.accept(self.item.key, accepted=False)
