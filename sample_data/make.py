"""Write the sample sessions anew: `python sample_data/make.py`."""

from pathlib import Path
from typing import Any

from engine.references.analytes import element_of
from engine.references.elements import oxide_factor
from engine.simulation import (
    Channel,
    Instrument,
    Layer,
    Spot,
    composition,
    reference_zircon,
    simulate,
    write_analysis,
    write_table,
    zircon,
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
    dirt = (Layer(14, 28, {"Mn": 60, "Zn": 9}),)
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
    sheet = ["analysis,rank,mode,beam_um,speed_um_s,zones"]
    transect = "transect,25,10,core=0:200um; edge=-150um:"
    for rank, (spot, analysis) in enumerate(zip(spots, analyses, strict=True), 1):
        sample = spot.name.partition("_")[0]
        place = "standards" if sample == "NIST612" else f"samples/{sample}"
        write_analysis(analysis, folder / place / f"{spot.name}.csv", "plain")
        sheet.append(f"{spot.name},{rank}," + (transect if spot.zoning else ",,,"))
    standard = composition("NIST612")
    ratios = [f"{standard[element_of(c.analyte)] / standard['Ca']:.6g}" for c in channels]
    titles = ",".join(channel.analyte for channel in channels)
    _write(folder / "calibration.csv", [f"Element,{titles}", "NIST612," + ",".join(ratios)])
    _write(folder / "sheet.csv", sheet)
    _write(folder / "ablatio.toml", ['is_value = "38.8 wt%"'])


def glass_spots() -> list[Spot]:
    """Shards of rhyolite: a few hold an inclusion, and a few are thin."""
    shard = composition("ATHO-G") | {"Rb": 120, "Sr": 45, "Ba": 820, "Zr": 230}
    trouble: dict[int, dict[str, Any]] = {
        3: {"layers": (Layer(11, 14, {"Zr": 2500, "U": 12}),)},
        6: {"burns_through": 7.0},
        10: {"layers": (Layer(19, 30, {"Sr": 400, "Ca": 30_000}),)},
    }
    spots = []
    for group in range(4):
        spots += [Spot(f"GSD-1G_{2 * group + n}", composition("GSD-1G"), 25) for n in (1, 2)]
        spots.append(Spot(f"BCR-2G_{group + 1}", composition("BCR-2G"), 25))
        numbers = range(4 * group + 1, 4 * group + 5) if group < 3 else ()
        spots += [Spot(f"shard_{n}", shard, 25, 0.9, **trouble.get(n, {})) for n in numbers]
    return spots


def _glass(folder: Path) -> None:
    channels = (
        Channel("Si29", 9, 120_000),
        Channel("Ca43", 2.5, 200, drift=0.04),
        Channel("Ti47", 110, 30, drift=0.05),
        Channel("Rb85", 1100, 60),
        Channel("Sr88", 1700, 5, drift=0.08),
        Channel("Zr90", 900, 1, drift=0.09),
        Channel("Ba137", 260, 1, drift=0.1),
        Channel("La139", 2100, 0.5, drift=0.1),
        Channel("U238", 3000, 0.2, drift=-0.06, wave=0.02),
    )
    instrument = Instrument(channels, sweep=0.5, dwell=0.02, before=15, after=10)
    write_table(simulate(glass_spots(), instrument, seed=2), folder / "session.csv")
    silica = f"{composition('ATHO-G')['Si'] * oxide_factor('Si') / 1e4:.1f}"
    rows = [f"shard_{n},{silica},wt% oxide,1" for n in range(1, 13)]
    _write(folder / "sheet.csv", ["analysis,is_value,is_unit,is_rsd", *rows])
    _write(folder / "ablatio.toml", ['internal_standard = "Si29"'])


def _forams(folder: Path) -> None:
    """Each shell has a dirty surface, and each file of standards has three glasses and no names."""
    calcite = {"Ca": 400_000, "Mg": 950, "Al": 4, "Mn": 2, "Sr": 1150, "Ba": 3}
    clay = (Layer(0, 7, {"Al": 900, "Mn": 120, "Mg": 700, "Ba": 9}),)

    def standards(number: int) -> list[Spot]:
        glasses = ("NIST610", "NIST612", "NIST614")
        return [
            Spot(f"STD-{number}", composition(g), 30, same_file=g != glasses[0]) for g in glasses
        ]

    shells = [
        Spot(
            f"Shell-{shell}",
            calcite | {"Mg": 700 + 200 * shell},
            40,
            0.8,
            clay,
            {"Mg": 0.35},
            9.0 * n,
            same_file=n > 0,
        )
        for shell in (1, 2, 3)
        for n in range(3)
    ]
    channels = (
        Channel("Mg24", 700, 150, drift=0.03),
        Channel("Al27", 800, 500),
        Channel("Ca43", 2.4, 400),
        Channel("Mn55", 1300, 900),
        Channel("Sr88", 1900, 20, drift=0.02),
        Channel("Ba138", 2100, 3),
    )
    instrument = Instrument(
        channels, sweep=0.5, dwell=0.05, before=16, after=12, rise=0.3, washout=0.5
    )
    for analysis in simulate([*standards(1), *shells, *standards(2)], instrument, seed=3):
        write_analysis(analysis, folder / f"{analysis.name}.csv")
    settings = [
        'standards = ["NIST610", "NIST612", "NIST614"]',
        'unit = "mmol/mol"',
        'samples = "whole"',
    ]
    _write(folder / "ablatio.toml", settings)


def zircon_spots() -> list[Spot]:
    """A granite of 250 Ma, in which one pit reaches an old core, and the grains of a sand."""
    rim, core = zircon(250, 400), zircon(1050, 400)
    inherited = {lead: core[lead] - rim[lead] for lead in ("Pb206", "Pb207", "Pb208")}
    granite = [zircon(250, uranium) for uranium in (520, 310, 400, 650, 280, 450, 370, 590)]
    granite[5] = zircon(250, 450, common=0.06)
    unknowns = [
        Spot(f"Granite_rep{n}", ppm, 25, layers=(Layer(14, 25, inherited),) if n == 3 else ())
        for n, ppm in enumerate(granite, 1)
    ]
    sand = (455, 1040, 610, 1850, 440, 2690, 1110, 590, 1020, 470, 1790, 1075)
    unknowns += [
        Spot(f"Sand_rep{n}", zircon(age, 120 + 70 * (n % 5)), 25) for n, age in enumerate(sand, 1)
    ]
    # Its lead by isotope, on the scale that `zircon` uses.
    glass = composition("NIST610") | {"Pb206": 118.0, "Pb207": 107.4, "Pb208": 256.0}
    spots = []
    for group in range(5):
        if group % 2 == 0:
            spots.append(Spot(f"NIST610_{group // 2 + 1}", glass, 25))
        spots += [Spot(f"91500_{2 * group + n}", reference_zircon("91500", 80), 25) for n in (1, 2)]
        spots.append(Spot(f"Plesovice_{group + 1}", reference_zircon("Plesovice", 750), 25))
        spots += unknowns[5 * group : 5 * group + 5]
    return spots


def _zircons(folder: Path) -> None:
    lead = {"fractionation": 0.7, "levelling": 2.0, "drift": 0.03}
    channels = (
        Channel("Si29", 2, 20_000),
        Channel("Hf178", 40),
        Channel("Pb206", 3000, 30, **lead),
        Channel("Pb207", 3030, 25, **lead),
        Channel("Pb208", 3060, 60, **lead),
        Channel("Th232", 3200),
        Channel("U238", 3800),
    )
    instrument = Instrument(
        channels, sweep=0.4, dwell=0.05, decay=1.0, scatter=0.002, before=12, after=7, washout=0.5
    )
    # A draw in which only the planted troubles show; by chance, some give the check a high MSWD.
    for analysis in simulate(zircon_spots(), instrument, seed=5):
        write_analysis(analysis, folder / f"{analysis.name}.csv")
    _write(folder / "ablatio.toml", ['internal_standard = "Si29"', 'is_value = "15.3 wt%"'])


def _write(path: Path, lines: list[str]) -> None:
    path.write_bytes("".join(f"{line}\n" for line in lines).encode())


if __name__ == "__main__":
    sessions = {"otoliths": _otoliths, "glass": _glass, "forams": _forams, "zircons": _zircons}
    for name, write in sessions.items():
        write(Path(__file__).parent / name)
