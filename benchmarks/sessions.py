"""Simulated sessions of the sizes that laboratories produce."""

from dataclasses import replace
from pathlib import Path

from engine.references.analytes import element_of
from engine.session import Analysis
from engine.simulation import (
    Channel,
    Instrument,
    Spot,
    composition,
    mass_first,
    simulate,
    write_analysis,
)

TEN = ["Li7", "B11", "Mg24", "Al27", "Ca43", "Mn55", "Zn66", "Sr88", "Ba137", "U238"]
MORE = "Si29 P31 Sc45 Ti47 V51 Cu65 Rb85 Y89 Zr90 Nb93 Cs133 La139 Ce140 Pr141 Nd146 Sm147"
THIRTY_TWO = [*TEN, *MORE.split(), "Eu153", "Gd157", "Dy163", "Yb172", "Pb208", "Th232"]


def run(
    spots: int, analytes: list[str], sweep: float = 0.39, one_file: bool = False
) -> list[Analysis]:
    """193 sweeps a spot at the usual sweep time, with two standards after every ten samples."""
    glass, rock = composition("NIST612"), composition("BCR-2G")
    channels = tuple(
        Channel(name, min(1500, 3e5 / glass[element_of(name)]), 150, drift=0.05)
        for name in analytes
    )
    every = [
        Spot(f"NIST612_{n}", glass, same_file=one_file)
        if n % 12 < 2
        else Spot(f"{'BCR-2G' if n % 48 == 2 else 'spot'}_{n}", rock, same_file=one_file)
        for n in range(spots)
    ]
    # Real exports are corrected for dead time, which gives every number fifteen digits to parse.
    exact = simulate(every, Instrument(channels, sweep=sweep))
    return [replace(a, intensity=a.intensity * (1 + 1e-10 / 3 * a.intensity)) for a in exact]


def folder_of(folder: Path, analyses: list[Analysis]) -> Path:
    for analysis in analyses:
        write_analysis(analysis, folder / f"{analysis.name}.csv", "qtegra")
    return folder


def long_file_of(folder: Path, spots: int) -> Path:
    """One file, with a sheet that says which of its ablations are standards."""
    (trace,) = run(spots, TEN, one_file=True)
    folder_of(folder, [replace(trace, name="run")])
    rows = [f"run,{n + 1},NIST612,standard\n" for n in range(spots) if n % 12 < 2]
    (folder / "sheet.csv").write_text("analysis,ablation,material,role\n" + "".join(rows))
    (folder / "ablatio.toml").write_text('standards = ["NIST612"]\n')
    return folder


def workbook_of(path: Path, analyses: list[Analysis]) -> Path:
    """In LaserTRAM's layout."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    page = book.create_sheet("Buffer")
    names = map(mass_first, analyses[0].analytes)
    page.append(["timestamp", "SampleLabel", "Time", *names])
    for a in analyses:
        for time, sweep in zip(a.time.tolist(), a.intensity.tolist(), strict=True):
            page.append([a.acquired, a.name, time * 1000, *sweep])
    book.save(path)
    return path
