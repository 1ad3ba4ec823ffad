import json
import shutil
from dataclasses import replace
from datetime import timedelta

import pytest
from formats import FORMATS
from support import INSTRUMENT, SHELL, ablatio, bracketed, using, written

from engine import open_session
from engine.simulation import Spot, simulate, write_analysis, write_table

SPOTS = bracketed(Spot("shell", SHELL))


def names(work):
    return [analysis.name for analysis in work.session.analyses]


def test_a_batch_whose_files_share_one_name_is_named_and_ordered_by_its_headers(tmp_path):
    for analysis in simulate(SPOTS, INSTRUMENT):
        write_analysis(analysis, tmp_path / "run.b" / f"{analysis.name}.d" / "data.csv")
    (tmp_path / "run.b/BatchLog.csv").write_text("#,Acq. Date-Time,Sample Name\n1,today,x\n")
    (tmp_path / "notes.txt").write_text("The laser was warm.")
    (tmp_path / "aborted.csv").write_text(FORMATS["agilent"][0].partition("0.5,")[0])
    (tmp_path / "Thumbs.db").write_bytes(b"\0\1")
    work = open_session(tmp_path)
    assert names(work) == [spot.name for spot in SPOTS] and not work.problems()
    notes = " ".join(work.notes())
    assert "BatchLog.csv" in notes and "notes.txt" in notes and "was aborted" in notes


def numbered(folder, batches):
    """The spots as MassHunter saves them, each in the batch that is given for it."""
    analyses = simulate(SPOTS, INSTRUMENT)
    for index, (analysis, batch) in enumerate(zip(analyses, batches, strict=True)):
        stem = f"{batches[: index + 1].count(batch):03}SMPL"
        path = folder / f"{batch}.b/{stem}.d/{stem}.csv"
        write_analysis(replace(analysis, name=stem), path)
        path.write_text(path.read_text().replace("simulated.b", f"{batch}.b"))
    return analyses


def test_batches_name_their_running_numbers_also_when_the_folders_are_gone(tmp_path):
    batches = ["glass"] * (len(SPOTS) - 1) + ["fish7"]
    numbered(tmp_path, batches)
    expected = [f"glass_{n:03}SMPL" for n in range(1, len(SPOTS))] + ["fish7"]
    assert names(open_session(tmp_path)) == expected
    for number, batch in enumerate(sorted(tmp_path.iterdir())):
        batch.rename(tmp_path / f"copy{number}")
    assert names(open_session(tmp_path)) == expected


def test_a_project_of_the_first_format_keeps_its_names(tmp_path):
    numbered(tmp_path, [spot.name for spot in SPOTS])
    saved = {"format": 1, "source": ".", "options": {}}
    saved["analyses"] = {"001SMPL_2": {"ablations": {"1": {"sample": "mine"}}}}
    (tmp_path / "ablatio.json").write_text(json.dumps(saved))
    for _ in range(2):
        work = open_session(tmp_path, autosave=True)
        assert work.results.ablation(("001SMPL_2", 1)).sample == "mine"
        work.close()


def batch_log(analyses):
    return "#,Acq. Date-Time,Sample Name,File Name\n" + "".join(
        f"{n},{a.acquired},{a.name},D:\\run.b\\{n:03}SMPL.d\n" for n, a in enumerate(analyses, 1)
    )


def laser_log(analyses):
    return "Timestamp,Sequence Number,Comment,Laser State\n" + "".join(
        f"{a.acquired + timedelta(seconds=200)},{n},{a.name},On\n"
        f"{a.acquired + timedelta(seconds=230)},,,Off\n"
        for n, a in enumerate(analyses, 1)
    )


def retitled_batch_log(analyses):
    return batch_log(analyses).replace("Acq. Date-Time", "Acq Date Time")


@pytest.mark.parametrize("log", [batch_log, retitled_batch_log, laser_log])
def test_a_log_names_running_numbers_and_goes_into_the_bundle(tmp_path, log):
    analyses = numbered(folder := tmp_path / "data", ["run"] * len(SPOTS))
    (folder / "run.b/log.csv").write_text(log(analyses))
    assert names(open_session(folder)) == [spot.name for spot in SPOTS]
    ablatio("bundle", folder, "--out", tmp_path / "all.zip")
    shutil.rmtree(folder)
    assert names(open_session(tmp_path / "all.zip")) == [spot.name for spot in SPOTS]


