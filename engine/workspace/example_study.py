"""A small simulated study of otoliths. It is made when asked for, to keep the package small."""

from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from engine.simulation import (
    Channel,
    Instrument,
    Layer,
    Spot,
    composition,
    simulate,
    write_analysis,
)

_SEA = {"Ca": 388_000, "Mg": 28, "Mn": 4, "Sr": 2200, "Ba": 3}
# What the water of each river adds to the core, in ppm. Ba stays under five times that of the
# sea, since review asks about any steeper rise.
_RIVERS: dict[str, dict[str, float]] = {
    "Aude": {"Sr": -700, "Ba": 3},
    "Lot": {"Sr": -1500, "Ba": 8},
    "Tarn": {"Sr": -1100, "Ba": 5.5, "Mn": 8},
}
_CRACKED_FISH, _CRACK = 6, Layer(44, 49, {"Mn": 70, "Mg": 60})  # one doubt, to learn from
_DAYS = {"2025-06-17": 1.0, "2025-06-24": 0.8, "2025-07-01": 1.15}  # the sensitivity on each
_FISH_A_DAY = 4
_CHANNELS = (
    Channel("Mg25", 160, 80, drift=0.05),
    Channel("Ca43", 2.6, 900),
    Channel("Mn55", 1500, 2500),
    Channel("Sr88", 2100, 30, drift=0.04),
    Channel("Ba138", 2300, 5, drift=0.08),
)
_SETTINGS = """is_value = "38.8 wt%"
standards = ["NIST612"]
zones = ["core=0:200um", "edge=-100um:"]
"""


def _fish(number: int) -> tuple[Spot, str]:
    """A transect from a river-born core to an edge laid down at sea; and its row."""
    river = list(_RIVERS)[number % len(_RIVERS)]
    seconds = 60 + 5 * (number * 3 % 7)
    own_sea = _SEA | {"Sr": _SEA["Sr"] + 45 * (number * 2 % 5 - 2), "Ba": 2.5 + 0.3 * (number % 4)}
    core = Layer(0, 26 + 2 * (number % 5), _RIVERS[river])
    layers = (core, _CRACK) if number == _CRACKED_FISH else (core,)
    spot = Spot(f"Fish-{number}", own_sea, seconds, 0.8, layers)
    return spot, f"{spot.name},{river},{4 * seconds + number}"


def write_study(folder: Path) -> None:
    specimens = ["sample,river,length_mm"]
    for day, (date, gain) in enumerate(_DAYS.items()):
        fish = [_fish(day * _FISH_A_DAY + number) for number in range(1, _FISH_A_DAY + 1)]
        specimens += [row for _, row in fish]
        glass = [Spot(f"NIST612_{number}", composition("NIST612")) for number in range(1, 5)]
        check = [Spot(f"NIST610_{number}", composition("NIST610")) for number in (1, 2)]
        spots = [*glass[:2], check[0], *(spot for spot, _ in fish), check[1], *glass[2:]]
        channels = tuple(replace(c, sensitivity=c.sensitivity * gain) for c in _CHANNELS)
        for analysis in simulate(spots, Instrument(channels, 0.5, 0.08, decay=0.1), seed=day):
            acquired = analysis.acquired and analysis.acquired + timedelta(weeks=day)
            write_analysis(
                replace(analysis, acquired=acquired), folder / date / f"{analysis.name}.csv"
            )
        sheet = ["analysis,mode,speed_um_s", *(f"{spot.name},transect,10" for spot, _ in fish)]
        (folder / date / "sheet.csv").write_text("\n".join(sheet) + "\n", "utf-8")
        (folder / date / "ablatio.toml").write_text(_SETTINGS + 'samples = "zoned"\n', "utf-8")
    (folder / "specimens.csv").write_text("\n".join(specimens) + "\n", "utf-8")
