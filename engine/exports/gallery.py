"""Save many figures of a session."""

from collections.abc import Sequence
from pathlib import Path

from engine.errors import AblatioError, SettingError, suggest
from engine.exports.figures import save_figure
from engine.exports.names import file_label, safe_names
from engine.readers.folder import Progress
from engine.references.analytes import find_analyte
from engine.results.filtering import in_subset
from engine.results.results import Results
from engine.views import samples, traces
from engine.views.gallery import KINDS, Wish


def save_figures(
    results: Results,
    folder: Path,
    kinds: Sequence[str] = (),
    analyses: Sequence[str] = (),
    analytes: Sequence[str] = (),
    stage: str = "raw",
    progress: Progress | None = None,
) -> list[Path]:
    """With no kinds, analyses or analytes chosen, all of them."""
    for kind in kinds:
        if kind not in KINDS:
            raise SettingError(f"there is no kind of figure {kind}", suggest(kind, KINDS))
    for name in analyses:
        if not any(in_subset(ablation, [name]) for ablation in results.ablations):
            advice = suggest(name, (ablation.analysis for ablation in results.ablations))
            raise AblatioError(f"no analysis is named {name}", advice)
    chosen = [find_analyte(name, results.analytes) for name in analytes]
    wish = Wish(
        results,
        [a for a in results.ablations if not analyses or in_subset(a, analyses)],
        chosen or samples.measured_analytes(results),
        chosen or traces.usual_analytes(results),
        stage,
    )
    wanted = [
        (f"{kind} {name}", make) for kind in kinds or KINDS for name, make in KINDS[kind](wish)
    ]
    names = safe_names(file_label(name).replace(" ", "_") for name, _ in wanted)
    saved: list[Path] = []
    for name, (_, make) in zip(names, wanted, strict=True):
        if progress:
            progress(len(saved), len(wanted))
        made, path = make(), folder / f"{name}.{results.project.display.image}"
        saved.append(
            save_figure(made if isinstance(made, list) else [made], path, results.analytes)
        )
    return saved
