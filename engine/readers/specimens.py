"""A table of the user's with a row per sample: species, site, length and the like."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import islice
from pathlib import Path

from engine.errors import AblatioError
from engine.project.specimens import Specimens, matching_form
from engine.readers.records import TITLE_ROWS, no_header, unguarded
from engine.readers.table import SEPARATORS, Table

# The project holds the table and is saved after every change, which must stay quick.
MOST_ROWS = 20_000
MOST_COLUMNS = 200
MOST_CELLS = 400_000
# The surest first. Case, spaces and punctuation do not count.
_KEY_TITLES = (
    re.compile(r"samples?(id|name|code|no|number|label)?"),
    re.compile(r"specimens?(id|name|code|no|number|label)?"),
    re.compile(r"id|name|label|code|(fish|otolith|shell|individual)(id|name|code|no|number)"),
)

Rows = dict[int, list[str]]  # by their index in the file


def read_specimens(table: Table, samples: Iterable[str] = ()) -> tuple[Specimens, list[str]]:
    """The table, and remarks on it. The samples' names help to find the column that holds them."""
    wanted = {matching_form(sample) for sample in samples}
    table = _rightly_split(table)
    rows = _filled_rows(table)
    header = _header(table, rows, wanted)
    body = {row: cells for row, cells in rows.items() if row > header}
    if not body:
        raise table.error("there is no row under the titles", "Add a row for each sample.", header)
    titles = _titles(table, rows[header], body)
    key = _key_column(table, titles, body, wanted)
    others = [column for column in titles if column != key]
    named: dict[str, int] = {}
    for row, cells in body.items():
        name = matching_form(_cell(cells, key))
        if name and named.setdefault(name, row) != row:
            cause = f"{cells[key]} occurs twice, also on line {named[name] + 1}"
            raise table.error(cause, "Keep one row for each sample.", row, titles[key])
    if not named:
        raise table.error(f"the column {titles[key]} is empty", "Fill the names in.", header)
    specimens = Specimens(
        Path(table.file).name,
        titles[key],
        tuple(titles[column] for column in others),
        {body[row][key]: tuple(_cell(body[row], c) for c in others) for row in named.values()},
    )
    nameless = sorted(body.keys() - set(named.values()))
    if not nameless:
        return specimens, []
    return specimens, [
        f"{specimens.file}: rows with no {specimens.key} are left out ({len(nameless)}, the first"
        f" on line {nameless[0] + 1})."
    ]


def _cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def _rank(title: str) -> int:
    """How surely a title is that of the names: 0 for not at all."""
    plain = re.sub(r"[\W_]+", "", title.lower())
    ranks = (len(_KEY_TITLES) - n for n, words in enumerate(_KEY_TITLES) if words.fullmatch(plain))
    return next(ranks, 0)


def _rightly_split(table: Table) -> Table:
    """Remarks may be full of semicolons or commas, so a separator that shows a key title wins."""
    marks = SEPARATORS.values() if table.separator else ()
    for candidate in (table, *(replace(table, separator=mark, _split={}) for mark in marks)):
        if any(
            len(cells) > 1 and any(map(_rank, cells)) for _, cells in candidate.head(TITLE_ROWS)
        ):
            return candidate
    return table


def _filled_rows(table: Table) -> Rows:
    """Without empty rows, and without empty cells at the end of a row."""
    rows: Rows = {}
    widest = 0
    for row in range(len(table.rows)):
        cells = table.cells(row)
        width = max((column + 1 for column, cell in enumerate(cells) if cell), default=0)
        if width:
            rows[row] = [unguarded(cell) for cell in cells[:width]]
        widest = max(widest, width)
        below_titles = len(rows) - 1
        if below_titles > MOST_ROWS or widest > MOST_COLUMNS or below_titles * widest > MOST_CELLS:
            cause = (
                f"a table of specimens may have {MOST_ROWS:,} rows, {MOST_COLUMNS} columns and"
                f" {MOST_CELLS:,} cells, and this one has more"
            )
            raise table.error(cause, "Save a copy with only what this study needs.", row)
    return rows


def _header(table: Table, rows: Rows, samples: Collection[str]) -> int:
    """The row of titles. Remarks above it are narrower than the table, or have no key title."""
    usual_width = Counter(len(cells) for cells in reversed(rows.values())).most_common(1)[0][0]
    wide = []
    for row, cells in islice(rows.items(), TITLE_ROWS):
        is_wide = len(cells) >= usual_width and sum(map(bool, cells)) > 1
        if is_wide and any(map(_rank, cells)):
            return row
        if any(matching_form(cell) in samples for cell in cells):
            break
        if is_wide:
            wide.append(row)
    titled = (row for row, cells in rows.items() if len(cells) > 1 and any(map(_rank, cells)))
    header = wide[0] if wide else next(titled, None)
    if header is None:
        raise no_header(table, "a row of titles: sample, and at least one more")
    return header


def _titles(table: Table, header: list[str], body: Rows) -> dict[int, str]:
    """By column. One that has cells but no title, or another's title, is told by its number."""
    for row, cells in body.items():
        if len(cells) > len(header):
            advice = "Give each column a title, and put quotes round a cell that holds a separator."
            raise table.error("this row has more cells than the header", advice, row)
    titles: dict[int, str] = {}
    for column, title in enumerate(header):
        if title or any(_cell(cells, column) for cells in body.values()):
            while not title or title in titles.values():
                title = f"{title or 'column'}_{column + 1}"
            titles[column] = title
    return titles


def _key_column(table: Table, titles: dict[int, str], body: Rows, samples: set[str]) -> int:
    """The column that names most samples; among equals, the one with the surest title."""

    def merit(column: int) -> tuple[int, int]:
        names = [matching_form(name) for cells in body.values() if (name := _cell(cells, column))]
        rank, matches = _rank(titles[column]), samples.intersection(names)
        # Ages or lengths may equal the names of numbered samples by chance.
        if not rank and all(map(str.isdigit, matches)) and any(map(_rank, titles.values())):
            return 0, 0
        return len(matches), rank

    key = max(titles, key=merit)
    if not any(merit(key)):
        advice = "Give the column of names the title sample."
        raise AblatioError("no column holds the names of the samples", advice, table.file)
    return key
