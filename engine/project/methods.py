"""A method is a named set of options, held as data."""

from typing import Any

from engine.project.options import Options

_SHARED: dict[str, Any] = {
    "despike": (),
    "ratio": "mean",
    "outliers": "none",
    "isotopes": "natural",
}
METHODS: dict[str, dict[str, Any]] = {
    "ablatio": {},
    "elementr": (
        _SHARED
        | {
            "under_limit": "missing",
            "outliers": "rosner",
            "drift_axis": "rank",
            "drift_rule": "elementr",
            "limit": "sd",
            "unit": "",
            "uncertainty": "simple",
        }
    ),
    "lasertram": (
        _SHARED
        | {
            "blank": "median",
            "ratio": "median",
            "drift_rule": "f-test",
            "limit": "sd0",
            "uncertainty": "simple",
        }
    ),
    "latools": (
        _SHARED
        | {
            "despike": ("counting",),
            "samples": "whole",  # it leaves contamination to filters
            "blank": "weighted",
            "drift_rule": "bracket",
            "limit": "longerich",
            "unit": "mol/mol",
            "weights": "absolute",
            "uncertainty": "simple",
        }
    ),
}


def method_options(method: str) -> dict[str, Any]:
    """The value that a method gives to each option that any method covers."""
    covered = {name for options in METHODS.values() for name in options}
    return {name: getattr(Options(), name) for name in covered} | METHODS[method]
