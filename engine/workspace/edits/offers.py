"""Step through the windows that are offered for an ablation, and foresee what each gives."""

import msgspec
from msgspec.structs import replace

from engine.ablations.ablation import Ablation
from engine.project.choices import own_choice, with_choices
from engine.project.decisions import Choice, Key, Project
from engine.results.results import Results
from engine.review.offers import Offer, offers
from engine.workspace.workspace import Workspace


class _Held(msgspec.Struct, frozen=True):
    """Offers follow from the present window, so the view holds them while the user steps."""

    key: Key
    offers: tuple[Offer, ...]
    automatic: bool  # whether the first is the picker's own, and not set by hand


def _held(work: Workspace, ablation: Ablation) -> _Held:
    none = _Held(ablation.key, (), False)
    try:
        held = msgspec.json.decode(work.view.get("offers", ""), type=_Held)
    except (msgspec.DecodeError, RecursionError):
        return none
    return held if held.key == ablation.key else none


def held_offers(work: Workspace, ablation: Ablation) -> tuple[Offer, ...]:
    return _held(work, ablation).offers


def hold_offers(work: Workspace, ablation: Ablation) -> bool:
    """Keep this ablation's offers in view. False if there is nothing to choose among."""
    choice, offered = ablation.choice, tuple(offers(work.results, ablation))
    automatic = ablation.as_picked and choice.signal is None and choice.exclude is None
    if len(offered) < 2:
        return False
    work.look(offers=msgspec.json.encode(_Held(ablation.key, offered, automatic)).decode())
    return True


def step_offer(work: Workspace, ablation: Ablation, step: int) -> None:
    """Take the next offer, or the one before. Steps in a row are undone as one."""
    held = _held(work, ablation)
    in_use = [n for n, offer in enumerate(held.offers) if offer.is_in_use(ablation)]
    number = (in_use[0] + step) % len(held.offers) if in_use else 0
    changed = {ablation.key: _taking(work.project, held, number)}
    work.choose(changed, "take another window", (ablation.key, "offer"))


def _taking(project: Project, held: _Held, number: int) -> Choice:
    choice, windows = own_choice(project, held.key), held.offers[number].windows
    if number == 0 and held.automatic:
        return replace(choice, signal=None, exclude=None, accepted=None)
    return replace(choice, signal=windows.signal, exclude=windows.exclude, accepted=None)


def offered_projects(work: Workspace, ablation: Ablation) -> list[Project]:
    """The project as each offer would leave it. Moving the signal's edges changes none of them."""
    held, project = _held(work, ablation), work.project
    return [
        with_choices(project, {ablation.key: _taking(project, held, number)})
        for number in range(len(held.offers))
    ]


def offered_results(work: Workspace, ablation: Ablation) -> list[Results]:
    return [work.preview(project) for project in offered_projects(work, ablation)]
