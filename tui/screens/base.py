"""What a screen is: a `draw` that describes it, and methods that keys run."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol, TypeVar

from engine import AblatioError, Workspace, views
from tui.host import Host
from tui.jobs import Progress
from tui.look import Piece

Made = TypeVar("Made")
Method = TypeVar("Method", bound=Callable[..., None])
_ROWS_AROUND_LIST = 8  # the bars, titles and notes, which a page of rows does not include


@dataclass(frozen=True)
class Frame:
    """Everything on a screen between the steps and the keys."""

    title: str
    hint: str  # what to do next; {accept} and the like stand for keys
    aside: Piece = ("", "")
    charts: Sequence[views.Chart] = ()
    picture: views.Picture | None = None  # of a map
    listing: views.Listing | None = None
    row: int | None = None
    column: int | None = None
    lines: Sequence[Piece] = ()  # below the plot and the listing; they wrap
    line_count: int = 0  # if given, the lines take exactly so many rows, and the plot holds still
    readout: Sequence[tuple[str, str, str]] = ()
    legend: str = ""  # what the readout's figures are
    idle: Collection[str] = ()  # keys that have no use in this state, and so leave the footer


@dataclass(frozen=True)
class Action:
    keys: tuple[str, ...]  # names in the table of keys; of two, the first runs with -1
    text: str
    footer: str
    run: Callable[..., None]

    def __call__(self, screen: "Screen", key: str = "") -> None:
        if len(self.keys) == 2:
            self.run(screen, -1 if key == self.keys[0] else 1)
        else:
            self.run(screen)


def on(keys: str, text: str, footer: str = "") -> Callable[[Method], Method]:
    """Make a method an action: for a key, for a pair of opposite keys, or for the palette alone."""

    def mark(method: Method) -> Method:
        method.action = Action(tuple(keys.split()), text, footer, method)  # type: ignore[attr-defined]
        return method

    return mark


def actions_of(screen: "Screen | type[Screen]") -> list[Action]:
    """A screen's own come first, and override those that it inherits for the same key."""
    actions: dict[object, Action] = {}
    for base in (screen if isinstance(screen, type) else type(screen)).__mro__:
        for method in vars(base).values():
            if action := getattr(method, "action", None):
                actions.setdefault(action.keys or action.text, action)
    return list(actions.values())


class ScreenHost(Host, Protocol):
    """The host with its screens, which `tui.host` cannot name without importing this file."""

    page: "Screen"  # the one in view
    pages: dict[str, "Screen"]

    @property
    def everywhere(self) -> "Screen": ...


