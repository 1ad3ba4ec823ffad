"""Bring the tables that go with a session into its project."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path

from msgspec.structs import replace

from engine.errors import AblatioError, listed
from engine.file_names import name_from, on_disk, readable
from engine.project.choices import acceptance_in, own_choice, with_choices, with_sheet
from engine.project.decisions import EVERY, Key, LongRun, Project
from engine.project.options import Reading
from engine.readers.laser_log import Log, read_log
from engine.readers.name_list import read_names
from engine.readers.ratios import read_ratios
from engine.readers.reference_tables import read_references
from engine.readers.sheet import read_sheet
from engine.readers.specimens import read_specimens
from engine.readers.table import Table, read_table
from engine.references.materials import combined, material_in
from engine.results.results import Results
from engine.review import problems
from engine.workspace.continuity import windows_in_place
from engine.workspace.log_pairs import named_apart, paired
from engine.workspace.log_shares import shared_out
from engine.workspace.logged_lines import with_logged_lines
from engine.workspace.workspace import Workspace


def load_found(work: Workspace, kind: str) -> None:
    """Use a table that lies in the folder, if it is the only one of its kind."""
    candidates = [name for name, its_kind in work.session.companions.items() if its_kind == kind]
    if kind == "calibration":
        candidates = _without_specimens(work, candidates)
    if kind == "log" and any(analysis.named_by == "log" for analysis in work.session.analyses):
        return
    if kind == "log" and len(work.session.analyses) > 1:
        _load_logs(work, candidates)
    elif len(candidates) == 1:
        work.remarks.append(f"Using the {kind} file found in the folder: {candidates[0]}.")
        try:
            load_table(work, kind, on_disk(work.session.root, candidates[0]))
        except AblatioError as error:
            work.results.validate()  # a setting that is at fault is not blamed on the table
            error.file = candidates[0]
            work.unusable[candidates[0]] = error
    elif candidates:
        work.remarks.append(
            f"Several {kind} files were found ({listed(candidates)}), so none is used."
        )


def _without_specimens(work: Workspace, files: list[str]) -> list[str]:
    specimens = [file for file in files if _is_one_specimen(work, file)]
    work.remarks += [
        f"Skipped {file}: it seems to describe a sample. Give it with --specimens, or with"
        " --calibration if it holds a standard's ratios."
        for file in specimens
    ]
    return [file for file in files if file not in specimens]


def _is_one_specimen(work: Workspace, file: str) -> bool:
    """Such a table has the shape of a calibration file, if its columns are analytes.

    A calibration names a known material, or gives its internal standard the ratio 1.
    """
    try:
        table = _read(work, on_disk(work.session.root, file))
        ratios = read_ratios(table)
        read_specimens(table, (a.name for a in work.session.analyses))
    except AblatioError:
        return False
    if material_in(ratios.name, work.results.layout.library.names):
        return False
    internal = ratios.value(work.results.internal_standard)
    return not (internal and internal.amount == 1)


def _load_logs(work: Workspace, files: list[str]) -> None:
    """Among several raw files, each log names the long file that it belongs to, if any."""
    logs = {}
    for file in files:
        try:
            logs[file] = read_log(_read(work, on_disk(work.session.root, file)))
        except AblatioError as error:
            work.remarks.append(f"Skipped {file}: {error.cause}.")
    analyses = work.session.analyses
    if len(logs) == 1:
        [(file, log)] = logs.items()
        if with_lines := with_logged_lines(work.results, log):
            work.remarks.append(f"Using the log {file} for where each file's line lay.")
            work.apply(with_lines, "load the log")
            return
        shares = _shares(work, log, file)
        # Files of one sample each have their own names, which a log that nobody named leaves alone.
        has_names = any(len({shot.name for shot in run.log}) > 1 for run in shares)
        if len(shares) > 1 and (has_names or _gives_maps(work, shares)):
            work.remarks.append(f"Using the log {file} for {listed(r.trace for r in shares)}.")
            work.apply(_with_runs(work.project, shares), "load the log")
            return
    pairs = paired(logs, analyses)
    work.remarks += [
        f"Skipped {file}: it names no file here. If it is a long file's log, name the two alike."
        for file in logs
        if file not in pairs
    ]
    runs = []
    taken = {analysis.name for analysis in analyses}
    for file, trace in sorted(pairs.items(), key=lambda pair: analyses.index(pair[1])):
        shots = named_apart(logs[file].ablations, taken - {trace.name})
        run = LongRun(trace.name, Path(file).name, log=shots, passes=logs[file].passes)
        run = replace(run, rasters=logs[file].rasters)
        tried = work.preview(replace(work.project, long_run=run))
        if problem := tried.surveys[trace.name].naming.problem:
            work.remarks.append(f"Skipped {file}: {problem.cause}.")
            continue
        work.remarks.append(f"Using the log {file} for {trace.file}.")
        taken |= {shot.name for shot in shots}
        runs.append(run)
    if runs:
        work.apply(_with_runs(work.project, runs), "load the logs")


def _gives_maps(work: Workspace, runs: list[LongRun]) -> bool:
    surveys = work.preview(_with_runs(work.project, runs)).surveys
    return any(surveys[run.trace].naming.rasters for run in runs)


def _with_runs(project: Project, runs: list[LongRun]) -> Project:
    return replace(project, long_run=runs[0], more_runs=tuple(runs[1:]))


def _shares(work: Workspace, log: Log, file: str) -> list[LongRun]:
    """The log's part for each file that it fits; none unless most of its shots find a place."""
    surveys = list(work.results.surveys.values())
    runs = shared_out(log, Path(file).name, work.session, surveys)
    if len(runs) < 2:
        return []
    tried = work.preview(_with_runs(work.project, runs)).surveys
    fitting = [run for run in runs if not tried[run.trace].naming.problem]
    return fitting if 2 * sum(len(run.log) for run in fitting) > len(log.ablations) else []


