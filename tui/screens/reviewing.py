"""Working through the queue on a trace: the offered windows, accepting, and what opens next."""

from engine import edits, views
from tui.screens.base import AblationScreen, after, on


def _is_open(ablation: views.Ablation) -> bool:
    return not ablation.is_decided


class Reviewing(AblationScreen):
    """The view holds `place`, such as "12 of 31", while the user is at a spot of the queue.

    It is settled on arrival, as mending a spot takes it out of the queue before it is accepted.
    """

    def arrive(self) -> None:
        if self.item.key != self.current(self.results.ablations).key:
            self.visit(next(filter(_is_open, self.items()), self.items()[0]))
        else:
            self._meet(self.item)

    def visit(self, ablation: views.Ablation) -> None:
        super().visit(ablation)
        self._meet(ablation)

    def _meet(self, ablation: views.Ablation) -> None:
        if not views.is_waiting(self.results, ablation):
            return
        done = self._decided()
        self.work.look(place=f"{done + 1} of {done + len(self._queue())}")
        if not edits.held_offers(self.work, ablation):
            edits.hold_offers(self.work, ablation)

    def _decided(self) -> int:
        return int(text) if (text := self.recall("decided")).isdecimal() else 0

    def _queue(self) -> list[views.Ablation]:
        """Someone who walks the steps keeps to this step's part of it."""
        waiting = views.waiting(self.results)
        if self.recall("queue") == "session":
            return waiting
        here = set(self.items())
        return [ablation for ablation in waiting if ablation in here]

    def with_offers(self, chart: views.Chart) -> views.Chart:
        ablation, work = self.item, self.work
        if not (offers := edits.held_offers(work, ablation)):
            return chart
        first = self.recall("suspects").split()
        values = self.kept(
            lambda: views.offer_values(edits.offered_results(work, ablation), ablation.key, first),
            work.session,
            ablation.key,
            edits.offered_projects(work, ablation),
            first,
        )
        return views.with_offers(chart, ablation, offers, values)

    @on("accept", "Accept these windows and go on: in the queue, to the next worst", "accept")
    def accept(self) -> None:
        self.stay_at(self.item)
        self.work.accept(self.item.key)
        if self.recall("place"):
            self._next_in_queue()
        else:
            self._next_open()

    @on("previous_offer next_offer", "Show the windows on offer, and step through them", "window")
    def step_offer(self, step: int) -> None:
        if edits.held_offers(self.work, self.item):
            edits.step_offer(self.work, self.item, step)
        elif not edits.hold_offers(self.work, self.item):
            self.app.say("There is no other window to offer.", "warn")

    @on("leave_out", "Leave this ablation out, and in the queue go on; or take it back in")
    def leave_out(self) -> None:
        label = self.item.label
        edits.leave_out(self.work, self.item)
        if self.recall("place") and self.item.choice.left_out:
            self._next_in_queue(f"{label} is left out. ")

    @on("accept_all", "Accept all that are not in doubt", "all")
    def accept_all(self) -> None:
        self.accept_clean(self.items())
        if not _is_open(self.item):
            if queue := self._queue():
                self._open(queue[0])
            else:
                self._next_open()

    def _open(self, ablation: views.Ablation) -> None:
        if self.recall("queue") == "session":
            self.app.everywhere.show_trace(ablation)
        else:
            self.visit(ablation)

    def _next_in_queue(self, news: str = "") -> None:
        done = self._decided() + 1
        if queue := self._queue():
            self.work.look(decided=str(done))
            self._open(queue[0])
            self.app.say(news)
            return
        self.work.look(decided="", place="")
        if self.recall("queue") == "session":
            export = self.app.press_of("export")
            self.app.say(f"{news}The queue is done: {done} decided. {export} exports.")
        else:
            self.app.say(f"{news}The queue of this step is done: {done} decided.")
            self._next_open()

    def _next_open(self) -> None:
        if following := next(filter(_is_open, after(self.items(), self.item)), None):
            self.visit(following)
        elif not _is_open(self.item):
            self.app.go_on()
