"""What a worker does with one session: reduce it, or say how far its review is."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from msgspec.structs import asdict

from engine.ablations.recognition import fits, parsed
from engine.errors import counted, listed
from engine.exports import tables
from engine.exports.age_publication import publication_tables
from engine.exports.export import summary_tables, write_traces
from engine.exports.figures import save_figure
from engine.exports.map_folders import write_maps
from engine.exports.names import file_label, safe_names
from engine.project import store
from engine.project.decisions import Project, Zone
from engine.project.profiles import blank_project
from engine.results.results import Results
from engine.review import queue
from engine.review.specimen_notes import SPARE_ROWS
from engine.study import charts
from engine.study.ages import ratio_check_means
from engine.study.checks import CheckMean, check_means
from engine.study.discovery import Member
from engine.study.means import Mean, sample_means
from engine.study.pooling import Part, set_down
from engine.study.workers import Failure
from engine.views.steps import steps
from engine.workspace.edits.all_samples import settle_samples
from engine.workspace.loading import load_table
from engine.workspace.opening import open_session
from engine.workspace.workspace import Workspace

_FULL_TABLES = ("samples", "statistics")


@dataclass(frozen=True)
class State:
    """How far a session is."""

    text: str
    ablations: int = 0
    queued: int = 0
    problem: str = ""


@dataclass(frozen=True)
class Order:
    """What is wanted of every session."""

    settings: dict[str, Any]
    full: bool
    plot: tuple[str, ...] | None  # the figures' analytes: empty for the usual, None for no figures
    image: str
    out: Path
    scratch: Path


@dataclass(frozen=True)
class Reduced:
    state: State
    notes: list[str]
    warnings: list[str]
    parts: dict[str, Part]
    means: list[Mean]
    checks: list[CheckMean]
    samples: list[str]
    plotted: list[str]
    zones: tuple[Zone, ...]  # those that hold for all its samples


def open_member(member: Member, given: dict[str, Any], **more: Any) -> Workspace:
    """A study's pattern for a material need not fit an analysis in each of its sessions."""
    settings = member.settings(given) | more
    if not (patterns := settings.pop("materials", ())):
        return open_session(member.path, **settings)
    for_all, specimens = settings.pop("all_samples", ""), settings.pop("specimens", "")
    work = open_session(member.path, **settings)
    names = [site.name for site in work.results.layout.sites]
    if fitting := [entry for entry in patterns if any(fits(n, parsed(entry)[0]) for n in names)]:
        work.set(materials=list(dict.fromkeys([*work.project.options.materials, *fitting])))
    else:
        work.alerts.append("No pattern of --material fits an analysis.")
    if specimens and work.session.analyses:
        load_table(work, "specimens", Path(specimens).expanduser())
    if for_all and work.results.ablations:
        work.remarks.append(settle_samples(work, for_all))
    return work


def state_of(work: Workspace) -> State:
    results = work.results
    if problems := work.problems():
        return State("failed", len(results.ablations), problem=" ".join(map(str, problems)))
    queued = len(queue.waiting(results))
    reviewed = [step for step in steps(results) if step.name in ("standards", "samples")]
    if not any(ablation.accepted for ablation in results.ablations):
        text = f"not reviewed, {queued} in the queue" if queued else "not reviewed"
    elif queued:
        text = f"{queued} in the queue"
    else:
        text = "done" if all(s.state != "open" for s in reviewed) else "begun, none in the queue"
    return State(text, len(results.ablations), queued)


def look_at(member: Member, settings: dict[str, Any]) -> State:
    return state_of(open_member(member, settings))


def reduce_member(member: Member, label: str, order: Order) -> Reduced | Failure:
    """`label` names its files. It takes no lock, so someone may have the session open."""
    work = open_member(member, order.settings)
    results, state = work.results, state_of(work)
    if state.problem:
        return Failure(state.problem)
    names = list(summary_tables(results))
    if order.full:
        names += _FULL_TABLES
        if publication_tables(results):
            names.append("u_pb")
    parts = {
        name: set_down(member.name, tables.TABLES[name](results), order.scratch / f"{label}.{name}")
        for name in names
    }
    folder = order.out / "sessions" / label
    folder.mkdir(parents=True)
    (folder / store.NAME).write_bytes(store.encode(work.snapshot(folder)))
    write_traces(results, folder)
    write_maps(results, folder / "maps", order.full)
    plotted = charts.chosen_analytes(order.plot or (), results.analytes, results.internal_standard)
    if order.plot is not None and plotted:
        _draw_transects(results, plotted, order.out / "figures" / "transects" / label, order.image)
    overridden = _overridden(work, member, order.settings)
    notes = work.notes()
    if order.settings.get("specimens"):  # its other rows belong to the other sessions
        notes = [note for note in notes if SPARE_ROWS not in note]
    return Reduced(
        state,
        [*overridden, *notes],
        [*overridden, *work.alerts, *work.unread(), *_uncalibrated(results)],
        parts,
        sample_means(results, member.name),
        [*check_means(results, member.name), *ratio_check_means(results, member.name)],
        list(results.samples),
        plotted,
        results.project.zones,
    )


def _uncalibrated(results: Results) -> list[str]:
    if results.standards:
        return []
    return ["It has no standards, so its values are signals, and no concentrations."]


def _draw_transects(results: Results, analytes: list[str], folder: Path, image: str) -> None:
    transects = [a for a in results.ablations if charts.is_transect(results, a)]
    names = safe_names(file_label(ablation.label) for ablation in transects)
    for ablation, name in zip(transects, names, strict=True):
        if drawn := charts.transect_charts(results, ablation, analytes):
            save_figure(drawn, folder / f"{name}.{image}", results.analytes)


def _decisions(project: Project) -> dict[str, object]:
    options = asdict(project.options) | asdict(project.isotope_ratios)
    return options | {"filters": [rule.keep for rule in project.filters], "zones": project.zones}


def _overridden(work: Workspace, member: Member, settings: dict[str, Any]) -> list[str]:
    """A flag goes before a saved setting, as in `reduce`. In a study that is easily missed."""
    if not (member.has_project and settings) or settings.get("fresh"):
        return []
    saved, now = _decisions(store.load(work.project_file)[0]), _decisions(work.project)
    defaults = _decisions(blank_project())
    if names := [name for name in saved if saved[name] not in (defaults[name], now[name])]:
        what = f"{counted(len(names), 'saved setting')} ({listed(names, 8)})"
        return [f"The flags replace {what} in these tables. Its project is unchanged."]
    return []
