"""Merge, split, drop and rename the ablations of one file."""

from msgspec.structs import replace

from engine.ablations.naming import UNNAMED
from engine.errors import AblatioError, SettingError
from engine.project.decisions import Cut
from engine.readers.numbers import parse
from engine.readers.sheet import parse_spans
from engine.workspace.continuity import windows_in_place
from engine.workspace.workspace import Workspace

MARGIN_PARTS = 6  # a sixth at either end holds the rise and the washout, which are no dips


def _cuts(work: Workspace, trace: str) -> list[Cut]:
    """Names from a list stay empty, so that they move up or down with each edit."""
    survey = work.results.layout.surveys[trace]
    if trace in work.project.cuts:
        return list(work.project.cuts[trace])
    logged = any(run.log and run.trace == trace for run in work.project.long_runs)
    return [Cut(cut.name if logged else "", *cut.span, cut.speed) for cut in survey.cuts]


def _apply(work: Workspace, trace: str, cuts: list[Cut] | None, label: str) -> None:
    others = {name: spans for name, spans in work.project.cuts.items() if name != trace}
    project = replace(work.project, cuts=others if cuts is None else others | {trace: tuple(cuts)})
    work.apply(windows_in_place(work.results, work.preview(project), trace), label)


def merge_cuts(work: Workspace, trace: str, index: int) -> None:
    cuts = _cuts(work, trace)
    # A firing that was found after the project was saved is last in the list, wherever it lies.
    if index + 1 >= len(cuts) or cuts[index + 1].start < cuts[index].start:
        raise AblatioError("no ablation follows to merge this one with")
    cuts[index : index + 2] = [replace(cuts[index], end=cuts[index + 1].end, speed=None)]
    _apply(work, trace, cuts, "merge ablations")


def deepest_dip(work: Workspace, trace: str, index: int) -> float:
    survey = work.results.layout.surveys[trace]
    rows = survey.trace.rows(survey.cuts[index].span)
    margin = (rows.stop - rows.start) // MARGIN_PARTS
    start, stop = rows.start + margin, rows.stop - margin
    if stop <= start:
        return survey.cuts[index].start
    return float(survey.trace.time[start + survey.contrast.values[start:stop].argmin()])


def split_cut(work: Workspace, trace: str, index: int, text: str) -> None:
    cuts, time = _cuts(work, trace), parse(text.replace(",", "."), ".")
    cut, half = cuts[index], work.results.layout.surveys[trace].trace.step / 2
    if time is None or not cut.start + half < time < cut.end - half:
        raise SettingError(
            "that is not inside it", f"Give a time within {cut.start:g}–{cut.end:g} s."
        )
    cuts[index : index + 1] = [replace(cut, end=time - half), replace(cut, start=time + half)]
    _apply(work, trace, cuts, "split an ablation")


def insert_cut(work: Workspace, trace: str, text: str) -> None:
    """For an ablation too weak to be found."""
    cuts, spans = _cuts(work, trace), parse_spans(text)
    rows = work.results.layout.surveys[trace].trace.rows(spans[0] if spans else None)
    if rows.stop <= rows.start or any(c.start < spans[0][1] and spans[0][0] < c.end for c in cuts):
        raise SettingError("that is no free stretch of the file", "Give one like 120-160.")
    cuts.append(Cut(UNNAMED if cuts and all(cut.name for cut in cuts) else "", *spans[0]))
    _apply(work, trace, sorted(cuts, key=lambda cut: cut.start), "add an ablation")


def drop_cut(work: Workspace, trace: str, index: int) -> None:
    cuts = _cuts(work, trace)
    _apply(work, trace, cuts[:index] + cuts[index + 1 :], "drop an ablation")


def rename_cut(work: Workspace, trace: str, index: int, name: str) -> None:
    cuts, sites = _cuts(work, trace), work.results.layout.sites
    if any(site.name == name and site.survey.trace.name != trace for site in sites):
        raise AblatioError(f"another file has an analysis named {name}", "Choose another name.")
    cuts[index] = replace(cuts[index], name=name)
    _apply(work, trace, cuts, "rename an ablation")


def cut_again(work: Workspace, trace: str) -> None:
    _apply(work, trace, None, "find the ablations again")
