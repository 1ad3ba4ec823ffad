"""Converting scales every figure of a table, and touches nothing else."""

import pytest
from support import ablatio, rows


def converted(table, *flags):
    out = table.with_name("converted.csv")
    assert not ablatio("convert", table, "--unit", "mmol/mol", "--out", out, *flags).code
    return rows(out)


def with_specimens(otoliths, tmp_path, text):
    (tmp_path / "fish.csv").write_text(text)
    flags = "--unit", "g/g", "--specimens", tmp_path / "fish.csv"
    assert not ablatio("reduce", otoliths, *flags, "--out", tmp_path / "mass").code
    return tmp_path / "mass"


def test_both_values_of_a_comparison_are_converted(otoliths, tmp_path):
    for name, unit in (("mass.csv", "g/g"), ("molar.csv", "mmol/mol")):
        methods = "--method", "ablatio", "--method", "lasertram"
        ablatio("compare", otoliths, *methods, "--unit", unit, "--out", tmp_path / name)
    got = converted(tmp_path / "mass.csv", "--internal-standard", "Ca43")
    for column in ("first_value", "second_value", "u_internal"):
        wanted = [float(row[column]) for row in rows(tmp_path / "molar.csv")]
        assert [float(row[column]) for row in got] == pytest.approx(wanted)


def test_a_users_column_that_is_named_like_a_statistic_is_not_scaled(otoliths, tmp_path):
    folder = with_specimens(otoliths, tmp_path, "sample,mean\nFish-1,5.5\n")
    assert {row["mean"] for row in converted(folder / "results.csv")} == {"5.5", ""}


@pytest.mark.parametrize("table", ["results.csv", "samples.csv"])
def test_a_users_text_that_looks_like_a_number_stays_as_typed(otoliths, tmp_path, table):
    folder = with_specimens(otoliths, tmp_path, "sample,tag,well,depth\nFish-1,1.10,12E3,-5\n")
    row = next(row for row in converted(folder / table) if row["sample"] == "Fish-1")
    assert (row["tag"], row["well"], row["depth"]) == ("1.10", "12E3", "-5")


def test_statistics_are_converted_each_by_its_own_denominator(otoliths, tmp_path):
    (tmp_path / "own.csv").write_text("analysis,internal_standard\nFish-1_rep1,Sr88\n")
    (otoliths / "calibration.csv").unlink()  # it holds for calcium alone
    for folder, unit in (("mass", "g/g"), ("molar", "mmol/mol")):
        flags = "--unit", unit, "--sheet", tmp_path / "own.csv"
        assert not ablatio("reduce", otoliths, *flags, "--out", tmp_path / folder).code
    got = converted(tmp_path / "mass/statistics.csv")
    assert {row["denominator"] for row in got} == {"Ca43", "Sr88"}
    wanted = [float(row["mean"]) for row in rows(tmp_path / "molar/statistics.csv")]
    assert [float(row["mean"]) for row in got] == pytest.approx(wanted)
