"""One module per screen. A new one needs its file and a line here."""

from tui.screens.ages import Ages
from tui.screens.average import Average
from tui.screens.base import Screen
from tui.screens.breaks import ZonesAndBreaks
from tui.screens.compare import Compare
from tui.screens.drift import Drift
from tui.screens.export import Export
from tui.screens.files import Files
from tui.screens.filters import Filters
from tui.screens.long_run import LongRun
from tui.screens.maps import Maps
from tui.screens.monitor import Monitor
from tui.screens.overview import Overview
from tui.screens.project import Project
from tui.screens.quality import Quality
from tui.screens.ratios import Ratios
from tui.screens.reading import Help, Notes
from tui.screens.references import References
from tui.screens.results import ResultsTable
from tui.screens.settings import Settings
from tui.screens.start import Start
from tui.screens.trace import Samples, Standards

SCREENS: tuple[type[Screen], ...] = (
    Project,
    Standards,
    Drift,
    Samples,
    Average,
    ZonesAndBreaks,
    Overview,
    ResultsTable,
    Quality,
    Ages,
    Ratios,
    Maps,
    Filters,
    Files,
    LongRun,
    References,
    Monitor,
    Compare,
    Export,
    Settings,
    Notes,
    Start,
    Help,
)
