"""What the methods paragraph says of zones: those with names, and those between breaks."""

from collections.abc import Sequence

from engine.ablations.ablation import Ablation
from engine.errors import counted
from engine.project.decisions import Zone
from engine.project.zones import edge_of, in_force, needs_speed
from engine.results.results import Results
from engine.results.speeds import speed_of

_UNITS = {"s": " s", "um": " µm", "%": "%"}


def zone_sentences(results: Results) -> list[str]:
    return [*_named(results), *_breaks(results)]


def _named(results: Results) -> list[str]:
    shared = results.project.zones
    zones = {a: in_force(shared, a.choice.zones) for a in results.ablations if a.role == "unknown"}
    zoned = [ablation for ablation, its_zones in zones.items() if its_zones]
    sentences = []
    if zoned:
        limits = "; ".join(map(_limits, in_force(shared, None)))
        sentences.append(
            f"Named zones were placed along the signal window of {counted(len(zoned), 'ablation')}"
            + (f" ({limits})" if limits else "")
            + ", and each was reduced from its own sweeps, with the ablation's blank."
        )
        if individual := sum(its_zones != in_force(shared, None) for its_zones in zones.values()):
            sentences.append(f"Zones were set individually in {counted(individual, 'ablation')}.")
        if backwards := sum(bool(ablation.choice.reversed) for ablation in zoned):
            sentences.append(f"They count from the last sweep in {counted(backwards, 'ablation')}.")
        sentences += _speeds(results, [a for a in zoned if any(map(needs_speed, zones[a]))])
    if averages := sum(bool(results.project.sample_zones.get(name)) for name in results.samples):
        sentences.append(f"Zones were also set on {counted(averages, 'averaged transect')}.")
    return sentences


def _limits(zone: Zone) -> str:
    """
    >>> _limits(Zone("edge", "-100um"))
    'edge from 100 µm before the end to the end'
    """
    return f"{zone.name} from {_place(zone.start, 'the start')} to {_place(zone.end, 'the end')}"


def _place(text: str, if_open: str) -> str:
    if not (edge := edge_of(text)):
        return if_open
    if not edge.amount:
        return "the end" if edge.from_end else "the start"
    distance = f"{edge.amount:g}{_UNITS[edge.unit]}"
    return f"{distance} before the end" if edge.from_end else distance


def _speeds(results: Results, ablations: Sequence[Ablation]) -> list[str]:
    speeds = sorted(speed for ablation in ablations if (speed := speed_of(results, ablation)))
    if not speeds:
        return []
    extremes = " to ".join(dict.fromkeys(f"{speed:.4g}" for speed in (speeds[0], speeds[-1])))
    return [f"Distances follow from the laser's speed ({extremes} µm/s)."]


def _breaks(results: Results) -> list[str]:
    options, sentences = results.options, []
    if options.breaks:
        sentences.append(
            f"Changes in the level of {options.breaks} were found by seeded binary segmentation"
            " (Kovács et al. 2023) and pruned with a Schwarz-type penalty on the long-run variance"
            f" (sensitivity {options.break_sensitivity:g})."
        )
    if by_hand := sum(a.choice.breaks is not None for a in results.ablations):
        sentences.append(
            f"Breaks between zones were set by hand in {counted(by_hand, 'ablation')}."
        )
    return sentences
