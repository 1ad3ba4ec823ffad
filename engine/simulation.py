"""Simulated sessions with known true values, for tests, benchmarks and the sample data."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from engine.ages import decay
from engine.arrays import Floats
from engine.references.analytes import element_of
from engine.references.materials import built_in
from engine.references.ratios import ratios_of
from engine.session import Analysis

START = datetime(2025, 6, 17, 9, 0)
_BURN_THROUGH = 1.5  # seconds: the time constant of the signal's fall once the shell is pierced
_PULSE = -7, -6  # seconds from the firing: a cleaning shot, which falls in the blank
_SPIKE_TIMES, _SPIKE_COUNTS = 8, 100  # what a spike adds, to stand out of signal and blank alike


@dataclass(frozen=True)
class Channel:
    analyte: str
    sensitivity: float  # cps per ppm
    blank: float = 0.0  # cps
    drift: float = 0.0  # the relative change of sensitivity over the session
    wave: float = 0.0  # the size of one slow swing on top of that
    fractionation: float = 0.0  # the relative change per minute down the hole
    levelling: float = 0.0  # per minute: the rate at which that change dies away


@dataclass(frozen=True)
class Instrument:
    channels: tuple[Channel, ...]
    sweep: float = 0.4  # seconds
    dwell: float = 0.02
    rise: float = 0.5  # time constants, in seconds
    washout: float = 0.8
    decay: float = 0.5  # of the signal, per minute down the hole
    flicker: float = 0.03  # per sweep, shared by all analytes
    own_flicker: float = 0.015  # per sweep and analyte
    scatter: float = 0.005  # per ablation and analyte
    spikes: float = 0.0  # the chance per sweep and analyte
    before: float = 20.0  # seconds of blank
    after: float = 15.0


@dataclass(frozen=True)
class Layer:
    """Something other than the host, met between two times after the laser starts."""

    start: float
    end: float
    ppm: Mapping[str, float]  # added to the host's


@dataclass(frozen=True)
class Spot:
    name: str
    ppm: Mapping[str, float]  # the truth, by element or isotope
    seconds: float = 40.0
    efficiency: float = 1.0
    layers: tuple[Layer, ...] = ()
    zoning: Mapping[str, float] = field(default_factory=dict)  # relative size of growth bands
    offset: float = 0.0  # seconds by which this replicate's bands come late
    burns_through: float | None = None  # seconds until a thin grain gives way to resin
    pulse: bool = False  # a cleaning shot before the ablation
    same_file: bool = False  # it follows the last spot without a new acquisition


@dataclass(frozen=True)
class Shot:
    """One firing among others in a file, for traces that `Spot` is too regular for."""

    start: float
    end: float
    ppm: Mapping[str, float]
    decay: float = 0.5  # of the signal, per minute


def composition(material: str) -> dict[str, float]:
    return {element: value.amount for element, value in built_in()[material].values.items()}


def zircon(age: float, uranium: float = 300.0, common: float = 0.0) -> dict[str, float]:
    """A concordant one, `age` in Ma. `common` is the share of its Pb206 that is common lead.

    Lead is given by isotope, each as the ppm of uranium or thorium that has as many atoms.
    """
    thorium, radiogenic = uranium / 2, uranium * math.expm1(decay.LAMBDA_238 * age)
    extra = radiogenic * common / (1 - common)
    return {
        **{"Si": 153_000.0, "Zr": 480_000.0, "Hf": 10_000.0, "Th": thorium, "U": uranium},
        "Pb206": radiogenic + extra,
        "Pb207": radiogenic * decay.lead_ratio(age) + extra * decay.COMMON_207_206,
        "Pb208": thorium * math.expm1(decay.LAMBDA_232 * age),
    }


def reference_zircon(material: str, uranium: float = 100.0) -> dict[str, float]:
    """With its accepted ratios, which need not be quite concordant."""
    accepted = {ratio.name: ratio.value for ratio in ratios_of(material)}
    lead = uranium * accepted["Pb206/U238"]
    age = decay.age_of(accepted["Pb206/U238"], decay.LAMBDA_238)
    return zircon(age, uranium) | {"Pb206": lead, "Pb207": lead * accepted["Pb207/Pb206"]}


def simulate(spots: Sequence[Spot], instrument: Instrument, seed: int = 0) -> list[Analysis]:
    """The analyses of a run, in order, with counting noise."""
    random = np.random.default_rng(seed)
    analytes = tuple(channel.analyte for channel in instrument.channels)
    files: list[tuple[str, list[Floats]]] = []
    for position, spot in enumerate(spots):
        cps = _ablate(spot, instrument, position / max(len(spots) - 1, 1), random)
        if not (spot.same_file and files):
            files.append((spot.name, []))
        files[-1][1].append(cps)
    analyses, clock = [], START
    for name, parts in files:
        intensity = np.vstack(parts)
        time = np.round((np.arange(len(intensity)) + 1) * instrument.sweep, 4)
        analyses.append(Analysis(name, analytes, time, intensity, acquired=clock))
        clock += timedelta(seconds=round(time[-1]) + 10)
    return analyses


def simulate_shots(
    name: str,
    seconds: float,
    shots: Sequence[Shot],
    instrument: Instrument,
    random: "np.random.Generator",
) -> Analysis:
    """One file. Each shot's washout runs on into the next."""
    channels = instrument.channels
    time = np.round(np.arange(instrument.sweep, seconds, instrument.sweep), 4)
    aerosol = np.zeros((len(time), len(channels)))
    for shot in shots:
        # A sweep sees a shot for as much of its own time as the two share.
        shared = np.minimum(time, shot.end) - np.maximum(time - instrument.sweep, shot.start)
        removed = np.maximum(shared, 0) / instrument.sweep
        removed *= np.exp(-shot.decay * np.maximum(time - shot.start, 0) / 60)
        cps = [shot.ppm.get(element_of(c.analyte), 0) * c.sensitivity for c in channels]
        aerosol += np.outer(removed, cps)
    intensity = _counted(_through_cell(aerosol, instrument), instrument, random)
    return Analysis(name, tuple(channel.analyte for channel in channels), time, intensity)


