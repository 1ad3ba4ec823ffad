"""Make one session of many analyses: unique names, one clock, one list of analytes."""

import re
from collections import Counter
from dataclasses import replace
from math import isclose
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from engine.errors import AblatioError, listed
from engine.project.options import Reading
from engine.readers.dates import settle
from engine.readers.running_numbers import Logs, better_names
from engine.session import Analysis

# Two exports of one run differ by their rounding: to five figures, or to whole numbers.
_ROUNDING_SHARE = 1e-4
_ROUNDING_STEP = 1.0


def natural(text: str) -> list[tuple[int, str]]:
    """A sort key under which spot 2 comes before spot 10."""
    parts = re.findall(r"([0-9]{1,18})|([^0-9]+)", text.lower())
    return [(int(digits), "") if digits else (1 << 62, letters) for digits, letters in parts]


def assemble(
    analyses: list[Analysis],
    root: str,
    reading: Reading,
    logs: Logs,
    notes: list[str],
    problems: list[AblatioError],
) -> tuple[tuple[Analysis, ...], tuple[str, ...]]:
    """The analyses in run order, and their analytes. Adds to `notes` and `problems`."""
    if not analyses:
        return (), ()
    analyses = _without_twins(analyses, notes)
    if not reading.names_of_format_1:
        analyses = _without_conversions(analyses, notes)
    analyses = _in_one_unit(analyses, problems)
    analytes = _analytes(analyses, notes)
    dates, doubt = settle([analysis.stamp for analysis in analyses], reading.date_order)
    if doubt and len(analyses) > 1:
        notes.append(f"The {doubt}.")
    undated = [a.file for a, date in zip(analyses, dates, strict=True) if date is None]
    if undated and (any(dates) or any(analysis.stamp for analysis in analyses)):
        notes.append(f"No date could be read in {listed(undated)}, so ranks must give the order.")
    better = {} if reading.names_of_format_1 else better_names(analyses, dates, logs, notes)
    known = {analysis: name for analysis, (name, _) in better.items()}
    names = _numbered(_names(analyses, known, notes), notes)
    analyses = [replace(a, named_by=better[a][1]) if a in better else a for a in analyses]
    whole = [
        replace(_widened(analysis, analytes), name=name, acquired=date, **_place(analysis, root))
        for analysis, name, date in zip(analyses, names, dates, strict=True)
    ]
    if undated:
        whole.sort(key=lambda analysis: not analysis.in_standards_folder)
    else:
        whole.sort(key=lambda analysis: analysis.acquired or 0)
    return tuple(whole), analytes


def _in_one_unit(analyses: list[Analysis], problems: list[AblatioError]) -> list[Analysis]:
    """Those in the commonest unit. Ratios of counts and of cps differ by the dwell times."""
    usual = Counter(analysis.unit for analysis in analyses).most_common(1)[0][0]
    for file, unit in {a.file: a.unit for a in analyses if a.unit != usual}.items():
        cause = f"it is in {unit} and the rest in {usual}, so ratios would differ"
        problems.append(AblatioError(cause, "Export all files in one unit.", file))
    return [analysis for analysis in analyses if analysis.unit == usual]


def _place(analysis: Analysis, root: str) -> dict[str, Any]:
    """What elementR's folders say about a file."""
    folders = [root, *analysis.file.split("/")[:-1]]
    lower = [folder.lower() for folder in folders]
    below = folders[lower.index("samples") + 1 :] if "samples" in lower else []
    below = [folder for folder in below if not folder.lower().endswith((".d", ".b"))]
    return {"sample": below[0] if below else "", "in_standards_folder": "standards" in lower[1:]}


def _without_twins(analyses: list[Analysis], notes: list[str]) -> list[Analysis]:
    """One run that was saved twice under one name counts once: the copy with a date."""
    originals: dict[tuple[str, int], list[Analysis]] = {}
    twins = set()
    for analysis in sorted(analyses, key=lambda analysis: not analysis.stamp):
        alike = originals.setdefault((analysis.name.lower(), len(analysis.time)), [])
        if first := next((other for other in alike if _same_run(analysis, other)), None):
            notes.append(f"Skipped {analysis.file}: it is the same run as {first.file}.")
            twins.add(analysis)
        else:
            alike.append(analysis)
    return [analysis for analysis in analyses if analysis not in twins]


