import json
import re
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from formats import FORMATS, PLAIN, SWEEPS, WHEN
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import AblatioError
from engine.project.options import Reading
from engine.readers import decoding, read_recording
from engine.readers.dates import settle
from engine.readers.laser_log import read_log
from engine.readers.name_list import read_names
from engine.readers.ratios import read_ratios
from engine.readers.reference_tables import read_references
from engine.readers.sheet import read_sheet
from engine.readers.table import table_from

SAVINGS = {
    "as written": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "Windows-1252 title": lambda text: ("Mesuré à Brest\n\n" + text).encode("cp1252"),
    "European": lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", re.sub(",(?! )", ";", text)).encode(),
    "padded": lambda text: text.replace("\n", ("\t\t" if "\t" in text else ",,") + "\n").encode(),
    "lower case": lambda text: text.lower().encode(),
    "hard spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
}


def read(data, **reading):
    data = data.encode() if isinstance(data, str) else data
    return read_recording(table_from(data, "file.dat", Reading(**reading)))


def assert_whole(analysis):
    assert analysis.analytes == ("Al27", "Ca43")
    assert np.column_stack([analysis.time, analysis.intensity]).tolist() == list(map(list, SWEEPS))


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", FORMATS)
def test_each_format_reads_the_same_however_it_is_saved(name, saving):
    text, title, dated = FORMATS[name]
    if saving == "European":
        text = text.replace(".\t", "\t")
    recording = read(SAVINGS[saving](text))
    (analysis,) = recording.analyses
    assert_whole(analysis)
    (date,) = settle([analysis.stamp])[0]
    assert (recording.format, date and date.isoformat()) == (title, WHEN if dated else None)


@pytest.mark.parametrize("extension", ["xlsx", "ods"])
def test_a_workbook_is_read_from_its_sheet_named_data(tmp_path, extension):
    with pd.ExcelWriter(path := tmp_path / f"book.{extension}") as book:
        pd.DataFrame({"notes": ["x"]}).to_excel(book, sheet_name="notes")
        pd.DataFrame(SWEEPS, columns=["t", "Al27", "Ca43"]).to_excel(
            book, sheet_name="data", index=False
        )
    assert_whole(read(path.read_bytes()).analyses[0])


@pytest.mark.parametrize(
    "titles",
    [
        "Time [Sec],27  Al  [ No Gas ] ,43 -> 43  Ca  [ O2 ] ",
        "Time,27Al (S-SQ-N/A),43Ca (KED)",
        "t_elapsed_Buf,'[27Al]+','[43Ca]+'",
    ],
)
def test_a_gas_mode_or_an_ions_brackets_hide_no_analyte(titles):
    assert_whole(read(f"{titles}\n{PLAIN}").analyses[0])


def test_an_asc_with_a_spoiled_title_loses_no_analyte():
    assert_whole(read(FORMATS["element asc"][0].replace("Intensity", "?", 1)).analyses[0])


def test_units_and_dwell_times_are_kept():
    assert read(FORMATS["qtegra"][0]).analyses[0].dwell == {"Al27": 0.01, "Ca43": 0.05}
    assert read(FORMATS["agilent"][0].replace("CPS", "Counts")).analyses[0].unit == "counts"
    perkinelmer = FORMATS["perkinelmer"][0]
    assert read(perkinelmer).analyses[0].unit == "cps"
    assert read(perkinelmer.replace(" Per Second", "")).analyses[0].unit == "counts"


