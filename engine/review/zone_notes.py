"""What must be said of zones: their flags, and why some have no value."""

from collections.abc import Iterator

from engine.errors import counted, listed
from engine.project.zones import needs_speed
from engine.results.averages import Transect
from engine.results.concentrations import Result
from engine.results.flags import FLAGS, NO_VALUE, gravest_first
from engine.results.results import Results
from engine.results.speeds import HOW_TO_GIVE, speed_of
from engine.results.zone_averages import mean_of, shares_of
from engine.results.zones import Placed, has_zones, zones_of
from engine.review.flagging import Flags, flags_of_zone

# The picker keeps this share of a clean firing and more: it trims only the rise and the fall.
WHOLE_FIRING = 0.8


def averaged_zone(results: Results, transect: Transect, zone: Placed) -> tuple[Result, Flags]:
    """A zone of an averaged transect carries the flags of each replicate that counts in it."""
    shares = shares_of(results, transect, zone)
    mean = mean_of(shares)
    counting = [share for share in shares if not share.result.measurement.fault] or shares[:1]
    each = [flags_of_zone(results, share.ablation, zone, share.result) for share in counting]
    if len(each) == 1:
        return mean, each[0]
    flags = []
    for column, of_replicates in enumerate(zip(*each, strict=True)):
        valued = [own for own in of_replicates if NO_VALUE.isdisjoint(own)] or of_replicates
        joined = {flag for own in valued for flag in own}
        if mean.value[column] > mean.lod[column]:
            joined.discard("<LOD")
        flags.append(gravest_first(joined))
    return mean, flags


def speed_problems(results: Results) -> Iterator[tuple[str, str]]:
    """Zones in micrometres that no unknown can have. Where only some cannot, it is a caution."""
    if in_um := [zone.name for zone in results.project.zones if needs_speed(zone)]:
        unknowns = [a for a in results.unknowns_and_checks if a.role == "unknown"]
        if unknowns and not any(speed_of(results, ablation) for ablation in unknowns):
            yield f"zones in micrometres ({listed(in_um)}) need the laser's speed", HOW_TO_GIVE


def zone_cautions(results: Results) -> Iterator[str]:
    if not has_zones(results):
        return
    flagged: dict[str, list[str]] = {"no-speed": [], "zone-cut": []}
    shortened = []
    for ablation in results.ablations:
        zones = zones_of(results, ablation)
        for flag in {zone.flag for zone in zones if zone.flag}:
            flagged[flag].append(ablation.label)
        signal, laser = ablation.windows.signal, ablation.laser
        is_short = signal and laser and signal[1] - signal[0] < WHOLE_FIRING * (laser[1] - laser[0])
        if zones and is_short and not (ablation.by_hand or ablation.accepted):
            shortened.append(ablation.label)
    for flag, labels in flagged.items():
        if labels:
            advice = f" {HOW_TO_GIVE}" if flag == "no-speed" else ""
            yield f"Zones flagged {flag} ({FLAGS[flag]}): {listed(labels, 8)}.{advice}"
    if shortened:
        yield (
            "Zones count from the ends of the signal window, which leaves out much of the firing"
            f" in {counted(len(shortened), 'ablation')}: {listed(shortened, 8)}. If they are"
            " transects, give them that mode, or add --samples whole."
        )
