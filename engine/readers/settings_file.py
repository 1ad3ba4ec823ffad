"""A file of settings and filters, in TOML."""

import re
from pathlib import Path
from typing import Any

from engine.errors import AblatioError
from engine.readers import decoding

_FILES = ("sheet", "references", "calibration", "names", "log", "specimens", "format_description")
MOST_CHARACTERS = 1_000_000
DEEPEST = 20  # a list of filters, each with a list of analytes, is four deep
# Reading a key like a.b.c takes memory with the square of its parts.
_DEEP_KEY = re.compile(rf"""(?:\.[ \t]*[\w"'-]+[ \t]*){{{DEEPEST}}}""")


def read_toml(path: Path, advice: str) -> dict[str, Any]:
    import tomllib

    text = decoding.decode(decoding.read_bytes(path), str(path))[0]
    if len(text) > MOST_CHARACTERS:
        raise AblatioError(f"it is over the limit of {MOST_CHARACTERS:,} characters", advice, path)
    try:
        if not _DEEP_KEY.search(text) and _depth(given := tomllib.loads(text)) <= DEEPEST:
            return given
    except ValueError as error:
        raise AblatioError(f"it cannot be read ({error})", advice, path) from None
    except RecursionError:
        pass
    raise AblatioError(f"it is nested more than {DEEPEST} deep", advice, path)


def _depth(value: object) -> int:
    if not isinstance(value, dict | list):
        return 0
    return 1 + max(map(_depth, value.values() if isinstance(value, dict) else value), default=0)


def read_settings(path: Path) -> dict[str, Any]:
    """The keywords of `open_session`. Files are named from the settings file's own folder."""
    given = read_toml(path, 'Write lines like drift = "off".')
    spelt = {name.replace("-", "_"): value for name, value in given.items()}
    return spelt | {name: path.parent / str(spelt[name]) for name in _FILES if name in spelt}
