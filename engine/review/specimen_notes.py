"""How the table of specimens fits the samples."""

from collections.abc import Iterable, Iterator

from engine.errors import counted, listed
from engine.project.specimens import Specimens, matching_form

MOST_NAMED = 12  # a season's table has hundreds of rows that one session does not match
SPARE_ROWS = "that match no sample"


def specimen_notes(
    specimens: Specimens | None, unknowns: Iterable[str], materials: Iterable[str] = ()
) -> Iterator[str]:
    """The samples that are reference `materials` may have a row, but need none."""
    if specimens is None:
        return
    unknowns, rows = dict.fromkeys(unknowns), specimens.by_sample()
    samples = {matching_form(sample) for sample in (*unknowns, *materials)}
    yield (
        f"Specimens: {specimens.file} is joined by its column {specimens.key}, to"
        f" {counted(len(samples & rows.keys()), 'sample')}."
    )
    if spare := [name for name in specimens.rows if matching_form(name) not in samples]:
        yield f"Rows of {specimens.file} {SPARE_ROWS}: {listed(spare, MOST_NAMED)}."
    if lacking := [sample for sample in unknowns if matching_form(sample) not in rows]:
        yield f"Samples with no row in {specimens.file}: {listed(lacking, MOST_NAMED)}."
