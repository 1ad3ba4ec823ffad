"""Figures, the report, the workbook and the bundle of a workspace, and where they go by default."""

from collections.abc import Sequence
from pathlib import Path

from engine.errors import AblatioError
from engine.exports.names import safe_names
from engine.file_names import on_disk, readable
from engine.project.store import writing
from engine.readers.folder import EXPORT_MARK, Progress
from engine.views.shapes import Chart
from engine.workspace.workspace import Workspace

Target = Path | str | None


def _name(work: Workspace) -> str:
    source = work.scanner.source
    return readable(source.stem if source.is_file() else source.name)


def _own_folder(root: Path, name: str) -> Path:
    """Beside the data, and marked so that it is never read as data."""
    if not (folder := root / name).exists():
        with writing(folder / EXPORT_MARK):
            (folder / EXPORT_MARK).write_text("")
    return folder


def _target(work: Workspace, out: Target, ending: str) -> Path:
    if not out:
        return _own_folder(work.session.root, "Reports") / f"{safe_names([_name(work)])[0]}{ending}"
    path = Path(out).expanduser().resolve()
    if any(
        path == on_disk(work.session.root, name)
        for name in (*work.session.checksums, *work.session.companions)
    ):
        raise AblatioError("this is one of the session's own files", "Choose another name.", path)
    return path


def write_report(work: Workspace, out: Target = None) -> Path:
    """One PDF, and its methods paragraph as text beside it."""
    from engine.exports import report

    return report.write_report(work.results, _target(work, out, ".pdf"), _name(work))


def write_workbook(work: Workspace, out: Target = None) -> Path:
    """An xlsx or ods file of results, uncertainties, limits, quality and settings."""
    from engine.exports.workbook import write_results_workbook

    ending = ".ods" if work.project.display.export_format == "ods" else ".xlsx"
    return write_results_workbook(work.results, _target(work, out, ending))


def write_bundle(
    work: Workspace, out: Target = None, analytes: Sequence[str] | None = None
) -> Path:
    """One zip that reproduces the results. `analytes` keeps only those, and what they need."""
    from engine.exports import bundle

    return bundle.write_bundle(work, _target(work, out, ".zip"), analytes)


def write_figures(
    work: Workspace,
    out: Target = None,
    kinds: Sequence[str] = (),
    analyses: Sequence[str] = (),
    analytes: Sequence[str] = (),
    stage: str = "raw",
    progress: Progress | None = None,
) -> list[Path]:
    """With no kinds, analyses or analytes chosen, all of them."""
    from engine.exports.gallery import save_figures

    folder = Path(out).expanduser() if out else _own_folder(work.session.root, "Figures")
    return save_figures(work.results, folder, kinds, analyses, analytes, stage, progress)


def write_picture(work: Workspace | None, charts: Sequence[Chart]) -> Path:
    """What a screen shows, under a name that no earlier picture has."""
    from engine.exports.figures import save_figure

    folder = _own_folder(work.session.root if work else Path.cwd(), "Figures")
    (name,) = safe_names([charts[0].title.replace(",", "").replace(" ", "_")])
    image = work.project.display.image if work else "png"
    path, number = folder / f"{name}.{image}", 1
    while path.exists():
        number += 1
        path = folder / f"{name}-{number}.{image}"
    return save_figure(charts, path, work.results.analytes if work else ())
