"""Ablatio's Python API: open a session, change it, and take the results out.

`views` and `edits` hold what a front end needs besides. They load when first imported.
"""

from typing import TYPE_CHECKING

from engine.conversion import convert
from engine.errors import AblatioError, SettingError
from engine.examples import copy_example
from engine.opening import open_session
from engine.pipeline.ablation import Ablation
from engine.pipeline.results import Results
from engine.workspace import Workspace

if TYPE_CHECKING:
    from engine import edits, views

__all__ = [
    "AblatioError",
    "Ablation",
    "Results",
    "SettingError",
    "Workspace",
    "convert",
    "copy_example",
    "edits",
    "open_session",
    "views",
]