def test_a_latools_description_reads_what_nothing_else_does():
    description = {
        "meta_regex": {"Run": [["date"], "on (.*)"]},
        "column_id": {"name_row": 1, "timecolumn": 0, "pattern": "I_(.*)", "delimiter": ","},
        "preformat_replace": {"!": ""},
        "time_format": "%Y%m%d %H%M%S",
    }
    text = "Run on 20240314 150926\nt,I_27Al,I_43Ca\n" + PLAIN.replace("\n", "!\n")
    (analysis,) = read(text, description=json.dumps(description)).analyses
    assert_whole(analysis)
    assert settle([analysis.stamp])[0][0].isoformat() == WHEN


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Time,Al27,Ca43\n0,1,2\n0,1,2\n0,1,2\n", "--sweep-time"),
        ("Time,Al27,Ca43\n400,1,2\n800,1,2\n1200,1,2\n", "--time-unit"),
        ("SampleLabel,Time,Al27\na,0.4,1\na,0.8,1\na,1.2,1\n", "--time-unit"),
        ("Time,Al27,Ca43\n0,5,1,2\n1,0,1,2\n1,5,1,2\n", "decimal mark"),
        ("Time\tAl27\n1\t1,234\n2\t2,345\n3\t12\n", "--decimal"),
        ("Time,Al27,Ca43\n1,1,2\n2,1\n3,1,2\n", "line 3"),
        ("\0\1\2binary" * 50, "binary"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cause(text, said):
    with pytest.raises(AblatioError, match=said):
        read(text)


def test_a_file_cut_in_mid_row_loses_that_row_alone():
    recording = read(FORMATS["elementr"][0] + "2.5,1")
    assert_whole(recording.analyses[0])
    assert "line 6 is cut off" in recording.warnings[0]


def test_a_quoted_cell_may_hold_line_breaks_and_lines_keep_their_numbers():
    log = (
        "Timestamp,Sequence Number,Comment,Laser State\r\n"
        '2024-03-14 10:00:00,1,"shell, ""A""\r\n\r\nrim\n",On\r\n2024-03-14 10:00:30,,,Off\r\n'
    )
    (shot,) = read_log(table_from(log.encode(), "log", Reading())).ablations
    assert (shot.name, shot.end - shot.start) == ('shell, "A" rim', 30)
    with pytest.raises(AblatioError, match="line 7"):
        read_log(table_from(f"{log}noon,,,On\n".encode(), "log", Reading()))


def test_stray_quotes_swallow_no_sweeps():
    assert_whole(read('a 1" mount\n' + FORMATS["elementr"][0] + 'a 2" mount\n').analyses[0])


def test_day_and_month_are_settled_from_the_whole_session():
    dates, doubt = settle(["7/06/2024 23:50", "8/06/2024 00:10"])
    assert [date.day for date in dates] == [7, 8] and "--date-order" in doubt
    assert settle(["07/06/2024 10:00", "07/13/2024 10:00"])[0][0].month == 7
    assert settle(["45365.6315509"])[0][0].isoformat() == WHEN


def test_limits_refuse_at_once(monkeypatch):
    monkeypatch.setattr(decoding, "MAX_ROWS", 3)
    with pytest.raises(AblatioError, match="over the limit"):
        read(FORMATS["elementr"][0])


OTHERS = [
    "analysis,rank,exclude,signal_start,signal_end\na,1,3-4,1,9\n",
    "material,element,ppm\nM,Sr,1\n",
    "Item,SRM,mol/g\nCaO,M,0.002\n",
    (
        "Timestamp,Sequence Number,Comment,Laser State\n2024-03-14 10:00:00,1,a,On\n2024-03-14"
        " 10:00:30,,,Off\n"
    ),
    "Element,Al27,Ca43\nM,0.1,1\n",
]
SPLINTERS = st.sampled_from(
    [b"", b"\n", b",", b";", b"\t", b'"', b"nan", b"1e999", b"-", b"9" * 30, b"\xff"]
)


@st.composite
def damaged(draw):
    data = draw(st.sampled_from([text for text, _, _ in FORMATS.values()] + OTHERS)).encode()
    for _ in range(draw(st.integers(1, 4))):
        at, lost = draw(st.integers(0, len(data))), draw(st.sampled_from([0, 1, 3, 20, 999]))
        data = data[:at] + draw(SPLINTERS | st.binary(max_size=3)) + data[at + lost :]
    return data


@settings(max_examples=400)
@given(damaged() | st.binary())
def test_any_bytes_give_a_result_or_our_own_error(data):
    for reader in (read_sheet, read_references, read_log, read_names, read_ratios):
        with suppress(AblatioError):
            reader(table_from(data, "file", Reading()))
    with suppress(AblatioError):
        for analysis in read(data).analyses:
            settle([analysis.stamp])
            assert analysis.intensity.shape == (len(analysis.time), len(analysis.analytes))
            assert (np.diff(analysis.time) > 0).all() and not np.isinf(analysis.intensity).any()