def _ablate(
    spot: Spot, instrument: Instrument, progress: float, random: "np.random.Generator"
) -> Floats:
    channels, step = instrument.channels, instrument.sweep
    depth = np.arange(-instrument.before, spot.seconds + instrument.after, step)
    firing = (depth >= 0) & (depth < spot.seconds)
    removed = np.where(firing, np.exp(-instrument.decay * depth / 60), 0.0)
    if spot.burns_through is not None:
        removed *= np.exp(-np.maximum(depth - spot.burns_through, 0) / _BURN_THROUGH)
    if spot.pulse:
        removed[(depth >= _PULSE[0]) & (depth < _PULSE[1])] = 1
    gain = np.array(
        [
            c.sensitivity * (1 + c.drift * progress + c.wave * np.sin(2 * np.pi * progress))
            for c in channels
        ]
    )
    gain *= spot.efficiency * (1 + instrument.scatter * random.standard_normal(len(channels)))
    fractionation = np.column_stack([_down_the_hole(c, depth / 60) for c in channels])
    cps = _through_cell(
        removed[:, None] * _contents(spot, channels, depth) * gain * fractionation, instrument
    )
    return _counted(cps, instrument, random)


def _down_the_hole(channel: Channel, minutes: Floats) -> Floats:
    if channel.levelling:
        minutes = -np.expm1(-channel.levelling * np.maximum(minutes, 0)) / channel.levelling
    return 1 + channel.fractionation * minutes


def _counted(cps: Floats, instrument: Instrument, random: "np.random.Generator") -> Floats:
    """With flicker, the blank, spikes and counting noise."""
    cps = cps * np.exp(instrument.flicker * random.standard_normal((len(cps), 1)))
    cps *= 1 + instrument.own_flicker * random.standard_normal(cps.shape)
    cps = np.maximum(cps, 0) + [channel.blank for channel in instrument.channels]
    spiked = random.random(cps.shape) < instrument.spikes
    cps[spiked] += _SPIKE_TIMES * cps[spiked] + _SPIKE_COUNTS / instrument.dwell
    return np.asarray(random.poisson(cps * instrument.dwell) / instrument.dwell)


def _contents(spot: Spot, channels: Sequence[Channel], depth: Floats) -> Floats:
    along = depth - spot.offset
    bands = 0.65 * np.sin(along / 7.3) + 0.35 * np.sin(along / 2.9 + 1)
    columns = []
    for channel in channels:
        element = element_of(channel.analyte)
        ppm = spot.ppm.get(channel.analyte, spot.ppm.get(element, 0)) * (
            1 + spot.zoning.get(element, 0) * bands
        )
        for layer in spot.layers:
            inside = (depth >= layer.start) & (depth < layer.end)
            ppm[inside] += layer.ppm.get(channel.analyte, layer.ppm.get(element, 0))
        columns.append(ppm)
    return np.column_stack(columns)


def _through_cell(aerosol: Floats, instrument: Instrument) -> Floats:
    """The cell fills quickly and empties slowly."""
    rise, fall = (1 - np.exp(-instrument.sweep / t) for t in (instrument.rise, instrument.washout))
    level, measured = np.zeros(aerosol.shape[1]), np.empty_like(aerosol)
    for row, arriving in enumerate(aerosol):
        level = level + (arriving - level) * (rise if arriving.any() else fall)
        measured[row] = level
    return measured


def write_analysis(analysis: Analysis, path: Path, style: str = "agilent") -> None:
    """Save it as an "agilent" or "qtegra" export, or "plain" as elementR wants it."""
    names, when = list(analysis.analytes), analysis.acquired or START
    header = ["Time," + ",".join(names)]
    if style == "agilent":
        header = [
            f"D:\\Data\\simulated.b\\{analysis.name}.d",
            "Intensity Vs Time,CPS",
            f"Acquired      : {when:%d/%m/%Y %H:%M:%S} using Batch simulated.b",
            "Time [Sec]," + ",".join(names),
        ]
    elif style == "qtegra":
        header = [
            f"{analysis.name}:{when:%m/%d/%Y %I:%M:%S %p};",
            "Software:Name=Qtegra;Version=2.10;File Version=1;",
            "",
            "Time," + ",".join(map(mass_first, names)),
            "," + ",".join(f"dwell time={analysis.dwell.get(name, 0.02)}" for name in names),
        ]
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="\n") as file:
        table = np.column_stack([analysis.time, analysis.intensity])
        np.savetxt(file, table, "%.15g", ",", header="\n".join(header), comments="")


def write_table(analyses: Sequence[Analysis], path: Path) -> None:
    """Save them all in one CSV file, in LaserTRAM's layout."""
    lines = ["timestamp,SampleLabel,Time," + ",".join(map(mass_first, analyses[0].analytes))]
    for analysis in analyses:
        for row in np.column_stack([analysis.time * 1000, analysis.intensity]):
            figures = ",".join(f"{figure:.10g}" for figure in row)
            lines.append(f"{analysis.acquired},{analysis.name},{figures}")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes("\n".join([*lines, ""]).encode())


def mass_first(analyte: str) -> str:
    return analyte.removeprefix(element_of(analyte)) + element_of(analyte)
