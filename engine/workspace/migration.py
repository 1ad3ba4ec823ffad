"""Bring a saved project up to today's format and finder, and say what that took."""

from pathlib import PurePosixPath

from msgspec.structs import replace

from engine.arrays import Span
from engine.errors import counted, listed
from engine.project.decisions import FORMAT, Project
from engine.results.corrections import corrections_since
from engine.results.results import Results
from engine.workspace.release.firings import firings_in
from engine.workspace.release.names import newly_known, with_roles_held
from engine.workspace.release.zircons import with_samples_held
from engine.workspace.same_firings import decided_traces, has_accepted, with_firings_held
from engine.workspace.workspace import Workspace

CARRIED_OVER = "Carried over from the saved project"


def carry_over(work: Workspace, saved: Project) -> None:
    """It is no step of undo, and writes nothing, so a read-only project gets it too."""

    def use(project: Project) -> None:
        work.show(Results(work.session, project, work.results.memo))

    notes: list[str] = []
    is_released = saved.format == 1
    holds_results = is_released and has_accepted(saved) and bool(work.session.analyses)
    if is_released and saved.filters:  # they acted on checks then
        use(replace(work.project, options=replace(work.project.options, filter_checks=True)))
    carbonates = _carbonates(work.results) if is_released and work.session.analyses else []
    if holds_results or carbonates:
        project, notes = with_roles_held(work.results)
        use(project)
    if is_released and work.session.analyses:
        project, on_samples = with_samples_held(work.results)
        use(project)
        notes += on_samples
    if carbonates:
        work.alerts.append(
            f"Ablatio now has values for {listed(carbonates)}. They hold where an analysis has"
            " that material and is a standard or check; change its role on the first screen."
        )
    if is_released:
        use(replace(work.project, format=FORMAT, firings=_unrecorded(work.results)))
    if work.project.firings and work.session.analyses:
        project, held = with_firings_held(work.results, _earlier(work.results, saved))
        absent = {t: spans for t, spans in project.firings.items() if t not in work.results.surveys}
        use(replace(project, firings=absent))
        notes += held
    work.alerts += [f"{CARRIED_OVER}: {note}." for note in notes]
    if holds_results:
        work.alerts += [f"{CARRIED_OVER}, but {cause}." for cause in _what_moves(work.results)]
        work.remarks.append("The project is of format 1. Its decisions are carried over.")


def _carbonates(results: Results) -> list[str]:
    """Those of the session that the release did not know."""
    present = {ablation.material for ablation in results.ablations}
    return [name for name in newly_known(results) if name in present]


def _unrecorded(results: Results) -> dict[str, tuple[Span, ...] | None]:
    """The traces of a format-1 project that need their firings, those of missing files too."""
    project = results.project
    traces = decided_traces(results) if results.session.analyses else set()
    missing = {PurePosixPath(file).stem for file in project.files}
    traces |= missing | (project.analyses.keys() - {site.name for site in results.layout.sites})
    if project.long_run and project.long_run.names:
        traces.add(project.long_run.trace)
    return dict.fromkeys(sorted(traces))


def _earlier(results: Results, saved: Project) -> dict[str, tuple[Span, ...]]:
    """The firings that the decisions were made on. Those of a file that changed are unknown."""
    earlier, decided = {}, decided_traces(results)
    for name, spans in results.project.firings.items():
        if name not in decided:
            continue
        trace = results.layout.surveys[name].trace
        checksum = results.session.checksums.get(trace.file)
        if saved.files.get(trace.file, checksum) == checksum:
            analyte = results.options.split_on or results.internal_standard
            earlier[name] = firings_in(trace, analyte) if spans is None else spans
    return earlier


def _what_moves(results: Results) -> list[str]:
    """Why accepted ablations may not have quite the results that the release gave them."""
    accepted = [ablation for ablation in results.ablations if ablation.accepted]
    causes = [
        f"results may move, as {correction.words}"
        for correction in corrections_since(1)
        if any(
            correction.moves(results, ablation, analyte, column)
            for ablation in accepted
            for analyte in results.analytes
            for column in ("value", "u_total", "lod")
        )
    ]
    picked = [
        standard
        for standard in results.standards
        if not standard.is_decided and not (standard.choice.signal and standard.choice.blank)
    ]
    if picked:
        causes.append(
            f"the windows of {counted(len(picked), 'standard')} were never accepted and are picked"
            " anew, which may move every result a little"
        )
    return causes