def _read(work: Workspace, path: Path) -> Table:
    reading = work.project.reading
    return read_table(path, Reading(decimal=reading.decimal, date_order=reading.date_order))


def load_table(work: Workspace, kind: str, path: Path) -> None:
    """Bring a sheet, calibration file or other such table into the project."""
    table = _read(work, path)
    project, remarks = LOADERS[kind](work, table)
    remarks += [f"{path.name}: {warning}." for warning in table.warnings]
    try:
        problems.check_choices(work.preview(project), str(path))
    except AblatioError as error:
        work.results.validate()  # a setting that is at fault is not blamed on the table
        error.file = error.file or str(path)
        raise
    work.apply(project, f"load {readable(path.name)}")
    if kind == "specimens":
        _keep_from_raw_data(work, path)
    work.remarks += remarks
    work.tables.pop({"names": "log", "log": "names"}.get(kind, ""), None)
    work.tables[kind] = path


def _keep_from_raw_data(work: Workspace, path: Path) -> None:
    """Columns such as Time and Sr88 may have let a table of the user's pass for sweeps."""
    if path.resolve() not in work.scanner.skip:
        work.scanner.skip = {*work.scanner.skip, path.resolve()}
        session = work.scanner.scan(work.project.reading)
        work.show(Results(session, work.project, work.results.memo))


def _specimens(work: Workspace, table: Table) -> tuple[Project, list[str]]:
    specimens, remarks = read_specimens(table, work.results.samples)
    path, root = on_disk(Path.cwd(), table.file).resolve(), work.session.root
    if path.is_relative_to(root):
        specimens = replace(specimens, file=name_from(root, path.relative_to(root)))
    return replace(work.project, specimens=specimens), remarks


def _calibration(work: Workspace, table: Table) -> tuple[Project, list[str]]:
    options, ratios = replace(work.project.options, standards=()), read_ratios(table)
    internal = work.results.internal_standard
    remarks = []
    if not ratios.value(internal):
        remarks.append(f"{table.file} lacks {internal}: its values are taken as ratios to it.")
    return replace(work.project, calibration=ratios, options=options), remarks


def _references(work: Workspace, table: Table) -> tuple[Project, list[str]]:
    materials = read_references(table)
    references = combined(work.project.references, materials)
    names = listed(material.name for material in materials)
    return replace(work.project, references=references), [f"Own reference values for {names}."]


def _names(work: Workspace, table: Table) -> tuple[Project, list[str]]:
    names, remarks = read_names(table)
    return _named(work, LongRun("", Path(table.file).name, names=names), remarks)


