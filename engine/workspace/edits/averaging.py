"""Decisions on drift, on what is left out, and on transects."""

from collections.abc import Collection

from msgspec.structs import replace

from engine.ablations.ablation import Ablation
from engine.errors import SettingError
from engine.project.choices import own_choice
from engine.project.settings import with_fields, with_settings
from engine.results import averages
from engine.review.fingerprint import fingerprint
from engine.workspace.workspace import Workspace

Outlier = tuple[str, float]  # its analyte and time


def confirm(work: Workspace, step: str) -> None:
    confirmed = work.project.confirmed | {step: fingerprint(work.results, step)}
    work.apply(replace(work.project, confirmed=confirmed), f"confirm {step}")


def set_drift(work: Workspace, model: str, analyte: str = "") -> None:
    """For one analyte, or for all."""
    project = work.project
    if analyte:
        project = with_fields(project, {"drift": project.drift | {analyte: model}})
    else:
        project = replace(with_settings(project, {"drift": model}), drift={})
    work.apply(project, f"drift {model} for {analyte or 'all'}")


def leave_out(work: Workspace, ablation: Ablation, analyte: str = "") -> None:
    """Switch an ablation, or one of its analytes, out of its calibration or average, or back in."""
    if analyte:
        now = {*(ablation.choice.left_out_analytes or ())} ^ {analyte}
        work.change(ablation.key, left_out_analytes=sorted(now) or None)
    else:
        work.change(ablation.key, left_out=None if ablation.choice.left_out else True)


def shift(work: Workspace, ablation: Ablation, sweeps: int) -> None:
    """Move one replicate of a transect. The others stay where they were seen."""
    transect = averages.transect(work.results, ablation.sample)
    if transect and ablation in transect.used:
        moved = [
            s + sweeps if a is ablation else s
            for a, s in zip(transect.used, transect.shifts, strict=True)
        ]
        _set_shifts(work, transect.used, moved, ("shift", ablation.key))


def suggest_shifts(work: Workspace, sample: str, analyte: str = "") -> None:
    if transect := averages.transect(work.results, sample):
        _set_shifts(work, transect.used, averages.suggested_shifts(work.results, sample, analyte))


def _set_shifts(
    work: Workspace, used: list[Ablation], shifts: list[int], burst: object = None
) -> None:
    changed = {
        ablation.key: replace(own_choice(work.project, ablation.key), shift=sweeps)
        for ablation, sweeps in zip(used, shifts, strict=True)
    }
    work.choose(changed, "shift replicates", burst)


def outliers(work: Workspace, ablation: Ablation) -> dict[Outlier, bool]:
    """The suggested outliers of a transect, and whether each is replaced."""
    results = work.results
    time = results.measurement(ablation).time
    rows, columns = averages.suggested_outliers(results, ablation).nonzero()
    suggested = {
        (results.analytes[c], float(time[r])): False for r, c in zip(rows, columns, strict=True)
    }
    return dict(sorted((suggested | dict.fromkeys(ablation.choice.replaced or (), True)).items()))


def replace_outliers(work: Workspace, ablation: Ablation, chosen: Collection[Outlier]) -> None:
    work.change(ablation.key, replaced=sorted(chosen) or None)


def set_geometry(work: Workspace, sample: str, fields: tuple[str, ...], text: str) -> None:
    """Set a sample's beam, speed and the like from figures in a row; empty text clears them."""
    figures: list[str | None] = [*text.replace(",", ".").split()]
    if len(figures) > len(fields):
        raise SettingError("there are too many figures", f"Give {', '.join(fields)}.")
    figures += [None] * (len(fields) - len(figures))
    keys = [ablation.key for ablation in work.results.samples[sample]]
    work.change(keys, None, **dict(zip(fields, figures, strict=True)))
