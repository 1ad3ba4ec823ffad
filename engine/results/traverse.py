"""A transect as zones see it: one ablation, or the average of a sample's replicates."""

from dataclasses import dataclass

from engine.ablations.ablation import Ablation
from engine.arrays import Floats
from engine.project.decisions import Project, Zone
from engine.project.zones import in_force
from engine.results import zone_averages
from engine.results.averages import Transect
from engine.results.results import Results
from engine.results.zones import Course, Placed, course_of, zones_of


@dataclass(frozen=True, eq=False)
class Traverse:
    ablation: Ablation  # of an average, its first replicate
    average: Transect | None
    course: Course
    along: Floats  # each sweep's seconds from the start, rising
    values: Floats  # sweep × analyte, in the same order
    zones: list[Placed]
    inherited: tuple[Zone, ...]  # that it would have without its own
    own: tuple[Zone, ...]

    @property
    def label(self) -> str:
        return f"{self.ablation.sample}, averaged" if self.average else self.ablation.label

    def definition(self, name: str) -> Zone | None:
        """A stretch between breaks has none."""
        return next((z for z in in_force(self.inherited, self.own) if z.name == name), None)

    def is_shared(self, name: str, project: Project) -> bool:
        """Whether this zone is here as the session has it."""
        return self.definition(name) in project.zones and not self.is_own(name)

    def is_own(self, name: str) -> bool:
        return any(zone.name.casefold() == name.casefold() for zone in self.own)


def traverse_of(results: Results, ablation: Ablation, averaged: bool = False) -> Traverse | None:
    """The average where there is one and it is wanted; nothing for an ablation without a signal."""
    if averaged and (transect := zone_averages.averaged_transect(results, ablation.sample)):
        whole = zone_averages.course_of_average(results, transect)
        return Traverse(
            transect.used[0],
            transect,
            whole,
            transect.mean.time - whole.first,
            transect.mean.values,
            zone_averages.zones_of_average(results, transect),
            zone_averages.inherited_zones(results, transect),
            results.project.sample_zones.get(ablation.sample, ()),
        )
    if not (course := course_of(results, ablation)):
        return None
    time, values = results[ablation].measurement.time, results[ablation].sweeps()
    along = time - course.first
    if course.reversed:
        along, values = course.last - time[::-1], values[::-1]
    zones, own = zones_of(results, ablation), ablation.choice.zones or ()
    return Traverse(ablation, None, course, along, values, zones, results.project.zones, own)