def _log(work: Workspace, table: Table) -> tuple[Project, list[str]]:
    log = read_log(table)
    if with_lines := with_logged_lines(work.results, log):
        return with_lines, [f"{table.file} says where each file's line lay."]
    if len(shares := _shares(work, log, table.file)) > 1:
        return _named_in_each(work, shares)
    run = LongRun(
        "", Path(table.file).name, log=log.ablations, passes=log.passes, rasters=log.rasters
    )
    return _named(work, run, [])


def _named_in_each(work: Workspace, runs: list[LongRun]) -> tuple[Project, list[str]]:
    if tuple(runs) == work.project.long_runs:
        return work.project, []
    traces = [run.trace for run in runs]
    others = [run for run in work.project.long_runs if run.trace not in traces]
    cuts = {name: its_cuts for name, its_cuts in work.project.cuts.items() if name not in traces}
    project = replace(_with_runs(work.project, runs + others), cuts=cuts)
    for trace in traces:
        if any(
            a.trace.name == trace and a.analysis in project.analyses for a in work.results.ablations
        ):
            project = windows_in_place(work.results, work.preview(project), trace)
    return project, [f"{runs[0].file} names the ablations of {listed(traces)}."]


def _named(work: Workspace, run: LongRun, remarks: list[str]) -> tuple[Project, list[str]]:
    analyses = work.session.analyses
    run = replace(run, trace=max(analyses, key=lambda analysis: len(analysis.time)).name)
    if run == work.project.long_run:
        return work.project, remarks
    if len(analyses) > 1:
        remarks = [*remarks, f"{run.file} names the ablations of the longest file, {run.trace}."]
    cuts = {name: trace_cuts for name, trace_cuts in work.project.cuts.items() if name != run.trace}
    if run.names and run.trace in work.project.cuts:
        cuts[run.trace] = tuple(replace(cut, name="") for cut in work.project.cuts[run.trace])
    others = tuple(other for other in work.project.long_runs if other.trace != run.trace)
    more_runs = others if work.project.more_runs else ()
    after = work.preview(replace(work.project, long_run=run, more_runs=more_runs, cuts=cuts))
    named = {cut.name for cut in after.layout.surveys[run.trace].cuts}
    elsewhere = [a.name for a in analyses if a.name != run.trace]
    elsewhere += [shot.name for other in more_runs for shot in other.log]
    if twice := [name for name in elsewhere if name in named]:
        raise AblatioError(f"{twice[0]} is also another file's name", "Rename one.", run.file)
    return windows_in_place(work.results, after, run.trace), remarks


def _sheet(work: Workspace, table: Table) -> tuple[Project, list[str]]:
    rows, remarks = read_sheet(table)
    counts = Counter(ablation.analysis for ablation in work.results.ablations)
    # The sheet may itself say that an analysis is no unknown, but then it has a row for it.
    unknowns = dict.fromkeys(a.analysis for a in work.results.ablations if a.role == "unknown")
    project, more = with_sheet(work.project, rows, counts, table.file, unknowns)
    try:
        project = _with_acceptance(work, project, acceptance_in(rows, counts))
    except AblatioError as error:
        error.file = error.file or table.file
        raise
    return project, more + remarks


def _with_acceptance(work: Workspace, project: Project, said: dict[Key, bool]) -> Project:
    """Accept the windows that the project gives these ablations, or take that back."""
    if not said:
        return project
    changed = {}
    for ablation in work.preview(project).ablations:
        accepted = said.get(ablation.key, said.get((ablation.analysis, EVERY)))
        if accepted or (accepted is not None and ablation.choice.accepted):
            windows = ablation.windows if accepted else None
            changed[ablation.key] = replace(own_choice(project, ablation.key), accepted=windows)
    return with_choices(project, changed)


TABLES = {
    "sheet": "windows, ranks, roles and contents; or elementR's SummarySettings",
    "references": "reference values, in our layout, lasertram's or latools'",
    "calibration": "elementR's row of ratios",
    "names": "a list of names for the ablations of one long file",
    "log": "the laser's log, which names them too",
    "specimens": "your own table with a row per sample, to join to the results",
}
# In the order in which they build on each other.
LOADERS: dict[str, Callable[[Workspace, Table], tuple[Project, list[str]]]] = {
    "references": _references,
    "calibration": _calibration,
    "names": _names,
    "log": _log,
    "sheet": _sheet,
    "specimens": _specimens,
}
