"""The user's table of specimens, as the project keeps it."""

import unicodedata

from msgspec import Struct


class Specimens(Struct, frozen=True, forbid_unknown_fields=True):
    """Every cell is text as it was typed, so that a tag such as 007 stays one."""

    file: str  # its path from the session's folder if it lies there, else its name
    key: str  # the title of the column that names the samples
    columns: tuple[str, ...]  # the other titles
    rows: dict[str, tuple[str, ...]]  # their cells, by the name as it was typed

    def __post_init__(self) -> None:
        if any(len(cells) != len(self.columns) for cells in self.rows.values()):
            raise ValueError("a specimen has not one cell for each column")

    def by_sample(self) -> dict[str, tuple[str, ...]]:
        """The rows by `matching_form` of their names."""
        return {matching_form(name): cells for name, cells in self.rows.items()}


def matching_form(name: str) -> str:
    """Without case and stray spaces, and with accents stored in one way.

    >>> matching_form(" Fish  07 ")
    'fish 07'
    """
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())
