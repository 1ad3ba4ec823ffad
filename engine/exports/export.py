"""The export folder."""

from pathlib import Path

from engine.errors import SettingError, suggest
from engine.exports import tables
from engine.exports.age_publication import write_publication_tables
from engine.exports.age_tables import age_tables
from engine.exports.names import file_label, safe_names
from engine.exports.swap import swapped_in
from engine.exports.writers import write_sheet
from engine.exports.zone_tables import zone_tables
from engine.project import store
from engine.project.decisions import Project
from engine.readers.folder import Progress
from engine.results.results import Results

KINDS = ("full", "summary")


def export(
    results: Results, project: Project, target: Path, what: str, progress: Progress | None
) -> None:
    if what not in KINDS:
        raise SettingError(f"there is no export {what}", suggest(what, KINDS))
    display = project.display
    with swapped_in(target) as folder:
        (folder / store.NAME).write_bytes(store.encode(project))
        for name in summary_tables(results):
            sheet = tables.TABLES[name](results)
            for extension in {"csv", display.export_format}:
                write_sheet(sheet, folder / name, display, extension)
        write_traces(results, folder)
        if what == "full":
            _write_the_rest(results, folder, progress)
        if project.line_files or project.long_runs:  # a folder of spots is spared the import
            from engine.exports.map_folders import write_maps

            write_maps(results, folder / "maps", what == "full", progress)


def summary_tables(results: Results) -> tuple[str, ...]:
    """The tables that every export of this session has, and that a study pools."""
    return ("results", "analyses", *zone_tables(results), *age_tables(results))


def write_traces(results: Results, folder: Path) -> None:
    display = results.project.display
    for stage in display.export_traces:
        names = safe_names(file_label(ablation.label) for ablation in results.ablations)
        for ablation, name in zip(results.ablations, names, strict=True):
            sheet, place = tables.trace_sheet(results, ablation, stage), folder / "traces" / stage
            place.mkdir(parents=True, exist_ok=True)
            write_sheet(sheet, place / name, display)


def _write_the_rest(results: Results, folder: Path, progress: Progress | None) -> None:
    from engine.exports import elementr

    display = results.project.display
    for name in ("samples", "statistics"):
        write_sheet(tables.TABLES[name](results), folder / name, display)
    write_publication_tables(results, folder)
    jobs, made = elementr.jobs(results), {folder}
    for done, job in enumerate(jobs):
        if progress:
            progress(done, len(jobs))
        for name, sheet in job():
            path = folder / name
            if path.parent not in made:
                path.parent.mkdir(parents=True, exist_ok=True)
                made.add(path.parent)
            write_sheet(sheet, path, display)
