"""A project keeps its internal standards, whatever files come later."""

from dataclasses import replace as with_changes

from msgspec.structs import replace

from engine.ablations.internal_standard import likely_internal_standard
from engine.project.decisions import InternalStandards, Project
from engine.results.results import Results
from engine.session import Session


def written_down(results: Results) -> InternalStandards:
    """Nothing is settled until there are samples to suit, and standards to judge them by."""
    saved = results.project.internal_standards
    if saved and saved.for_all:
        return saved
    unknowns = dict.fromkeys(a.analysis for a in results.ablations if a.role == "unknown")
    if results.options.internal_standard or not (unknowns and results.standards):
        return InternalStandards()
    analyses: dict[str, list[str]] = {}
    for name, analyte in results.suited.own.items():
        if name in unknowns:
            analyses.setdefault(analyte, []).append(name)
    names = {analyte: tuple(names) for analyte, names in analyses.items()}
    return InternalStandards(results.internal_standard, names)


def as_it_was_reduced(saved: Project, session: Session) -> Project:
    """Format 1 wrote none down: it had one for all, which its own files still tell."""
    if saved.internal_standards or saved.options.internal_standard or not saved.files:
        return saved
    checksums = set(saved.files.values())
    old = tuple(
        analysis
        for analysis in session.analyses
        if analysis.file in saved.files or session.checksums.get(analysis.file) in checksums
    )
    analyte = likely_internal_standard(with_changes(session, analyses=old))
    return replace(saved, internal_standards=InternalStandards(analyte, for_all=True))
