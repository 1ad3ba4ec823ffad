"""Reduce every session of a study, and write the pooled tables and figures."""

import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from engine.errors import AblatioError, SettingError, counted, listed, suggest
from engine.exports.export import KINDS
from engine.exports.figures import save_figure
from engine.exports.names import safe_names
from engine.exports.sheet import Sheet
from engine.exports.swap import swapped_in
from engine.exports.writers import write_sheet
from engine.project import profiles
from engine.project.options import Display, Reading
from engine.project.settings import with_settings
from engine.project.specimens import matching_form
from engine.project.zones import zone_text
from engine.readers.folder import Progress
from engine.readers.specimens import read_specimens
from engine.readers.table import read_table
from engine.study import charts, checks, wide
from engine.study.discovery import Study, find_study
from engine.study.means import WHOLE
from engine.study.members import Order, Reduced, State, look_at, reduce_member
from engine.study.pooling import write_pooled
from engine.study.workers import Failure, on_all_cores
from engine.workspace.loading import LOADERS
from engine.workspace.opening import with_files_read

_MOST_LISTED = 12  # names in a message


@dataclass
class Pooled:
    """What came of a study."""

    folder: Path  # where the tables are
    states: dict[str, str] = field(default_factory=dict)  # of every session, by its name
    failed: dict[str, str] = field(default_factory=dict)  # why, by the session's name
    notes: list[str] = field(default_factory=list)


def reduce_study(
    folder: Path | str,
    out: Path | str | None = None,
    export: str = "full",
    *,
    plot: Sequence[str] = (),
    by: str = "",
    cores: int = 0,
    progress: Progress | None = None,
    **settings: Any,
) -> Pooled:
    """Reduce each session under a folder on its own, and pool the tables, by default in `Results`.

    Other keywords are those of `open_session`. A session that fails is listed in `failed`.
    `plot` names the analytes of the figures, and `by` the specimens' column that they go by.
    """
    if export not in KINDS:
        raise SettingError(f"there is no export {export}", suggest(export, KINDS))
    if settings.pop("autosave", False):
        raise SettingError("a study saves nothing in its sessions", "Leave autosave out.")
    study = find_study(folder, settings)
    settings, display = study.settings, _display(study.settings)
    pooled = Pooled(Path(out).expanduser().resolve() if out else study.folder / "Results")
    pooled.notes += study.notes
    has_figures = export == "full" or bool(plot or by)
    analytes = (plot,) if isinstance(plot, str) else tuple(plot)
    with swapped_in(pooled.folder) as new:
        order = Order(
            settings=settings,
            full=export == "full",
            plot=analytes if has_figures else None,
            image=display.image,
            out=new,
            scratch=new / "parts",
        )
        order.scratch.mkdir()
        sessions = _reduce_each(study, order, pooled, progress, cores)
        for name in dict.fromkeys(name for session in sessions for name in session.parts):
            parts = [session.parts[name] for session in sessions if name in session.parts]
            pooled.notes += write_pooled(parts, new / name, display)
        shutil.rmtree(order.scratch)
        rows = wide.rows_of([mean for session in sessions for mean in session.means])
        checked = [mean for session in sessions for mean in session.checks]
        sheets = {"specimens": wide.wide_sheet(rows)}
        if checked:
            sheets["checks"] = checks.checks_sheet(checked)
            sheets["checks_long_term"] = checks.long_term_sheet(checked)
        for name, sheet in sheets.items():
            for extension in {"csv", display.export_format}:
                write_sheet(sheet, new / name, display, extension)
        pooled.notes += _remarks(rows, sessions, settings.get("specimens"))
        if has_figures:
            pooled.notes += _draw(rows, checked, sessions, order, by, cores)
    return pooled


def states_of(study: Study, progress: Progress | None = None) -> dict[str, State]:
    """How far each session is, by its name."""
    tasks = [partial(look_at, member, study.settings) for member in study.members]
    return {
        member.name: State("failed", problem=state.cause) if isinstance(state, Failure) else state
        for member, state in zip(study.members, on_all_cores(tasks, progress), strict=True)
    }


def _display(settings: dict[str, Any]) -> Display:
    """How tables are written. A bad flag is refused here, once, and not by every session."""
    read = with_files_read(settings)
    for kind in LOADERS:
        if (file := read.pop(kind, None)) and not Path(file).expanduser().is_file():
            raise AblatioError("there is no such file", "Check the path.", file)
    if file := settings.get("specimens"):
        _names_in(file, ())
    project, profile = profiles.blank_project(), read.pop("profile", "") or profiles.default()
    if profile and profile != "none":
        project = profiles.with_profile(project, profiles.load(profile))
    for name in ("fresh", "all_samples", "calibration_unit"):  # no settings of a project
        read.pop(name, None)
    return with_settings(project, read).display


