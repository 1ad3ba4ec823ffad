"""The flags that say how a session is reduced. Every command that opens one shares them."""

import inspect
import re
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

Flags = dict[str, Any]
Command = Callable[..., None]
Source = Annotated[
    Path, typer.Argument(metavar="PATH", help="A folder, a file, a project or a bundle.")
]


Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Default: Results, beside the data.")]
Ascii = Annotated[bool, typer.Option("--ascii", help="For fonts that lack braille and lines.")]
Verbose = Annotated[bool, typer.Option("--verbose", help="Print every note in full.")]
What = Annotated[str, typer.Option("--export", metavar="WHAT", help="full, or summary.")]


def _flag(name: str, metavar: str, text: str, kind: Any = str) -> tuple[str, Any]:
    return name, Annotated[kind | None, typer.Option(name, metavar=metavar, help=text)]


# By the keyword of `engine.open_session` that each one sets.
READING: dict[str, tuple[str, Any]] = {
    "separator": _flag("--separator", "MARK", "Of raw files: comma, semicolon or tab."),
    "decimal": _flag("--decimal", "MARK", "Their decimal mark: point or comma."),
    "time_unit": _flag("--time-unit", "UNIT", "Their unit of time: s, ms or min."),
    "sweep_time": _flag("--sweep-time", "SECONDS", "Per sweep, in place of their times."),
    "dwell": _flag("--dwell", "SECONDS", "For all, or like Ca43=0.01; repeatable.", list[str]),
    "date_order": _flag("--date-order", "ORDER", "day-first or month-first."),
    "format_description": _flag(
        "--format-description", "FILE", "One of latools' JSON files.", Path
    ),
    "profile": _flag("--profile", "NAME", "Start from a saved profile, or from none."),
}
FLAGS: dict[str, tuple[str, Any]] = {
    "method": _flag("--method", "NAME", "ablatio (default), elementr, lasertram or latools."),
    "internal_standard": _flag("--internal-standard", "ANALYTE", "Such as Ca43, 43Ca or Ca."),
    "standards": _flag("--standard", "NAME", "A calibration material; repeatable.", list[str]),
    "materials": _flag(
        "--material", "PATTERN=NAME", "Like 'glass*=NIST612'; repeatable.", list[str]
    ),
    "replicates": _flag("--replicates", "PATTERN", "Group them by name: auto, off, or like '*_#'."),
    "calibration": _flag("--calibration", "FILE", "elementR's file of ratios.", Path),
    "calibration_unit": _flag("--calibration-unit", "UNIT", "Its unit: g/g (default) or mol/mol."),
    "references": _flag("--references", "FILE", "Reference values of your own.", Path),
    "is_value": _flag("--is-value", "CONTENT", "Of the internal standard: 380000, or '38 wt%'."),
    "is_unit": _flag("--is-unit", "UNIT", "Its unit: ppm (default), wt% or 'wt% oxide'."),
    "is_rsd": _flag("--is-rsd", "PERCENT", "Its uncertainty."),
    "normalise": _flag("--normalise", "WHAT", "With no content, sum elements or oxides to 100%."),
    "monitor": _flag("--monitor", "NAME", "Correct days and mounts by this material."),
    "sheet": _flag("--sheet", "FILE", "Windows, ranks and more, a row per ablation.", Path),
    "names": _flag("--names", "FILE", "A list of names for one long file's ablations.", Path),
    "log": _flag("--log", "FILE", "Or the laser's log.", Path),
    "specimens": _flag("--specimens", "FILE", "A table to join, with a row per sample.", Path),
    "split_on": _flag("--split-on", "ANALYTE", "Find ablations on this analyte, or on all."),
    "samples": _flag("--samples", "KIND", "auto (default), uniform, zoned or whole."),
    "matters": _flag(
        "--matters", "ANALYTES", "Only these queue a spot, like Sr,Ba; repeatable.", list[str]
    ),
    "tolerance": _flag("--tolerance", "PERCENT", "The change that is worth a look; default 5."),
    "all_samples": _flag(
        "--all-samples", "WAY", "accept, suggested, or a window such as first-half or uncut."
    ),
    "ratios": _flag("--ratio", "RATIO", "Of isotopes, like Pb207/Pb206; repeatable.", list[str]),
    "ratio_standard": _flag("--ratio-standard", "NAME", "Calibrates ratios; a zircon gives ages."),
    "keep": _flag("--keep", "EXPR", "A filter, such as 'Al27 < 100e-6'; repeatable.", list[str]),
    "zones": _flag(
        "--zone", "NAME=START:END", "Like core=0:200um; s, um or %; repeatable.", list[str]
    ),
    "breaks": _flag("--breaks", "ANALYTE", "Find zones where this analyte changes level."),
    "break_sensitivity": _flag(
        "--break-sensitivity", "N", "0.1 to 10; default 1. More finds more."
    ),
    "speed_um_s": _flag("--speed", "UM/S", "Of transects with none in the sheet or the log."),
    "unit": _flag("--unit", "UNIT", "ppm, g/g, mmol/mol and the like; cps for net counts."),
    "drift": _flag("--drift", "MODEL", "auto (default), off, linear, bracket or smooth."),
    "despike": _flag(
        "--despike", "KIND", "blank, counting, washout or z-score; repeatable.", list[str]
    ),
    "interferences": _flag(
        "--interference", "EXPR", "Like 'Sr87 -= 0.3857 * Rb85'; repeatable.", list[str]
    ),
    "export_traces": _flag(
        "--traces", "STAGE", "Export traces, such as filtered; repeatable.", list[str]
    ),
    "set_aside": _flag("--set-aside", "FILE", "A raw file to leave unread; repeatable.", list[str]),
    "export_format": _flag("--format", "FORMAT", "Of tables: csv (default), tsv, xlsx or ods."),
    **READING,
    "settings": _flag("--settings", "FILE", "A TOML file of settings and filters.", Path),
    "assignments": _flag("--set", "NAME=VALUE", "Any other setting; repeatable.", list[str]),
    "fresh": ("--fresh", Annotated[bool, typer.Option("--fresh", help="Ignore a saved project.")]),
}
MAPPING: dict[str, tuple[str, Any]] = {
    "line_speed": _flag(
        "--line-speed", "UM/S", "Of files that are lines; or NAME=UM/S.", list[str]
    ),
    "line_spacing": _flag("--line-spacing", "UM", "Between lines; or NAME=UM.", list[str]),
    "alternate": _flag("--alternate", "yes|no", "Every second file runs backwards.", list[str]),
    "delay": _flag("--delay", "SECONDS", "Of the signal; auto, or NAME=SECONDS.", list[str]),
    "regions": _flag(
        "--region", "NAME=WHERE", "Like 'core=x10:40 y5:20 Sr88>100'; repeatable.", list[str]
    ),
    "profile_lines": _flag(
        "--profile-line", "NAME=ENDS", "Like 'across=x1:40 y5:20'; repeatable.", list[str]
    ),
}


