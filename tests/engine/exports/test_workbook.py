"""The workbook says all that the report says about the same numbers."""

from support import SHELL, bracketed, simulated

from engine.exports import workbook
from engine.simulation import Spot, composition

CLAM = Spot("clam", SHELL)


def test_a_check_under_its_limit_is_flagged_and_a_ratio_has_its_denominator():
    glass = Spot("NIST610_1", composition("NIST610") | {"Ba": 0})
    work = simulated(bracketed(CLAM, glass), standards=["NIST612"], unit="g/g")
    sheet = workbook._quality(work.results)
    records = [dict(zip(sheet.columns, row, strict=True)) for row in sheet.rows]
    assert [record["analyte"] for record in records if record["flag"] == "<LOD"] == ["Ba138"]
    assert {record["denominator"] for record in records} == {"Ca43"}
