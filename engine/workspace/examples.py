"""The sample sessions that come with Ablatio."""

import shutil
from datetime import datetime
from pathlib import Path

from engine.errors import AblatioError, SettingError, suggest
from engine.project.home import home

EXAMPLES = {
    "otoliths": "spots and transects, in elementR's folders",
    "glass": "volcanic shards to ppm, in one LaserTRAM table",
    "forams": "dirty shells to filter, several to an Agilent file",
    "zircons": "U–Pb ages of a granite and a sand, with trace elements",
    "study": "three days of otolith transects, with zones and a table of fish",
    "map": "a raster over a zoned garnet, with a glass and a laser log",
}


def copy_example(name: str = "otoliths", parent: Path | None = None) -> Path:
    """A fresh copy of a sample session, by default in Ablatio's own folder."""
    if name not in EXAMPLES:
        raise SettingError(f"there is no sample session {name}", suggest(name, EXAMPLES))
    # A wheel holds the data inside the package, and a checkout beside it.
    here = Path(__file__).parent.parent
    data = next(p for p in (here / "sample_data", here.parent / "sample_data") if p.is_dir())
    copy = (parent or home() / "demos" / f"{datetime.now():%Y%m%d-%H%M%S-%f}"[:18]) / name
    try:
        if name == "study":
            from engine.workspace.example_study import write_study

            write_study(copy)
            return copy
        if name == "map":
            from engine.workspace.example_map import write_map

            write_map(copy)
            return copy
        shutil.copytree(
            data / name,
            copy,
            ignore=shutil.ignore_patterns("*ablatio.json*", "Results"),
            copy_function=shutil.copyfile,
        )
    except OSError as error:
        advice = "Set ABLATIO_HOME to a folder that you can write to."
        raise AblatioError(f"the sample session cannot be copied ({error})", advice, copy) from None
    return copy