def in_app(message: str) -> str:
    """The engine's advice names flags, which are no help inside the app."""

    def instead(flag: re.Match[str]) -> str:
        name = flag[1].replace("-", "_")
        return f"the setting {name}" if name in READING or name == "is_value" else flag[0]

    message = message.replace("use --replicates auto", "group them in step 1")
    message = message.replace("use: ablatio map", "open the maps")
    message = re.sub(r" \(--[a-z-]+\)", "", message)

    return re.sub(r"(?<= )--([a-z-]+)", instead, message).replace(
        "the column review", "the overview"
    )


def with_reading_flags(command: Command) -> Command:
    return with_flags(command, READING)


def with_flags(command: Command, flags: dict[str, tuple[str, Any]] = FLAGS) -> Command:
    """Give a command these flags. It receives those that were used as its argument `flags`."""

    @wraps(command)
    def wrapper(**arguments: Any) -> None:
        used = {name: value for name in flags if (value := arguments.pop(name))}
        for assignment in used.pop("assignments", ()):
            name, equals, value = assignment.partition("=")
            if not equals or name.strip() in ("path", "progress", "autosave", "fresh"):
                raise typer.BadParameter(
                    f"{assignment} is not like SETTING=VALUE.", param_hint="--set"
                )
            used[name.strip().replace("-", "_")] = value
        if isinstance(used.get("matters"), list):
            used["matters"] = ",".join(used["matters"])
        command(**arguments, flags=used)

    declared = [p for p in inspect.signature(command).parameters.values() if p.name != "flags"]
    shared = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=False if name == "fresh" else None,
            annotation=annotation,
        )
        for name, (_, annotation) in flags.items()
    ]
    wrapper.__signature__ = inspect.Signature([*declared, *shared])  # type: ignore[attr-defined]
    wrapper.__annotations__ = {
        parameter.name: parameter.annotation for parameter in (*declared, *shared)
    }
    return wrapper
