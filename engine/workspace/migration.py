"""Bring a saved project up to today's format."""

from msgspec.structs import replace

from engine.project.decisions import FORMAT, Project
from engine.results.results import Results
from engine.workspace.workspace import Workspace


def carry_over(work: Workspace, saved: Project) -> None:
    if saved.format < FORMAT:
        work.show(Results(work.session, replace(work.project, format=FORMAT), work.results.memo))
