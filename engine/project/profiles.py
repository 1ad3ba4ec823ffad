"""A profile: a laboratory's format, references and settings, kept under a name."""

import re
from pathlib import Path

from msgspec.structs import replace

from engine.errors import AblatioError, SettingError, suggest
from engine.project import store
from engine.project.decisions import FORMAT, Project
from engine.project.home import home
from engine.project.options import Options
from engine.project.store import writing
from engine.references.materials import combined
from engine.references.ratios import is_published


def blank_project() -> Project:
    return Project(FORMAT, ".", Options())


def names() -> list[str]:
    return sorted(path.stem for path in (home() / "profiles").glob("*.json"))


def _file(name: str, must_exist: bool = True) -> Path:
    if must_exist and name not in names():
        raise SettingError(f"there is no profile {name}", suggest(name, names()))
    if not re.fullmatch(r"\w[\w -]{0,60}", name) or name == "none":
        raise SettingError(f"{name!r} cannot name a profile", "Use letters, digits and dashes.")
    return home() / "profiles" / f"{name}.json"


def load(name: str) -> Project:
    return store.load(_file(name))[0]


def with_profile(project: Project, profile: Project) -> Project:
    return replace(
        project,
        options=replace(
            profile.options,
            materials=project.options.materials,
            replicates=project.options.replicates,
        ),
        reading=replace(
            profile.reading,
            set_aside=project.reading.set_aside,
            names_of_format_1=project.reading.names_of_format_1,
        ),
        isotope_ratios=profile.isotope_ratios,
        review=profile.review,
        display=profile.display,
        filters=tuple(rule for rule in profile.filters if not rule.subset),
        calibration=profile.calibration
        or (None if profile.options.standards else project.calibration),
        calibration_unit=(profile if profile.calibration else project).calibration_unit,
        references=combined(project.references, profile.references),
    )


def save(name: str, project: Project) -> None:
    """What concerns one session alone is left out."""
    custom_materials = tuple(m for m in project.references if not is_published(m))
    path = _file(name, must_exist=False)
    with writing(path):
        profile = with_profile(blank_project(), replace(project, references=custom_materials))
        store.write_whole(path, store.encode(profile))


def remove(name: str) -> None:
    with writing(_file(name)):
        _file(name).unlink()


def default() -> str:
    try:
        name = (home() / "profiles" / "default.txt").read_text("utf-8", "replace").strip()
    except OSError:
        return ""
    return name if name in names() else ""


def make_default(name: str) -> None:
    """New sessions start from this profile; "none" for Ablatio's own settings."""
    path = home() / "profiles" / "default.txt"
    with writing(path):
        store.write_whole(path, b"" if name == "none" else _file(name).stem.encode())


def blamed(error: AblatioError, name: str) -> AblatioError:
    error.advice = (
        f"{error.advice} The profile {name} is in use; --profile none does without.".strip()
    )
    return error
