"""Which files are the lines of a raster, by the numbers in their names."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise, takewhile
from pathlib import PurePosixPath

from engine.errors import listed
from engine.readers.assembly import natural
from engine.results.results import Results

FEWEST_FILES = 2
_LINE_NUMBER = re.compile(r"(.*?)[\W_]*(\d+)\D*")

Numbered = list[tuple[int, str]]  # each name after its number


def line_files_in(results: Results) -> dict[str, tuple[str, ...]]:
    """If the files are lines: those of each raster, which differ only in their last number.

    A file that is damaged or set aside keeps its place, or later lines would run the wrong way.
    """
    no_lines = {a.trace.name for a in results.ablations if a.role != "unknown"}
    no_lines |= {run.trace for run in results.project.long_runs}
    # Beside a raster, the files of a reference zircon are its standards. Alone, they are its map.
    zircons = {a.trace.name for a in results.ablations if a.material}
    return _line_files(results, no_lines | zircons) or _line_files(results, no_lines)


def _line_files(results: Results, no_lines: set[str]) -> dict[str, tuple[str, ...]]:
    names = [name for name in results.surveys if name not in no_lines]
    ending = _shared_ending(names)
    names = [name for name in names if not results.surveys[name].is_blank_file]
    read = _by_raster(names, ending)
    if len(read) > 1 and not _count_lines(read.values()):
        return _alike_but_for_numbers(names)
    unread = _by_raster(_unread_names(results), ending)
    rasters = {}
    for raster, lines in read.items():
        if len(lines) >= FEWEST_FILES:
            numbers = {number for number, _ in lines}
            lost = {n: name for n, name in unread.get(raster, ()) if n not in numbers}
            rasters[raster] = tuple(name for _, name in sorted([*lines, *lost.items()]))
    return rasters


def _count_lines(rasters: Collection[Numbered]) -> bool:
    """Whether the last numbers step evenly, as those of lines do, and not as times of day."""
    steps = Counter(b - a for lines in rasters for (a, _), (b, _) in pairwise(sorted(lines)))
    return 2 * max(steps.values(), default=0) >= sum(map(len, rasters))


def _alike_but_for_numbers(names: Iterable[str]) -> dict[str, tuple[str, ...]]:
    """Each such set is a raster, in the natural order of its names."""
    alike: dict[str, list[str]] = {}
    for name in sorted(names, key=natural):
        alike.setdefault(re.sub(r"\d+", "0", name), []).append(name)
    rasters: dict[str, tuple[str, ...]] = {}
    for form, lines in alike.items():
        if len(lines) >= FEWEST_FILES:
            name = form.partition("0")[0].strip(" _-.") or "map"
            rasters[f"{name} ({len(rasters) + 1})" if name in rasters else name] = tuple(lines)
    return rasters


def remarks_on(lines: Sequence[str], read: Collection[str], is_logged: bool) -> tuple[str, ...]:
    """What is missing from a raster's files, or may be."""
    remarks = []
    if unread := [line for line in lines if line not in read]:
        remarks.append(f"Lines with no values, as their files were not read: {listed(unread)}")
    by_number = _by_raster(lines, _shared_ending(lines))
    if is_logged or len(by_number) > 1:  # the last numbers do not place the lines
        return tuple(remarks)
    for numbered in by_number.values():
        steps = {f"{b} follows {a}": n_b - n_a for (n_a, a), (n_b, b) in pairwise(numbered)}
        usual_step = max(min(steps.values(), default=1), 1)
        if gaps := [place for place, step in steps.items() if step > usual_step]:
            remarks.append(
                f"Gaps in the files' numbers: {listed(gaps)}. If a line is missing there, later"
                " rows are out of place, and alternating ones may run the wrong way"
            )
    return tuple(remarks)


def _unread_names(results: Results) -> list[str]:
    damaged = [problem.file for problem in results.session.problems]
    return [PurePosixPath(file).stem for file in (*damaged, *results.project.reading.set_aside)]


def _by_raster(names: Iterable[str], ending: str) -> dict[str, Numbered]:
    rasters: dict[str, Numbered] = {}
    for name in names:
        if parts := _LINE_NUMBER.fullmatch(name.removesuffix(ending)):
            rasters.setdefault(parts[1] or "map", []).append((int(parts[2]), name))
    return rasters


def _shared_ending(names: Sequence[str]) -> str:
    """
    >>> _shared_ending(["line10_20um", "line20_20um"])
    '_20um'
    """
    backwards = zip(*(reversed(name) for name in names), strict=False)
    shared = [letters[0] for letters in takewhile(lambda same: len(set(same)) == 1, backwards)]
    return "".join(reversed(shared)).lstrip("0123456789")
