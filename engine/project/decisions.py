"""The project: every decision of the user, and no result. It is what `ablatio.json` holds."""

from typing import Annotated, Literal

from msgspec import Meta, Struct, field
from msgspec.structs import replace

from engine.arrays import Span
from engine.project.options import (
    ContentUnit,
    Display,
    Drift,
    IsotopeRatios,
    Options,
    Reading,
    Review,
)
from engine.project.rasters import MapSettings, Raster
from engine.project.specimens import Specimens
from engine.references.materials import Material

FORMAT = 2
EVERY = 0  # the ablation number of a choice that holds for the whole analysis

Key = tuple[str, int]  # an ablation: its analysis's name and its number
Role = Literal["standard", "check", "unknown"]
Mode = Literal["spot", "transect", "line"]
Positive = Annotated[float, Meta(gt=0)]


class Decision(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Unknown fields are refused, because dropping one would lose somebody's decision."""


class Windows(Decision, frozen=True):
    blank: Span | None = None
    signal: Span | None = None
    exclude: tuple[Span, ...] = ()


class Zone(Decision, frozen=True):
    """A named part of a signal. Its ends are like `200um` or `-31s`; an empty one is open."""

    name: str
    start: str = ""
    end: str = ""
    off: bool = False  # this transect lacks the zone that all others have


class Choice(Decision, frozen=True):
    """What the user decided about one ablation. None means automatic."""

    blank: Span | None = None
    signal: Span | None = None
    exclude: tuple[Span, ...] | None = None
    accepted: Windows | None = None  # as they were seen, so that no later pick can move them
    sample: str | None = None
    role: Role | None = None
    material: str | None = None
    rank: float | None = None
    internal_standard: str | None = None
    is_value: Positive | None = None
    is_unit: ContentUnit | None = None
    is_of: str | None = None  # the analyte that is_value is for, if not the internal standard
    is_rsd: Annotated[float, Meta(ge=0)] | None = None
    left_out: bool | None = None  # of the calibration, or of its sample's average
    left_out_analytes: tuple[str, ...] | None = None
    mode: Mode | None = None
    shift: int | None = None
    beam_um: Positive | None = None
    speed_um_s: Positive | None = None
    spacing_um: Positive | None = None
    thin_from: Annotated[int, Meta(ge=1)] | None = None
    replaced: tuple[tuple[str, float], ...] | None = None  # outliers: analyte and time
    day: str | None = None
    mount: str | None = None
    zones: tuple[Zone, ...] | None = None  # beside the session's, or in place of their namesakes
    reversed: bool | None = None  # the transect counts from its last sweep
    breaks: tuple[float, ...] | None = None  # set by hand, on the file's time axis

    def over(self, other: "Choice") -> "Choice":
        """This choice, with `other` wherever it is silent."""
        given = {name: getattr(self, name) for name in self.__struct_fields__}
        return replace(other, **{name: value for name, value in given.items() if value is not None})


class Choices(Decision, frozen=True):
    """The choices for one analysis, by ablation number."""

    ablations: dict[int, Choice] = field(default_factory=dict)
    complete: bool = False  # a sheet gave signal windows, so these are all the ablations


class Cut(Decision, frozen=True, array_like=True):
    """A stretch of a file where the laser fired, and the analysis that it belongs to."""

    name: str  # in a project, empty for the next name of the list, or else the file's
    start: float
    end: float
    speed: float | None = None  # µm/s, where a log shows that the stage moved

    @property
    def span(self) -> Span:
        return self.start, self.end


class LongRun(Decision, frozen=True):
    """What names the ablations of one long file: a list, or a log on the laser's own clock."""

    trace: str
    file: str  # that the names came from
    names: tuple[str, ...] = ()
    log: tuple[Cut, ...] = ()
    passes: tuple[Cut, ...] = ()  # the log's cleaning passes, which are neither ablation nor blank
    rasters: tuple[Raster, ...] = ()


class Rule(Decision, frozen=True):
    """A filter: the sweeps to keep."""

    keep: str
    on: bool = True
    spares: tuple[str, ...] = ()  # analytes that it is switched off for
    subset: str = ""
    unit: str = ""  # of its figures; empty for the result's


class InternalStandards(Decision, frozen=True):
    """Those that Ablatio chose, written down so that later files change none."""

    usual: str = ""
    analyses: dict[str, tuple[str, ...]] = field(default_factory=dict)  # by analyte
    for_all: bool = False  # the usual one holds whatever the matrix, as in format 1


class Project(Decision, frozen=True):
    format: int
    source: str  # the folder or file of raw data, relative to the project file
    options: Options
    reading: Reading = Reading()
    display: Display = Display()
    review: Review = Review()
    isotope_ratios: IsotopeRatios = IsotopeRatios()
    maps: MapSettings = MapSettings()
    line_files: dict[str, tuple[str, ...]] = field(default_factory=dict)  # by raster, in order
    logged_lines: tuple[Raster, ...] = ()  # where those files' lines lay, if a log says
    calibration: Material | None = None
    calibration_unit: Literal["g/g", "mol/mol"] = "g/g"
    drift: dict[str, Drift] = field(default_factory=dict)
    filters: tuple[Rule, ...] = ()
    subsets: dict[str, tuple[str, ...]] = field(default_factory=dict)
    zones: tuple[Zone, ...] = ()  # of every unknown
    sample_zones: dict[str, tuple[Zone, ...]] = field(default_factory=dict)  # of averaged transects
    long_run: LongRun | None = None
    more_runs: tuple[LongRun, ...] = ()  # where several long files each have a log
    cuts: dict[str, tuple[Cut, ...]] = field(default_factory=dict)
    # Where the ablations of each trace lay when its decisions were saved. None stands for a trace
    # whose file has been missing since format 1, which did not say.
    firings: dict[str, tuple[Span, ...] | None] = field(default_factory=dict)
    analyses: dict[str, Choices] = field(default_factory=dict)
    internal_standards: InternalStandards | None = None  # format 1 has none
    confirmed: dict[str, str] = field(default_factory=dict)  # a step → what it rested on then
    view: dict[str, str] = field(default_factory=dict)
    specimens: Specimens | None = None
    references: tuple[Material, ...] = ()
    files: dict[str, str] = field(default_factory=dict)  # relative path → SHA-256

    @property
    def long_runs(self) -> tuple[LongRun, ...]:
        return (self.long_run, *self.more_runs) if self.long_run else self.more_runs


def has_rasters(project: Project) -> bool:
    return bool(project.line_files) or any(run.rasters for run in project.long_runs)
