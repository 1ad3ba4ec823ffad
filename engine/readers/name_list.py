"""A list of names: one a line, or a column of a spreadsheet."""

import re

from engine.errors import AblatioError
from engine.readers.table import SEPARATORS, Table, split

_TITLE = re.compile(r"(sample|spot|analysis)?[ _]?(names?|labels?|id)|samples?|analysis", re.I)


def read_names(table: Table) -> tuple[tuple[str, ...], list[str]]:
    """The names, and remarks on what was not taken for one."""
    rows = [cells for _, cells in table.head(len(table.rows))]
    if table.separator:
        lines = [
            line for line in table.rows if line.strip() and not line.lstrip('" ').startswith("#")
        ]
        # A separator that only some lines have is part of their names.
        mark = next((m for m in SEPARATORS.values() if all(m in line for line in lines)), "\0")
        rows = [split(line, mark) for line in lines]
    rows = [cells for cells in rows if any(cells) and not next(filter(None, cells)).startswith("#")]
    filled = sorted({column for cells in rows for column, cell in enumerate(cells) if cell})
    titled = [c for c in filled if c < len(rows[0]) and _TITLE.fullmatch(rows[0][c])]
    if not rows or (len(filled) > 1 and not titled):
        cause = f"it has {len(filled)} columns, and none is titled name"
        raise AblatioError(cause, "Keep one column of names, or give it that title.", table.file)
    column = (titled or filled)[0]
    body = rows[1:] if titled else rows
    names = tuple(cells[column] for cells in body if column < len(cells) and cells[column])
    if sum(name.endswith(("+", "*")) for name in names) > 1:
        raise AblatioError(
            "it has several wildcards", "Only one name may end in + or *.", table.file
        )
    if titled:
        return names, [f"{rows[0][column]!r} was taken as the title of the names."]
    return names, []