def test_a_laser_log_with_other_intervals_names_nothing(tmp_path):
    first, *rest = numbered(tmp_path, ["run"] * len(SPOTS))
    early = replace(first, acquired=first.acquired - timedelta(seconds=300))
    (tmp_path / "log.csv").write_text(laser_log([early, *rest]))
    assert names(open_session(tmp_path))[0] == "001SMPL"


@pytest.mark.parametrize(
    "text",
    [
        "Spot,Sr88,Ca43\n1,1,2\n2,3,4\n3,5,6\n",
        "Sample,Sr,Ca\n610,1,2\n612,3,4\n101,5,6\n",
        "Sample,Time,Sr88,Ca43\nglass,30,1,2\nb,30,3,4\nc,30,5,6\n",
        "name,x,Sr88,Ba138,Ca43\na1,1,1,2,3\na2,2,1,2,3\na3,3,1,2,3\n",
        "Finnigan MAT ELEMENT\n2\nSr88,Ca43\n1,1\na.FIN2\nb.FIN2\n",
    ],
)
def test_a_summary_among_the_raw_files_is_skipped(tmp_path, text):
    (written(tmp_path, SPOTS) / "summary.csv").write_text(text)
    work = open_session(tmp_path)
    assert names(work) == [spot.name for spot in SPOTS] and not work.problems()
    assert "Skipped summary.csv" in " ".join(work.notes())


def test_one_run_in_two_formats_counts_once(tmp_path):
    (tmp_path / "a.FIN2").write_text(FORMATS["fin2"][0])
    (tmp_path / "a.TXT").write_text(FORMATS["element trace"][0])
    work = open_session(tmp_path)
    assert names(work) == ["a"] and "same run as a.FIN2" in work.session.notes[0]


def test_a_table_that_was_made_of_the_raw_files_doubles_none(tmp_path):
    analyses = simulate(SPOTS, INSTRUMENT)
    for number, analysis in enumerate(analyses):
        write_analysis(analysis, tmp_path / f"run_{number}.csv", "qtegra")
    write_table(analyses, tmp_path / "all.csv")
    assert names(open_session(tmp_path)) == [spot.name for spot in SPOTS]


def test_files_whose_analytes_differ_are_named(tmp_path):
    path = written(tmp_path, SPOTS) / "shell.csv"
    path.write_text(path.read_text().replace("Ba138", "Ba137"))
    assert "shell.csv: analytes differ" in open_session(tmp_path).session.notes[0]


def test_inspect_serves_programs_and_people(tmp_path):
    (path := tmp_path / "x.csv").write_text(FORMATS["lasertram"][0])
    (analysis,) = json.loads(ablatio("inspect", path, "--json").out)["analyses"]
    assert (analysis["name"], analysis["last_time"], analysis["first_sweep"]) == (
        "shell",
        2,
        [100, 2500.25],
    )
    assert "time in ms" in ablatio("inspect", path).out


async def test_the_user_overrules_a_reading_and_the_project_remembers(tmp_path):
    (tmp_path / "x.xl").write_text("Time in Seconds ,Ca43\n" + "0.,5.\n" * 9)
    async with using(tmp_path) as user:
        await user.press("enter m")
        await user.type("sweep_time")
        await user.type("0.25")
        assert "9 sweeps of 0.25 s" in user.screen
    assert open_session(tmp_path).session.analyses[0].step == 0.25


def test_a_profile_is_saved_changed_made_the_default_and_removed(tmp_path):
    folder = written(tmp_path, SPOTS)
    ablatio("profile", "save", "lab", "--method", "latools", "--internal-standard", "Sr")
    ablatio("profile", "save", "lab", "--unit", "mmol/mol")
    ablatio("profile", "default", "lab")
    assert "lab (default): method=latools; internal_standard=Sr" in ablatio("profile", "list").out
    assert open_session(folder).results.unit.name == "mmol/mol"
    assert open_session(folder, profile="none").results.unit.name == "ppm"
    ablatio("profile", "remove", "lab")
    assert open_session(folder).results.internal_standard == "Ca43"