def _without_conversions(analyses: list[Analysis], notes: list[str]) -> list[Analysis]:
    """So does one that is there in two formats under two names, as in a table made of raw files."""
    if len({analysis.format for analysis in analyses}) == 1:
        return analyses
    peaks = {a: float(np.nan_to_num(a.intensity).max()) for a in analyses}
    originals: dict[int, list[Analysis]] = {}
    copies: dict[Analysis, Analysis] = {}
    for analysis in sorted(analyses, key=lambda analysis: (not analysis.stamp, not analysis.dwell)):
        as_long = originals.setdefault(len(analysis.time), [])
        alike = (
            other
            for other in as_long
            if other.format != analysis.format
            and isclose(
                peaks[other], peaks[analysis], rel_tol=_ROUNDING_SHARE, abs_tol=_ROUNDING_STEP
            )
            and _same_run(analysis, other)
        )
        if original := next(alike, None):
            copies[analysis] = original
        else:
            as_long.append(analysis)
    notes.extend(
        f"Skipped {copy.name} in {copy.file}: it is the same run as {original.file}."
        for copy, original in copies.items()
    )
    return [analysis for analysis in analyses if analysis not in copies]


def _same_run(one: Analysis, other: Analysis) -> bool:
    shared = [name for name in one.analytes if name in other.analytes]
    if one.file == other.file or len(shared) <= len(one.analytes) / 2:
        return False
    if one.stamp and other.stamp and one.format == other.format and one.stamp != other.stamp:
        return False
    first, second = (a.intensity[:, [a.analytes.index(n) for n in shared]] for a in (one, other))
    return np.allclose(first, second, rtol=_ROUNDING_SHARE, atol=_ROUNDING_STEP, equal_nan=True)


def _analytes(analyses: list[Analysis], notes: list[str]) -> tuple[str, ...]:
    commonest = Counter(analysis.analytes for analysis in analyses).most_common(1)[0][0]
    differing: dict[str, list[str]] = {}
    for analysis in analyses:
        if analysis.analytes != commonest:
            lacks = [name for name in commonest if name not in analysis.analytes]
            adds = [name for name in analysis.analytes if name not in commonest]
            parts = [
                f"{w} {listed(names)}" for w, names in (("no", lacks), ("also", adds)) if names
            ]
            if parts:
                differing.setdefault(" and ".join(parts), []).append(analysis.file)
    notes.extend(
        f"{listed(dict.fromkeys(files))}: analytes differ from the other files' ({how})."
        " What a file did not measure stays empty."
        for how, files in differing.items()
    )
    return tuple(dict.fromkeys([*commonest, *(name for a in analyses for name in a.analytes)]))


def _widened(analysis: Analysis, analytes: tuple[str, ...]) -> Analysis:
    if analysis.analytes == analytes:
        return analysis
    intensity = np.full((len(analysis.time), len(analytes)), np.nan)
    intensity[:, [analytes.index(name) for name in analysis.analytes]] = analysis.intensity
    return replace(analysis, analytes=analytes, intensity=intensity)


def _names(analyses: list[Analysis], known: dict[Analysis, str], notes: list[str]) -> list[str]:
    """File stems; where those say nothing, the names in the headers or of the folders."""
    if len(known) == len(analyses):
        return [known[analysis] for analysis in analyses]
    stems = [analysis.name for analysis in analyses]
    running = len({re.sub(r"\d+", "", stem) for stem in stems}) == 1 and len(stems) > 1
    headers = [analysis.header_name for analysis in analyses]
    folders = [re.sub(r"\.d$", "", PurePosixPath(a.file).parent.name, flags=re.I) for a in analyses]
    names, times = list(stems), Counter(stems)
    for better, source in ((headers, "headers"), (folders, "folders")):
        says_more = len({re.sub(r"\d+", "", name) for name in better}) > 1
        alike = len(times) == 1 and len(set(better)) > 1
        bare = all(stem.isdigit() for stem in stems) or source == "headers"
        if running and all(better) and ((says_more and bare) or alike):
            notes.append(f"The file names say nothing, so analyses are named by their {source}.")
            names = better
            break
    else:
        names = [
            f"{folder}_{stem}" if times[stem] > 1 and folder and folder != stem else stem
            for stem, folder in zip(stems, folders, strict=True)
        ]
    return [known.get(analysis, name) for analysis, name in zip(analyses, names, strict=True)]


def _numbered(names: list[str], notes: list[str]) -> list[str]:
    # The first keeps its name, so that its decisions stay with it when a namesake arrives.
    taken, given = {name.lower() for name in names}, set()
    unique = []
    for name in names:
        candidate, number = name, 1
        while candidate.lower() in given or (number > 1 and candidate.lower() in taken):
            number += 1
            candidate = f"{name}_{number}"
        given.add(candidate.lower())
        unique.append(candidate)
    if repeated := [new for old, new in zip(names, unique, strict=True) if old != new]:
        notes.append(f"Names that repeat were numbered: {listed(repeated)}.")
    return unique