class Screen:
    """It keeps its state in the workspace's view, so that reopening and undo return to it."""

    name: ClassVar[str]  # also the name of the key that opens it
    about: ClassVar[str]
    needs_session: ClassVar[bool] = True
    always_offered: ClassVar[bool] = True  # by the palette, even where it is not `in_sight`
    slow: ClassVar[bool] = False  # `prepare` runs in a worker before it is first drawn

    def __init__(self, app: ScreenHost) -> None:
        self.app = app
        self._cache: tuple[object, Any] | None = None

    def draw(self) -> Frame:
        raise NotImplementedError

    @property
    def in_sight(self) -> bool:
        """Whether the open session has a use for it, so that help and palette list its keys."""
        return True

    @property
    def answers_its_key(self) -> bool:
        return self.always_offered or self.in_sight

    def actions_on_offer(self) -> list[Action]:
        """What help and palette list."""
        return actions_of(self)

    def begin(self) -> None:
        """Called on the first screen when a session is opened."""

    def arrive(self) -> None:
        """Called when the user comes to this screen."""

    def prepare(self, progress: Progress) -> None:
        """Do the slow part of drawing ahead; the results keep it."""
        for done, ablation in enumerate(self.results.ablations):
            progress(done, len(self.results.ablations))
            self.results[ablation]

    def select(self, row: int) -> None:
        """Go to a row of the listing."""

    @property
    def work(self) -> Workspace:
        if self.app.work is None:
            raise AblatioError("no session is open", "Open one first.")
        return self.app.work

    @property
    def results(self) -> views.Results:
        return self.work.results

    def cached(self, make: Callable[[], Made], *basis: object) -> Made:
        """The screen's one costly piece, made again when the results or its basis change."""
        return self.kept(make, self.results, *basis)

    def kept(self, make: Callable[[], Made], *basis: object) -> Made:
        """The same for a piece that outlasts some changes of the results."""
        if self._cache is None or self._cache[0] != basis:
            self._cache = basis, make()
        made: Made = self._cache[1]
        return made

    def recall(self, name: str, default: str = "") -> str:
        """What the view holds under a name."""
        return self.work.view.get(name, default)

    def among(self, name: str, options: Sequence[str]) -> str:
        """The option that the view holds under a name, or else the first."""
        return self.recall(name) if self.recall(name) in options else options[0]

    def turn(self, name: str, options: Sequence[str], step: int = 1) -> None:
        index = options.index(self.among(name, options)) + step
        self.work.look(**{name: options[index % len(options)]})

    def number(self, name: str, count: int) -> int:
        text = self.recall(name)
        return within(int(text) if text.isdecimal() else 0, count)

    def current(self, ablations: Sequence[views.Ablation]) -> views.Ablation:
        """The ablation that the user is at, if it is one of these."""
        number = self.recall("ablation")
        place = self.results.order.position.get(
            (self.recall("analysis"), int(number) if number.isdecimal() else 0)
        )
        here = None if place is None else self.results.ablations[place]
        return here if here and here in ablations else ablations[0]

    def stay_at(self, ablation: views.Ablation) -> None:
        self.work.look(analysis=ablation.analysis, ablation=str(ablation.number))

    def visit(self, ablation: views.Ablation) -> None:
        # Settled on arrival, so that the plot holds still while the doubts are being cleared.
        suspects = [] if self.name == "project" else views.analytes_at_stake(self.results, ablation)
        self.stay_at(ablation)
        forgotten = dict.fromkeys(("zoom", "edge", "offers", "place", "queue", "chosen_at"), "")
        self.work.look(suspects=" ".join(suspects), **forgotten)

    def accept_clean(self, ablations: Sequence[views.Ablation]) -> None:
        undecided = [a for a in ablations if not a.is_decided]
        clean = [a.key for a in undecided if not views.is_waiting(self.results, a)]
        self.work.accept(clean)
        left, key = len(undecided) - len(clean), self.app.press_of("doubtful")
        message = f"Accepted {len(clean)}."
        if left:
            message += f" {left} in doubt: {key} goes to the next."
        self.app.say(message)

    def show_trace(self, ablation: views.Ablation) -> None:
        self.visit(ablation)
        self.work.look(queue="session")  # not walking the steps, so the queue may cross them
        self.app.go("standards" if ablation.role == "standard" else "samples")


def within(index: int, count: int) -> int:
    return max(min(index, count - 1), 0)


def after(items: Sequence[Any], item: Any) -> Iterator[Any]:
    """All the others, from the next one round to the one before."""
    index = items.index(item) if item in items else -1
    yield from items[index + 1 :]
    yield from items[: max(index, 0)]


class ListScreen(Screen):
    """A screen with rows to move through."""

    def items(self) -> Sequence[Any]:
        raise NotImplementedError

    @property
    def row(self) -> int:
        return self.number(f"{self.name}_row", len(self.items()))

    @property
    def item(self) -> Any:
        if not self.items():
            raise AblatioError("the list is empty")
        return self.items()[self.row]

    def select(self, row: int) -> None:
        self.work.look(**{f"{self.name}_row": str(within(row, len(self.items())))})

    @on("up down", "Go to the previous or next row")
    def step_row(self, step: int) -> None:
        self.select(self.row + step)

    @on("page_up page_down", "Go a page up or down")
    def step_page(self, step: int) -> None:
        self.select(self.row + step * max(self.app.size.height - _ROWS_AROUND_LIST, 1))

    @on("first last", "Go to the first or last row")
    def step_end(self, step: int) -> None:
        self.select(step * len(self.items()))


class LooseList(ListScreen):
    """A list that needs no session, and so keeps its place itself."""

    _row = 0

    @property
    def row(self) -> int:
        return within(self._row, len(self.items()))

    def select(self, row: int) -> None:
        self._row = within(row, len(self.items()))


class AblationScreen(ListScreen):
    """Its rows are ablations, and the user stays at the same one from screen to screen."""

    @property
    def row(self) -> int:
        items = self.items()
        return items.index(self.current(items)) if items else 0

    @property
    def item(self) -> Any:
        return self.current(self.items()) if self.items() else super().item

    def select(self, row: int) -> None:
        if items := self.items():
            self.visit(items[within(row, len(items))])
