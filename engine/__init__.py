"""Ablatio's Python API: open a session, change it, and take the results out."""

from engine.errors import AblatioError, SettingError
from engine.opening import open_session
from engine.pipeline.ablation import Ablation
from engine.pipeline.results import Results
from engine.workspace import Workspace

__all__ = ["AblatioError", "Ablation", "Results", "SettingError", "Workspace", "open_session"]
from engine.project.home import home
