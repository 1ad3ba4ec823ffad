"""What the Python API gives from a session's results: tables, maps and split files."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from engine.arrays import Floats
from engine.exports import tables
from engine.exports.statistics import statistics_sheet
from engine.project.decisions import Key
from engine.readers.folder import Progress
from engine.results.results import Results

if TYPE_CHECKING:
    import pandas as pd

    from engine.maps.map import Map
    from engine.maps.profiles import Profile
    from engine.maps.regions import Region


class Outputs:
    """The methods of a `Workspace` that need only its results, and change nothing."""

    results: Results

    def maps(self, progress: Progress | None = None) -> "tuple[Map, ...]":
        """A map for each raster; `work.maps()[0].matrix("Sr88")` is an array."""
        from engine.maps.rasters import maps_of

        return maps_of(self.results, progress)

    def regions(self) -> "list[Region]":
        """Those of every map; after `work.set(regions="rich=Sr88>100")`, each has a `mean`."""
        from engine.maps.regions import regions_of

        return [region for raster in self.maps() for region in regions_of(self.results, raster)]

    def profile_lines(self) -> "list[Profile]":
        """Those of every map, each with its `distance` and `values`."""
        from engine.maps.profiles import profiles_of

        return [line for raster in self.maps() for line in profiles_of(self.results, raster)]

    def export_maps(
        self, out: Path | str | None = None, what: str = "full", progress: Progress | None = None
    ) -> Path:
        """Write each map, by default to `Maps`; a "summary" has the matrices alone."""
        from engine.exports.map_folders import export_maps

        folder = Path(out).expanduser().resolve() if out else self.results.session.root / "Maps"
        export_maps(self.results, folder, what, progress)
        return folder

    def split(self, out: Path | str | None = None) -> Path:
        """Write the raw sweeps as one file per sample, by default to the folder `Split`."""
        from engine.exports.split import split

        folder = Path(out).expanduser().resolve() if out else self.results.session.root / "Split"
        split(self.results, folder)
        return folder

    def frame(self, table: str = "results") -> "pd.DataFrame":
        """The table "results", "analyses", "samples" or "zones", say, as it is exported."""
        return tables.data_frame(tables.table_named(self.results, table))

    def statistics(self, **functions: Callable[[Floats], float]) -> "pd.DataFrame":
        """The table "statistics", with a column for each function of one analyte's sweeps."""
        return tables.data_frame(statistics_sheet(self.results, functions))

    def trace(self, ablation: Key, stage: str = "filtered") -> "pd.DataFrame":
        """One ablation's sweeps at a stage of the pipeline."""
        return tables.data_frame(
            tables.trace_sheet(self.results, self.results.ablation(ablation), stage)
        )
