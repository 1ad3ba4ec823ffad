"""The workbook says all that the report says about the same numbers."""

from msgspec.structs import replace
from support import SHELL, bracketed, simulated

from engine.exports import workbook
from engine.project.decisions import Rule
from engine.simulation import Spot, composition

CLAM = Spot("clam", SHELL)


def test_a_check_under_its_limit_is_flagged_and_a_ratio_has_its_denominator():
    glass = Spot("NIST610_1", composition("NIST610") | {"Ba": 0})
    work = simulated(bracketed(CLAM, glass), standards=["NIST612"], unit="g/g")
    sheet = workbook._quality(work.results)
    records = [dict(zip(sheet.columns, row, strict=True)) for row in sheet.rows]
    assert [record["analyte"] for record in records if record["flag"] == "<LOD"] == ["Ba138"]
    assert {record["denominator"] for record in records} == {"Ca43"}


def test_the_settings_have_a_filters_unit_and_scope_and_an_analytes_own_drift():
    work = simulated(bracketed(CLAM))
    rule = Rule("Al27 < 1", spares=("Sr88",), unit="mmol/mol")
    work.apply(replace(work.project, filters=(rule,), drift={"Mg24": "linear"}), "both")
    settings = {row[0]: row[1] for row in workbook._settings(work.results).rows}
    assert settings["filter"] == "Al27 < 1 [mmol/mol] (except for Sr88)"
    assert settings["drift of Mg24"] == "linear"