def _reduce_each(
    study: Study, order: Order, pooled: Pooled, progress: Progress | None, cores: int
) -> list[Reduced]:
    """Those that succeed. The others are recorded, in `pooled` and beside the tables."""
    labels = safe_names(member.name for member in study.members)
    tasks: list[Callable[[], Reduced | Failure]] = [
        partial(reduce_member, member, label, order)
        for member, label in zip(study.members, labels, strict=True)
    ]
    sessions, lines, notes = [], list[tuple[object, ...]](), []
    for member, outcome in zip(study.members, on_all_cores(tasks, progress, cores), strict=True):
        if isinstance(outcome, Failure):
            state = State("failed", problem=outcome.cause)
            pooled.failed[member.name] = outcome.cause
        else:
            state = outcome.state
            sessions.append(outcome)
            notes += [f"{member.name}: {note}\n" for note in outcome.notes]
            pooled.notes += [f"{member.name}: {warning}" for warning in outcome.warnings]
        pooled.states[member.name] = state.text
        lines.append((member.name, state.text, state.ablations, state.queued, state.problem))
    if not sessions:
        causes = [f"\n{name}: {cause}" for name, cause in pooled.failed.items()]
        raise AblatioError("every session failed, so nothing was written", "".join(causes))
    sheet = Sheet(("session", "state", "ablations", "queued", "problem"), lines)
    write_sheet(sheet, order.out / "sessions", _display(order.settings), "csv")
    (order.out / "notes.txt").write_text("".join(notes), "utf-8", "replace")
    pooled.notes += _unlike_zones(sessions)
    return sessions


def _unlike_zones(sessions: Sequence[Reduced]) -> list[str]:
    """Zones are pooled by their names, whatever each session means by one."""
    meanings: dict[str, set[str]] = {}
    for zone in (zone for session in sessions for zone in session.zones):
        meanings.setdefault(zone.name, set()).add(zone_text(zone))
    return [
        f"Warning: the zone {name} is pooled, though sessions define it as {listed(sorted(texts))}."
        for name, texts in meanings.items()
        if len(texts) > 1
    ]


def _names_in(file: Path | str, samples: Sequence[str]) -> list[str]:
    path = Path(file).expanduser()
    try:
        return list(read_specimens(read_table(path, Reading()), samples)[0].rows)
    except AblatioError as error:
        if samples or error.place:  # without samples, the column of names may not show
            raise
        return []


def _remarks(rows: list[wide.Row], sessions: list[Reduced], table: Path | None) -> list[str]:
    wholes = [row for row in rows if row.means[0].zone == WHOLE]
    named = {
        "Measured in several sessions, and averaged in the table specimens": [
            row.means[0].sample for row in wholes if len(row.means) > 1
        ]
    }
    if table:
        samples = [sample for session in sessions for sample in session.samples]
        measured, file = set(map(matching_form, samples)), Path(table).name
        named[f"Rows of {file} that match no sample"] = [
            name for name in _names_in(table, samples) if matching_form(name) not in measured
        ]
        named[f"Samples with no row in {file}"] = [
            f"{row.means[0].sample} ({row.means[0].session})" for row in wholes if not row.specimen
        ]
    remarks = [f"{what}: {listed(names, _MOST_LISTED)}." for what, names in named.items() if names]
    units = dict.fromkeys(mean.unit for row in rows for mean in row.means if mean.replicates)
    if len(units) > 1:
        remarks.append(f"The results are in {counted(len(units), 'unit')}: {listed(units)}.")
    return remarks


def _draw(
    rows: list[wide.Row],
    checked: list[checks.CheckMean],
    sessions: list[Reduced],
    order: Order,
    by: str,
    cores: int,
) -> list[str]:
    """Save the figures, and say what could not be drawn: the tables are worth keeping anyway."""
    analytes = list(dict.fromkeys(analyte for session in sessions for analyte in session.plotted))
    notes = [
        f"No session has {name} to plot."
        for name in order.plot or ()
        if not any(charts.named_by(name, analyte) for analyte in analytes)
    ]
    columns = {name.casefold(): name for name in (charts.SESSION, *wide.specimen_columns(rows))}
    if by and by.casefold() not in columns:
        notes.append(f"There is no column {by} to plot by. {suggest(by, columns.values())}")
    column = columns.get(by.casefold()) or charts.usual_column(rows)
    known = {*analytes, *(mean.analyte for mean in checked)}
    tasks = [
        partial(
            save_figure, [chart], order.out / "figures" / place / f"{name}.{order.image}", known
        )
        for place, by_name in (
            ("", charts.group_charts(rows, analytes, column)),
            ("checks", checks.check_charts(checked)),
        )
        for name, chart in zip(safe_names(by_name), by_name.values(), strict=True)
    ]
    failures = (f for f in on_all_cores(tasks, most=cores) if isinstance(f, Failure))
    return notes + [f"A figure was not drawn: {failure.cause}" for failure in failures]
