"""Join the user's table of specimens to any table that has a column `sample`."""

from collections.abc import Sequence
from dataclasses import replace

from engine.exports.sheet import Sheet
from engine.project.specimens import Specimens, matching_form


def with_specimens(sheet: Sheet, specimens: Specimens | None) -> Sheet:
    """Their columns go at the end, and are empty for a sample that has no row."""
    if specimens is None:
        return sheet
    column, by_sample = sheet.columns.index("sample"), specimens.by_sample()
    no_row = ("",) * len(specimens.columns)
    samples = {row[column] for row in sheet.rows}
    cells = {sample: by_sample.get(matching_form(sample), no_row) for sample in samples}
    return replace(
        sheet,
        columns=(*sheet.columns, *headers_beside(sheet.columns, specimens.columns)),
        rows=[(*row, *cells[row[column]]) for row in sheet.rows],
    )


def headers_beside(ours: Sequence[str], theirs: Sequence[str]) -> list[str]:
    """The user's headers, with a prefix on any that the table has already.

    >>> headers_beside(["sample", "unit"], ["river", "unit"])
    ['river', 'specimen_unit']
    """
    headers: list[str] = []
    for header in theirs:
        taken = {*ours, *headers, *(other for other in theirs if other != header)}
        while header in taken:
            header = f"specimen_{header}"
        headers.append(header)
    return headers
