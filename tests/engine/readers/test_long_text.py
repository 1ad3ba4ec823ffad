import numpy as np
import pytest

from engine.errors import AblatioError
from engine.project.options import Reading
from engine.readers import clean_numbers, long_text
from engine.readers.folder import read_file
from engine.readers.table import table_from

SWEEPS = [f"{n / 4},{n * 1.1:.15g},{n % 7}" for n in range(1, 1300)]
TEXT = "\n".join(['"5 µm,\nrim"', "Time,Ca43,Sr88", *SWEEPS, ""])


def in_blocks(monkeypatch):
    monkeypatch.setattr(long_text, "LONG", 0)
    monkeypatch.setattr(long_text, "BLOCK", 700)


def outcome(path):
    read = read_file(path, path.name, Reading())
    if read.error:
        return str(read.error)
    (analysis,) = read.recording.analyses
    figures = analysis.time.tobytes(), analysis.intensity.tobytes()
    return figures, read.checksum, read.recording.assumed, read.recording.warnings


@pytest.mark.parametrize(
    ("data", "is_plain"),
    [
        (TEXT.encode(), True),
        (TEXT.encode("utf-8-sig"), True),
        (TEXT.encode("cp1252"), True),
        (TEXT.replace("\n", "\r\n").encode(), True),
        (TEXT.replace("\n", "\r\r\n").encode(), True),
        (TEXT.replace("\n", "\n\n").encode(), True),
        (TEXT.replace(",", ";").replace(".", ",").encode(), True),
        (TEXT.encode()[:-4], True),
        (TEXT.replace(",1100,", ",n.d.,").encode(), True),
        (TEXT.replace(",1100,", ",oops,").encode(), True),
        (TEXT.replace(",1100,", ",11,00,").encode(), True),
        (("sep=,\n" + TEXT).encode(), True),
        (TEXT.replace(",1100,", ',"1100",').encode(), False),
        ((TEXT + "Printed by Zoë\n").encode(), False),
        (TEXT.encode("utf-16"), False),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_a_file_gives_the_same_in_blocks_as_whole(tmp_path, monkeypatch, data, is_plain):
    (path := tmp_path / "run.csv").write_bytes(data)
    whole = outcome(path)
    in_blocks(monkeypatch)
    assert (long_text.long_text(path) is not None) == is_plain
    assert outcome(path) == whole


def test_a_file_may_grow_while_it_is_read_but_not_change(tmp_path, monkeypatch):
    in_blocks(monkeypatch)
    (path := tmp_path / "run.csv").write_bytes(TEXT.encode())
    lines = long_text.long_text(path)
    path.write_bytes((TEXT + "400,1,2\n").encode())
    assert lines[3:] == [*SWEEPS, ""]
    path.write_bytes(TEXT.replace(",1100,", ",1900,").encode())
    with pytest.raises(AblatioError, match="changed while"):
        lines[3:]


@pytest.mark.parametrize("form", ["{!r}", "{:.15g}", "{:.25e}", "{:.3E}", "{:.0f}", "{:+.4f}"])
@pytest.mark.parametrize("line", ["{},{}", "{}\t{}\t", "{}; {}"])
def test_clean_numbers_are_exact_to_the_last_bit(form, line):
    random = np.random.default_rng(1)
    numbers = random.normal(size=(400, 2)) * 10.0 ** random.integers(-25, 25, (400, 2))
    cells = [[form.format(number) for number in row] for row in numbers.tolist()]
    text = "".join(line.format(*row) + "\n" for row in cells)
    table = table_from(text.encode(), "file", Reading(decimal="point"))
    values = table.numbers(range(len(cells)), {0: "one", 1: "other"})
    assert values.tolist() == [[float(cell) for cell in row] for row in cells]


@pytest.mark.parametrize("line", ["1\ttrue", "1\tnull", "1\t2,5", "1\t[2]", "1\t2 3", "1\t"])
def test_what_only_json_takes_for_a_number_is_none(line):
    assert clean_numbers.parsed(f"1\t2\n{line}\n".encode(), "\t") is None


@pytest.mark.parametrize("text", [b"1,2,3\n4\n5,6,7,8,9\n", b"1,2,\n3,4,5\n", b"1,2,,\n3,,4,\n"])
def test_lines_of_unequal_width_are_not_run_together(text):
    assert clean_numbers.parsed(text, ",") is None
