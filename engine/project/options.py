"""Every setting, with the words that explain it."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

ContentUnit = Literal["ppm", "wt%", "wt% oxide"]
Drift = Literal["auto", "off", "linear", "bracket", "smooth"]


def _says(text: str, **limits: Any) -> Meta:
    return Meta(description=text, **limits)


class Options(Struct, frozen=True, forbid_unknown_fields=True):
    """Settings that change numbers. The defaults are the method `ablatio`."""

    method: Annotated[
        Literal["ablatio", "elementr", "lasertram", "latools"],
        _says("A named set of the options below. Choosing one resets those that it covers."),
    ] = "ablatio"
    internal_standard: Annotated[
        str,
        _says("The analyte that all others are divided by. Empty: one that suits each sample."),
    ] = ""
    standards: Annotated[
        tuple[str, ...], _says("The materials that calibrate. Other known materials are checks.")
    ] = ()
    materials: Annotated[
        tuple[str, ...],
        _says("The materials of analyses whose names fit a pattern, each like glass*=NIST612."),
    ] = ()
    replicates: Annotated[
        str,
        _says("Groups replicates by name, like *_#: * is the sample, # a number. Or auto."),
    ] = ""
    unit: Annotated[
        str,
        _says("ppm, ppb, wt%, g/g, mol/mol, a multiple, cps. Empty: the calibration file's."),
    ] = "ppm"
    denominator: Annotated[
        str, _says("Give ratios to this analyte instead of to the internal standard.")
    ] = ""
    is_value: Annotated[
        Annotated[float, Meta(gt=0)] | None,
        _says("The internal standard's content in every unknown that has none of its own."),
    ] = None
    is_unit: Annotated[ContentUnit, _says("The unit of is_value.")] = "ppm"
    is_of: Annotated[
        str, _says("The analyte that is_value is for. Empty: the internal standard.")
    ] = ""
    is_rsd: Annotated[float, _says("The uncertainty of is_value, in percent.", ge=0)] = 0.0
    normalise: Annotated[
        Literal["off", "elements", "oxides"],
        _says("Where no content is known, scale so that these reach the total."),
    ] = "off"
    total: Annotated[float, _says("The total to normalise to, in wt%.", gt=0, le=110)] = 100.0
    split_on: Annotated[
        str, _says("The one analyte that ablations are found on. Empty, or all: every analyte.")
    ] = ""
    log_start: Annotated[
        float | None,
        _says(
            "Roughly when the log's first shot falls in the file, in seconds, if that is unclear."
        ),
    ] = None
    samples: Annotated[
        Literal["auto", "uniform", "zoned", "whole"],
        _says(
            "Uniform: cut any rise out. Zoned: only spikes and surface dirt. Whole: cut nothing."
        ),
    ] = "auto"
    despike: Annotated[
        tuple[Literal["blank", "counting", "washout", "z-score"], ...],
        _says("Which spikes to remove: any of blank, counting, washout and z-score."),
    ] = ("blank",)
    washout: Annotated[
        Annotated[float, Meta(gt=0)] | None,
        _says("The cell's decay constant, per second. Empty: fitted to the standards' tails."),
    ] = None
    blank: Annotated[
        Literal["mean", "median", "weighted", "local-line", "interpolated"],
        _says("Each ablation's own mean or median, or one curve through the whole session."),
    ] = "mean"
    blank_fwhm: Annotated[
        float, _says("The width of the weighted blank or local line, in seconds.", gt=0)
    ] = 600.0
    blank_order: Annotated[int, _says("The order of the interpolated blank.", ge=0, le=3)] = 1
    blank_reject: Annotated[bool, _says("Leave high blanks out of the session's curve.")] = False
    interferences: Annotated[
        tuple[str, ...], _says("Corrections on net counts, each like Sr87 -= 0.3857 * Rb85.")
    ] = ()
    under_limit: Annotated[
        Literal["kept", "missing", "zero", "blank"],
        _says("What replaces a sweep under the limit. Replacing biases low means upward."),
    ] = "kept"
    limit: Annotated[
        Literal["pettke", "longerich", "sd", "sd0"],
        _says("The detection limit. Pettke's needs dwell times, and gives way to Longerich's."),
    ] = "pettke"
    limit_sd: Annotated[float, _says("How many SDs of the blank make the limit.", gt=0)] = 3.0
    ratio: Annotated[
        Literal["sums", "mean", "median"],
        _says("An ablation's ratio: of its summed counts, or the mean or median of its sweeps."),
    ] = "sums"
    outliers: Annotated[
        Literal["ablations", "rosner", "sd", "tietjen-moore", "none"],
        _says("In standards: flag whole ablations, or remove sweeps by one of three tests."),
    ] = "ablations"
    weights: Annotated[
        Literal["relative", "absolute"],
        _says("Weigh several materials by relative variance, or by absolute as latools does."),
    ] = "relative"
    isotopes: Annotated[
        Literal["honoured", "natural"],
        _says("Allow for a glass's own isotopic composition, such as NIST's depleted U."),
    ] = "honoured"
    intercept: Annotated[bool, _says("Let a line through several materials miss zero.")] = False
    drift: Annotated[Drift, _says("The drift model of analytes that have none of their own.")] = (
        "auto"
    )
    drift_rule: Annotated[
        Literal["cross-validated", "elementr", "f-test", "rmse", "bracket"],
        _says("How drift `auto` chooses a model."),
    ] = "cross-validated"
    drift_r2: Annotated[
        float, _says("elementR's rule: linear above this R², else bracketed.", ge=0, le=1)
    ] = 0.75
    drift_axis: Annotated[
        Literal["time", "rank"], _says("Time gives way to rank where files have no dates.")
    ] = "time"
    monitor: Annotated[
        str, _says("The material or sample for a two-stage correction over days and mounts.")
    ] = ""
    filter_checks: Annotated[
        bool, _says("Let filters act on checks too. They never act on standards.")
    ] = False
    uncertainty: Annotated[
        Literal["full", "simple"],
        _says("Full adds blank error, autocorrelation and excess scatter; simple is LaserCalc's."),
    ] = "full"
    check_misfit: Annotated[
        bool, _says("Add to the unknowns' total uncertainty how far the checks are off.")
    ] = False
    speed_um_s: Annotated[
        Annotated[float, Meta(gt=0)] | None,
        _says("The laser's speed in µm/s, for transects that have none from the sheet or the log."),
    ] = None
    breaks: Annotated[
        str, _says("Cut each unknown into zones where this analyte changes level. Empty: do not.")
    ] = ""
    break_sensitivity: Annotated[
        float, _says("Above 1 finds fainter breaks, and more false ones.", ge=0.1, le=10)
    ] = 1.0


class Reading(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """The user's word on how files are read, where recognition is wrong or cannot tell."""

    separator: Annotated[
        Literal["auto", "comma", "semicolon", "tab"],
        _says("What separates the cells of raw files."),
    ] = "auto"
    decimal: Annotated[Literal["auto", "point", "comma"], _says("Their decimal mark.")] = "auto"
    time_unit: Annotated[Literal["auto", "s", "ms", "min"], _says("Their unit of time.")] = "auto"
    sweep_time: Annotated[
        Annotated[float, Meta(gt=0)] | None, _says("Seconds per sweep, in place of their times.")
    ] = None
    dwell: Annotated[
        tuple[str, ...], _says("Dwell times in seconds: one for all, or each like Ca43=0.01.")
    ] = ()
    date_order: Annotated[
        Literal["auto", "day-first", "month-first"], _says("How to read a date such as 7/06/2024.")
    ] = "auto"
    set_aside: Annotated[tuple[str, ...], _says("Files to leave unread.")] = ()
    description: str = ""  # the text of a latools format description
    names_of_format_1: bool = False  # its decisions are kept under the names that files had then


