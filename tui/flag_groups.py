"""The help of a command that opens a session: its many flags by topic, the usual few first."""

from typing import Any

from typer.core import TyperCommand

# A flag that is named in none belongs to its command alone, and goes before them all.
GROUPS = {
    "Usual": "--out --standard --is-value --internal-standard --unit --sheet --export --verbose",
    "What was measured": "--material --replicates --names --log --specimens --set-aside",
    "Calibration": (
        "--method --drift --references --calibration --calibration-unit --is-unit --is-rsd"
        " --normalise --monitor"
    ),
    "Windows and review": "--samples --matters --tolerance --all-samples --split-on",
    "Cleaning": "--keep --despike --interference",
    "Transects": "--zone --breaks --break-sensitivity --speed",
    "Isotope ratios and ages": "--ratio --ratio-standard",
    "Maps": "--line-speed --line-spacing --alternate --delay --region --profile-line",
    "More output": "--format --traces",
    "Files that are misread": (
        "--separator --decimal --time-unit --sweep-time --dwell --date-order --format-description"
    ),
    "Settings": "--profile --settings --set --fresh --help",
}
OWN = "Options"
WIDEST_FLAG = 27  # columns; a longer one gets a line of its own


class GroupedCommand(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, dict[str, tuple[str, str]]] = {"Arguments": {}, OWN: {}}
        sections |= {title: {} for title in GROUPS}
        titles = {flag: title for title, flags in GROUPS.items() for flag in flags.split()}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                flag = max(parameter.opts, key=len)
                is_argument = parameter.param_type_name == "argument"
                sections["Arguments" if is_argument else titles.get(flag, OWN)][flag] = record
        for title, records in sections.items():
            order = [flag for flag in GROUPS.get(title, "").split() if flag in records] or records
            if records:
                with formatter.section(title):
                    formatter.write_dl([records[flag] for flag in order], col_max=WIDEST_FLAG)
