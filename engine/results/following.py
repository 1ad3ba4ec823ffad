"""Results that follow from the last ones, where only one sample's window has moved.

A cursor key must not sort and group thousands of ablations again. Only what no window of a sample
can change is taken over, so the results stay a pure function of the session and the project.
"""

from itertools import compress
from operator import is_not

from msgspec.structs import replace

from engine.ablations.ablation import Ablation
from engine.ablations.order import Order
from engine.project.decisions import Choice, Choices, Project
from engine.results.planner import Planner
from engine.results.results import Results

_UNCHANGED = (
    *("layout", "suited", "internal_standards", "denominators"),
    *("standards", "standard_rows", "rows_of_materials"),
)


def following(before: Results, project: Project) -> Results | None:
    """None if anything else has changed."""
    moved = _moved(before, project)
    if moved is None:
        return None
    old, new = moved
    if before.session.dated and _passes_a_neighbour(before.order, old, new):
        return None
    after = Results(before.session, project, before.memo)
    # A cached property that is given its value is never worked out.
    vars(after).update({name: getattr(before, name) for name in _UNCHANGED})
    after.order = _with_one_replaced(before.order, old, new)
    after.unknowns_and_checks = _swapped(before.unknowns_and_checks, old, new)
    after.samples = before.samples | {new.sample: _swapped(before.samples[new.sample], old, new)}
    after.calibrations = dict(before.calibrations)
    after.digest = before.digest - old.digest + new.digest
    after.undecided = before.undecided.copy()
    after.undecided[new.role] += int(old.is_decided) - int(new.is_decided)
    return after


def _moved(before: Results, project: Project) -> tuple[Ablation, Ablation] | None:
    """The one ablation whose windows differ, as it was and as it is."""
    earlier, analyses = before.project.analyses, project.analyses
    # A monitor ties the standards' correction to the samples.
    if replace(project, analyses=earlier) != before.project or project.options.monitor:
        return None
    names = list(compress(analyses, map(is_not, analyses.values(), map(earlier.get, analyses))))
    if len(names) != 1 or len(analyses) != len(earlier) + (names[0] not in earlier):
        return None
    name = names[0]
    was, now = earlier.get(name, Choices()), analyses[name]
    numbers = was.ablations.keys() | now.ablations.keys()
    changed = [n for n in numbers if was.ablations.get(n) != now.ablations.get(n)]
    if len(changed) != 1 or was.complete != now.complete:
        return None
    number = changed[0]
    if _without_windows(was, number) != _without_windows(now, number):
        return None
    planner = before.memo("", Planner, before.memo, before.layout, before.suited)
    # A window set by hand can also make an ablation, or take one away.
    if (name, number) not in before.order.position or not planner.keeps_count(name, was, now):
        return None
    old = before.ablation((name, number))
    if old.role == "standard":
        return None
    return old, planner.ablation(name, number, now, old.choice.mode)


def _without_windows(choices: Choices, number: int) -> Choice:
    choice = choices.ablations.get(number, Choice())
    return replace(choice, blank=None, signal=None, exclude=None, accepted=None)


def _passes_a_neighbour(order: Order, old: Ablation, new: Ablation) -> bool:
    place, (early, late) = order.position[old.key], sorted((old.time, new.time))
    around = order.ablations[max(place - 1, 0) : place + 2]
    return any(early <= other.time <= late for other in around if other is not old)


def _with_one_replaced(order: Order, old: Ablation, new: Ablation) -> Order:
    ablations = order.ablations.copy()
    ablations[order.position[old.key]] = new
    replaced = Order(ablations, order.axis, order.given)
    vars(replaced)["position"] = order.position
    return replaced


def _swapped(ablations: list[Ablation], old: Ablation, new: Ablation) -> list[Ablation]:
    swapped = ablations.copy()
    swapped[swapped.index(old)] = new
    return swapped
