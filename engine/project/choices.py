"""Put choices about ablations into a project: one by one, or from a sheet."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import PurePath

from msgspec.structs import replace

from engine.errors import AblatioError, counted, listed, suggest
from engine.project.decisions import EVERY, Choice, Choices, Key, Project


@dataclass(frozen=True)
class SheetRow:
    line: int
    analysis: str
    ablation: int | None
    choice: Choice
    accepted: bool | None = None  # None where the sheet does not say


def own_choice(project: Project, key: Key) -> Choice:
    choices = project.analyses.get(key[0])
    return choices.ablations.get(key[1], Choice()) if choices else Choice()


def with_choices(project: Project, changed: Mapping[Key, Choice]) -> Project:
    analyses = dict(project.analyses)
    for (name, number), choice in changed.items():
        old = analyses.get(name) or Choices()
        ablations = dict(sorted((old.ablations | {number: choice}).items()))
        if choice == Choice() and not old.complete:
            del ablations[number]
        analyses[name] = replace(old, ablations=ablations)
        if not ablations:
            del analyses[name]
    return replace(project, analyses=analyses)


def with_sheet(
    project: Project,
    rows: Iterable[SheetRow],
    counts: Mapping[str, int],
    file: str,
    unknowns: Collection[str] = (),
) -> tuple[Project, list[str]]:
    """Lay a sheet over the project. `counts` gives the number of ablations of each analysis.

    The notes say how many rows matched, and which of the `unknowns` have none.
    """
    by_name, strays = _matched(rows, counts)
    matched = sum(map(len, by_name.values()))
    notes = [
        f"{PurePath(file).name}: {matched} of {counted(matched + len(strays), 'row')} matched."
    ]
    if absent := [name for name in unknowns if name not in by_name]:
        notes[0] += f" It has no row for {counted(len(absent), 'unknown')}: {listed(absent, 8)}."
    if strays:
        names, advice = listed(row.analysis for row in strays), suggest(strays[0].analysis, counts)
        error = AblatioError(
            f"no analysis is named {names}", advice, file, f"line {strays[0].line}"
        )
        if not by_name:
            raise error
        notes.append(f"{error} Those rows were not used.")
    analyses = dict(project.analyses)
    for name, analysis_rows in by_name.items():
        analyses[name] = _laid_over(
            analyses.get(name) or Choices(), analysis_rows, counts[name], file
        )
    return replace(project, analyses=analyses), notes


def acceptance_in(rows: Iterable[SheetRow], counts: Mapping[str, int]) -> dict[Key, bool]:
    """What a sheet's column `accepted` says. A row for a whole analysis has the number EVERY."""
    return {
        (name, _number(row, position, counts[name])): row.accepted
        for name, analysis_rows in _matched(rows, counts)[0].items()
        for position, row in enumerate(analysis_rows, 1)
        if row.accepted is not None
    }


def _matched(
    rows: Iterable[SheetRow], names: Collection[str]
) -> tuple[dict[str, list[SheetRow]], list[SheetRow]]:
    """The rows of each analysis, and those that name none."""
    by_name: dict[str, list[SheetRow]] = {}
    strays = []
    loose = _loose_names(names)
    for row in rows:
        bare = re.sub(r"\.(csv|tsv|txt|xlsx?|xl|ods|fin2)$", "", row.analysis, flags=re.I)
        name = row.analysis if row.analysis in names else loose.get(_loose(row.analysis))
        if name := name or loose.get(_loose(bare)):
            by_name.setdefault(name, []).append(row)
        else:
            strays.append(row)
    return by_name, strays


def _number(row: SheetRow, position: int, count: int) -> int:
    """Rows with signal windows count the ablations; any other row without a number means all."""
    if row.ablation:
        return row.ablation
    if row.choice.signal:
        return position
    return EVERY if count > 1 else 1


def _loose(name: str) -> str:
    """Spreadsheets drop leading zeros, and people change case."""
    return name.strip().lower().lstrip("0")


def _loose_names(names: Collection[str]) -> dict[str, str]:
    times = Counter(map(_loose, names))
    return {_loose(name): name for name in names if times[_loose(name)] == 1}


def _laid_over(old: Choices, rows: list[SheetRow], count: int, file: str) -> Choices:
    complete = any(row.choice.signal for row in rows)
    given: dict[int, Choice] = {}
    for position, row in enumerate(rows, 1):
        number = _number(row, position, count)
        place = f"line {row.line}"
        if number in given:
            advice = "Delete one row, or number them in a column named ablation."
            raise AblatioError(f"{row.analysis} is there twice", advice, file, place)
        if number > count and not complete:
            cause = f"{row.analysis} has no ablation {number}: {count} were found"
            raise AblatioError(cause, "Give the signal window of each.", file, place)
        earlier = old.ablations.get(number, Choice())
        if row.choice.signal or row.choice.blank or row.choice.exclude:
            earlier = replace(earlier, accepted=None)
        if row.choice.signal and row.accepted is not None:  # it speaks of these windows alone
            earlier = replace(earlier, blank=None, exclude=None)
        given[number] = row.choice.over(
            replace(earlier, is_of=None) if row.choice.is_value else earlier
        )
    surviving = {n: choice for n, choice in old.ablations.items() if not complete or n == EVERY}
    return Choices(dict(sorted((surviving | given).items())), complete or old.complete)
