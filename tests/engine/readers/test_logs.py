from dataclasses import replace
from datetime import timedelta

import pytest
from support import INSTRUMENT, SHELL, value

from engine import AblatioError, open_session
from engine.project.options import Reading
from engine.readers.laser_log import read_log
from engine.readers.table import table_from
from engine.simulation import START, Spot, composition, simulate, write_analysis


def log_text(shots, start=START):
    return "Timestamp,Sequence Number,Comment,Laser State\n" + "".join(
        f"{start + timedelta(seconds=on)},{n},{name},On\n{start + timedelta(seconds=off)},,,Off\n"
        for n, (name, on, off) in enumerate(shots, 1)
    )


def long_file(path, log, strontium, hours, style):
    contents = {"NIST612": composition("NIST612"), f"fish{strontium}": SHELL | {"Sr": strontium}}
    spots = [Spot("run", each, same_file=True) for each in contents.values()]
    (trace,) = simulate(spots, replace(INSTRUMENT, sweep=1.0), seed=hours)
    start = START + timedelta(hours=hours)
    write_analysis(replace(trace, name=path.stem, acquired=start), path, style)
    shots = [(name, 75 * n + 20, 75 * n + 60) for n, name in enumerate(contents)]
    log.write_text(log_text(shots, start + timedelta(seconds=90)))


@pytest.mark.parametrize(
    ("files", "logs", "style"),
    [
        (("run1.csv", "run12.csv"), ("run1.Iolite.csv", "run12.Iolite.csv"), "plain"),
        (("a/run1.csv", "b/run2.csv"), ("a/log.csv", "b/log.csv"), "plain"),
        (("run1.csv", "run2.csv"), ("z.csv", "y.csv"), "agilent"),
    ],
)
def test_logs_find_their_long_files_by_name_folder_or_clock(tmp_path, files, logs, style):
    for file, log, strontium, hours in zip(files, logs, (900, 1500), (0, 2), strict=True):
        long_file(tmp_path / file, tmp_path / log, strontium, hours, style)
    work = open_session(tmp_path, is_value=400_000)
    names = [ablation.analysis for ablation in work.results.ablations]
    assert names == ["NIST612", "fish900", "NIST612_2", "fish1500"]
    assert value(work, "fish1500", "Sr88") == pytest.approx(1500, rel=0.03)


def test_logs_that_could_be_either_files_are_not_guessed(tmp_path):
    for hours in (1, 2):
        long_file(tmp_path / f"run{hours}.csv", tmp_path / f"log{hours}.csv", 900, hours, "plain")
    work = open_session(tmp_path)
    assert not work.project.long_runs and "name the two alike" in " ".join(work.remarks)


def test_the_glasses_before_a_long_raster_are_no_cleaning_passes():
    shots = [(f"NIST610_{n}", 30 * n, 30 * n + 17) for n in range(5)] + [("map", 200, 2000)]
    log = read_log(table_from(log_text(shots).encode(), "log", Reading()))
    assert [shot.name for shot in log.ablations] == [name for name, _, _ in shots]


def one_log_for(folder, names_by_file):
    """Files ten minutes apart, and a log whose clock is 100 s ahead."""
    shots = []
    for number, names in enumerate(names_by_file):
        contents = [composition("NIST612") if "612" in name else SHELL for name in names]
        spots = [Spot("run", each, same_file=True) for each in contents]
        (trace,) = simulate(spots, replace(INSTRUMENT, sweep=1.0), seed=number)
        trace = replace(
            trace, name="part" + "ABC"[number], acquired=START + timedelta(minutes=10 * number)
        )
        write_analysis(trace, folder / f"{trace.name}.csv")
        starts = (600 * number + 75 * n + 120 for n in range(len(names)))
        shots += [(name, start, start + 40) for name, start in zip(names, starts, strict=True)]
    (folder / "laser.csv").write_text(log_text(shots))
    return folder / "laser.csv"


def test_one_log_names_all_the_long_files_that_it_spans(tmp_path):
    one_log_for(tmp_path, [("NIST612", "cod"), ("eel", "ray", "NIST612")])
    work = open_session(tmp_path, is_value=400_000)
    names = [ablation.analysis for ablation in work.results.ablations]
    assert names == ["NIST612", "cod", "eel", "ray", "NIST612_2"]
    assert value(work, "ray", "Sr88") == pytest.approx(SHELL["Sr"], rel=0.03)


def test_a_log_that_is_given_names_every_file_of_one_spot(tmp_path):
    log = one_log_for(tmp_path, [("NIST612",), ("cod",), ("eel",)])
    work = open_session(tmp_path, log=log)
    assert [ablation.analysis for ablation in work.results.ablations] == ["NIST612", "cod", "eel"]


@pytest.mark.parametrize("source", ["log", "names"])
def test_short_names_from_a_log_or_a_list_are_glasses(tmp_path, source):
    (tmp_path / "raw").mkdir()
    names = ("612_1", "cod", "eel", "612_2")
    table = one_log_for(tmp_path / "raw", [names]).rename(tmp_path / "table.csv")
    if source == "names":
        table.write_text("\n".join(names))
    work = open_session(tmp_path / "raw", is_value=400_000, **{source: table})
    assert [a.material for a in work.results.ablations] == ["NIST612", "", "", "NIST612"]
    assert value(work, "cod", "Sr88") == pytest.approx(SHELL["Sr"], rel=0.03)


def raster_log(spell, separator=",", decimal="auto"):
    """Three lines of 400 µm in 4 s, with each position as `spell` writes it."""
    rows = [["Timestamp", "Sequence Number", "Comment", "X", "Y", "Laser State"]]
    for n in range(3):
        on, off = (str(START + timedelta(seconds=5 * n + seconds)) for seconds in (0, 4))
        y = spell(41_185 + 20 * n)
        rows.append([on, "" if n else "1", "grain", spell(31_800), y, "On"])
        rows.append([off, "", "", spell(32_200), y, "Off"])
    text = "".join(separator.join(f'"{cell}"' for cell in row) + "\n" for row in rows)
    return read_log(table_from(text.encode(), "log", Reading(decimal=decimal)))


@pytest.mark.parametrize(
    ("spell", "separator", "decimal"),
    [
        (lambda um: f"{um:,}.0", ",", "auto"),
        (lambda um: f"{um:_},0".replace("_", "."), ";", "auto"),
        (lambda um: f"{um:_}".replace("_", "\u00a0"), ";", "auto"),
        (lambda um: f"{um:,}", ",", "point"),
        (lambda um: f"{um}.0", ",", "comma"),  # the signals' mark need not be the log's
    ],
)
def test_the_stages_positions_are_read_as_a_spreadsheet_saves_them(spell, separator, decimal):
    plain = raster_log(str)
    assert plain.rasters and raster_log(spell, separator, decimal) == plain


@pytest.mark.parametrize(
    ("spell", "message"),
    [
        (lambda um: f"{um:,}", "line 6.*41,225 could be a decimal mark"),
        (lambda um: "#REF!" if um == 41_205 else um, "line 4, column Y.*not a number"),
    ],
)
def test_a_position_in_doubt_is_refused_and_loses_no_line(spell, message):
    with pytest.raises(AblatioError, match=message):
        raster_log(spell)
