import pytest
from support import ablatio, rows, using


@pytest.mark.parametrize(
    ("name", "column", "flags"),
    [
        ("results.csv", "value", []),
        ("samples.csv", "Sr88 (mmol/mol)", []),
        ("samples/Fish-1/final_Fish-1.csv", "Sr88", ["--from", "g/g"]),
    ],
)
def test_converting_equals_reducing_in_that_unit(otoliths, tmp_path, name, column, flags):
    for folder, unit in (("mass", "g/g"), ("molar", "mmol/mol")):
        ablatio("reduce", otoliths, "--unit", unit, "--out", tmp_path / folder)
    out = tmp_path / "converted.csv"
    assert not ablatio(
        "convert", tmp_path / "mass" / name, "--unit", "mmol/mol", "--out", out, *flags
    ).code
    got, wanted = ([float(r[column]) for r in rows(p)] for p in (out, tmp_path / "molar" / name))
    assert got == pytest.approx(wanted)


@pytest.fixture
def ion_probe(tmp_path):
    lines = ["number,day,mount,name,OH/Si"]
    for day, mount, gain in (("mon", "standards", 1), ("tue", "B", 1.5)):
        for x in range(1, 8):
            name, true = ("ALV-519", 2) if x % 2 else ("melt", 5)
            lines.append(f"{x},{day},{mount},{name},{true * gain * (1 - 0.04 * (x - 1))}")
    (tmp_path / "ratios.csv").write_text("\n".join(lines) + "\n")
    return tmp_path / "ratios.csv"


def test_two_stages_recover_a_plain_tables_truth(ion_probe):
    assert ablatio("two-stage", ion_probe, "--monitor", "alv 519").code == 0
    corrected = rows(ion_probe.with_name("ratios-corrected.csv"))
    assert [float(r["OH/Si"]) for r in corrected if r["name"] == "melt"] == pytest.approx([5] * 6)


async def test_the_app_corrects_a_plain_table(ion_probe):
    async with using() as user:
        await user.press("Y T")
        await user.type(str(ion_probe))
        await user.press("enter enter enter")
        assert "after mounts" in user.screen and "Wrote" in user.screen


async def test_a_glass_session_goes_to_ppm_by_keys(glass):
    async with using(glass / "session.csv") as user:
        await user.press("I")
        await user.type("Si29")
        await user.press("t")
        await user.type("75.6 wt% oxide")
        await user.press("f 7 l l l S S")
        assert "Rb85 ppm" in user.screen and "by Rb85, falling" in user.screen
        await user.press("i")
        assert user.app.page.name == "samples" and "reference" in user.screen
        await user.press("8")
        assert "BCR-2G" in user.screen and "accepted" in user.screen
        await user.press("R x")
        assert len(user.work.project.options.standards) == 2
