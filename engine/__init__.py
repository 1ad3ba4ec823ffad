"""Ablatio's Python API: open a session, change it, and take the results out.

`views` and `edits` hold what a front end needs besides. Each name loads when it is first used,
so that a command pays only for what it does.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from engine import edits, views
    from engine.errors import AblatioError, SettingError
    from engine.exports.conversion import convert
    from engine.exports.publishing import write_bundle, write_figures, write_report, write_workbook
    from engine.exports.reproducing import reproduce
    from engine.study.reducing import reduce_study
    from engine.workspace.examples import copy_example
    from engine.workspace.opening import open_session
    from engine.workspace.workspace import Workspace

__all__ = [
    "AblatioError",
    "SettingError",
    "Workspace",
    "convert",
    "copy_example",
    "edits",
    "open_session",
    "reduce_study",
    "reproduce",
    "views",
    "write_bundle",
    "write_figures",
    "write_report",
    "write_workbook",
]
_MODULES = {
    "AblatioError": "errors",
    "SettingError": "errors",
    "Workspace": "workspace.workspace",
    "convert": "exports.conversion",
    "copy_example": "workspace.examples",
    "open_session": "workspace.opening",
    "reduce_study": "study.reducing",
    "reproduce": "exports.reproducing",
    **{name: "exports.publishing" for name in __all__ if name.startswith("write_")},
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name in ("edits", "views"):
            return import_module(f"engine.{name}")
        if name not in _MODULES:
            raise AttributeError(f"module 'engine' has no attribute {name!r}")
        return getattr(import_module(f"engine.{_MODULES[name]}"), name)
