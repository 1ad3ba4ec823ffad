"""The sample sessions. `python -m engine.examples sample_data` writes them anew."""

import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from engine.errors import AblatioError, SettingError, suggest
from engine.project.home import home
from engine.references.analytes import element_of
from engine.simulation import (
    Channel,
    Instrument,
    Layer,
    Spot,
    composition,
    simulate,
    write_analysis,
)

OTOLITH = {
    "Ca": 388_000,
    "Li": 0.02,
    "Mg": 28,
    "Mn": 9,
    "Zn": 1.2,
    "Sr": 2200,
    "Ba": 4.5,
    "Pb": 0.0,
}


def otolith_spots() -> list[Spot]:
    standard, bands = composition("NIST612"), {"Sr": 0.35, "Ba": 0.7, "Mn": 0.4}
    estuary = {**OTOLITH, "Sr": 1300, "Ba": 14, "Mn": 21}
    dirt = (Layer(18, 21, {"Mn": 60, "Zn": 9}),)
    groups = [
        [Spot(f"Fish-1_rep{n}", OTOLITH, 40, 0.8) for n in (1, 2, 3)],
        [
            Spot(f"Fish-2_rep{n}", estuary, 110, 0.8, zoning=bands, offset=late)
            for n, late in ((1, 0), (2, 2.4), (3, -1.6))
        ],
        [Spot(f"NIST610_{n}", composition("NIST610")) for n in (1, 2)],
        [Spot(f"Fish-3_rep{n}", estuary, 40, 0.7, dirt if n == 2 else ()) for n in (1, 2, 3)],
    ]
    spots = []
    for number, group in enumerate([*groups, []], 1):
        spots += [Spot(f"NIST612_{number}", standard), *group]
    return spots


def _otoliths(folder: Path) -> None:
    channels = (
        Channel("Li7", 900, 600),
        Channel("Mg25", 160, 80, drift=0.10),
        Channel("Ca43", 2.6, 900),
        Channel("Mn55", 1500, 2500),
        Channel("Zn66", 260, 120, drift=-0.12),
        Channel("Sr88", 2100, 30, drift=0.06),
        Channel("Ba138", 2300, 5, drift=0.15),
        Channel("Pb208", 1700, 40),
    )
    spots = otolith_spots()
    analyses = simulate(
        spots, Instrument(channels, sweep=0.8, dwell=0.1, decay=0.15, spikes=0.0002), seed=1
    )
    sheet = ["analysis,rank,mode,beam_um,speed_um_s"]
    for rank, (spot, analysis) in enumerate(zip(spots, analyses, strict=True), 1):
        sample = spot.name.partition("_")[0]
        place = "standards" if sample == "NIST612" else f"samples/{sample}"
        write_analysis(analysis, folder / place / f"{spot.name}.csv", "plain")
        sheet.append(f"{spot.name},{rank}," + ("transect,25,10" if spot.zoning else ",,"))
    standard = composition("NIST612")
    ratios = [f"{standard[element_of(c.analyte)] / standard['Ca']:.6g}" for c in channels]
    titles = ",".join(channel.analyte for channel in channels)
    _write(folder / "calibration.csv", [f"Element,{titles}", "NIST612," + ",".join(ratios)])
    _write(folder / "sheet.csv", sheet)


def _write(path: Path, lines: list[str]) -> None:
    path.write_bytes("".join(f"{line}\n" for line in lines).encode())


@dataclass(frozen=True)
class Example:
    about: str
    write: Callable[[Path], None]


EXAMPLES = {"otoliths": Example("spots and transects, in elementR's folders", _otoliths)}


def copy_example(name: str = "otoliths", parent: Path | None = None) -> Path:
    """A fresh copy of a sample session, by default in Ablatio's own folder."""
    if name not in EXAMPLES:
        raise SettingError(f"there is no sample session {name}", suggest(name, EXAMPLES))
    here = Path(__file__).parent  # a wheel holds the data inside the package, a checkout beside it
    data = next(p for p in (here / "sample_data", here.parent / "sample_data") if p.is_dir())
    copy = (parent or home() / "demos" / f"{datetime.now():%Y%m%d-%H%M%S-%f}"[:18]) / name
    try:
        shutil.copytree(
            data / name,
            copy,
            ignore=shutil.ignore_patterns("*ablatio*", "Results"),
            copy_function=shutil.copyfile,
        )
    except OSError as error:
        advice = "Set ABLATIO_HOME to a folder that you can write to."
        raise AblatioError(f"the sample session cannot be copied ({error})", advice, copy) from None
    return copy


if __name__ == "__main__":
    for folder_name, example in EXAMPLES.items():
        example.write(Path(sys.argv[1]) / folder_name)