class IsotopeRatios(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Settings of isotope ratios and U–Pb ages. They change no concentration."""

    ratios: Annotated[
        tuple[str, ...], _says("Isotope ratios to correct by bracketing, each like Pb207/Pb206.")
    ] = ()
    ratio_standard: Annotated[
        str, _says("The material that calibrates ratios. Empty: the one measured most often.")
    ] = ""
    ages: Annotated[
        Literal["auto", "off"], _says("Give U–Pb ages where a known zircon was measured.")
    ] = "auto"
    down_hole: Annotated[
        Literal["auto", "line", "exponential", "smooth", "off"],
        _says("The curve of down-hole fractionation. Auto chooses by cross-validation."),
    ] = "auto"
    long_term: Annotated[
        float, _says("The laboratory's long-term excess scatter of Pb/U, in percent at 1σ.", ge=0)
    ] = 0.0
    long_term_isotopes: Annotated[
        float, _says("The same for ratios of one element's isotopes, such as Pb207/Pb206.", ge=0)
    ] = 0.0


class Review(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Settings that decide which ablations need a human. They change no value."""

    matters: Annotated[
        tuple[str, ...], _says("The analytes that can put an ablation in the queue. Empty: all.")
    ] = ()
    tolerance: Annotated[
        float, _says("The change of a value, in percent, that is worth a look.", gt=0, le=1000)
    ] = 5.0
    queue_share: Annotated[
        float,
        _says(
            "The most that the queue holds, in percent of the ablations.",
            gt=0,
            le=100,
        ),
    ] = 32.0


class Display(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Settings that change only how numbers are shown and written."""

    coverage: Annotated[Literal[1, 2], _says("Show uncertainties at 1σ or 2σ.")] = 1
    spread: Annotated[
        Literal["internal", "total", "sd"],
        _says("What follows ±: the internal or total standard error, or the SD of the sweeps."),
    ] = "internal"
    colours: Annotated[
        tuple[str, ...],
        _says("Colours of analytes, each like Sr88=orange, on screen and in print."),
    ] = ()
    image: Annotated[Literal["png", "svg", "pdf"], _says("The file format of figures.")] = "png"
    export_traces: Annotated[
        tuple[str, ...], _says("Stages to export every trace at, such as raw or filtered.")
    ] = ()
    export_2sd: Annotated[
        bool, _says("Add 2 SE, and 2 SD of the sweeps, to the tables of results and samples.")
    ] = False
    export_format: Annotated[
        Literal["csv", "tsv", "xlsx", "ods"], _says("The file format of exported tables.")
    ] = "csv"
    export_separator: Annotated[
        Literal["comma", "semicolon"], _says("What separates the cells of exported CSV files.")
    ] = "comma"
    export_decimal: Annotated[
        Literal["point", "comma"], _says("Their decimal mark. A comma brings semicolons with it.")
    ] = "point"
