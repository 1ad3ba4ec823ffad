"""A file of settings and filters, in TOML."""

from pathlib import Path
from typing import Any

from engine.errors import AblatioError
from engine.readers import decoding

_FILES = ("sheet", "references", "calibration", "names", "log", "specimens", "format_description")


def read_settings(path: Path) -> dict[str, Any]:
    """The keywords of `open_session`. Files are named from the settings file's own folder."""
    import tomllib

    try:
        given = tomllib.loads(decoding.decode(decoding.read_bytes(path), str(path))[0])
    except tomllib.TOMLDecodeError as error:
        raise AblatioError(
            f"it cannot be read ({error})", 'Write lines like drift = "off".', path
        ) from None
    spelt = {name.replace("-", "_"): value for name, value in given.items()}
    return spelt | {name: path.parent / str(spelt[name]) for name in _FILES if name in spelt}
