"""Make and use profiles."""

from pathlib import Path
from typing import Any

from msgspec.structs import replace

from engine.project import profiles
from engine.project.settings import with_settings
from engine.readers.ratios import read_ratios
from engine.readers.reference_tables import read_references
from engine.readers.table import read_table
from engine.references.materials import combined
from engine.workspace.opening import with_files_read
from engine.workspace.workspace import Workspace


def change_profile(name: str, **settings: Any) -> None:
    """Make or change one without a session, from the keywords of `open_session`."""
    project = profiles.load(name) if name in profiles.names() else profiles.blank_project()
    settings = with_files_read(settings)
    if file := settings.pop("references", None):
        materials = read_references(read_table(Path(file)))
        project = replace(project, references=combined(project.references, materials))
    if file := settings.pop("calibration", None):
        project = replace(project, calibration=read_ratios(read_table(Path(file))))
    profiles.save(name, with_settings(project, settings))


def use_profile(work: Workspace, name: str) -> None:
    work.apply(profiles.with_profile(work.project, profiles.load(name)), f"use the profile {name}")
