"""Deep nesting and endless patterns get a message. A failure here is a crash or a hang."""

import json
import zipfile

import pytest
from support import SHELL, ablatio, bracketed, simulated, written

from engine import AblatioError, open_session, reproduce, write_bundle
from engine.readers import timed_patterns
from engine.simulation import Spot
from tui.keys import remapped

DEEP = "[" * 20_000 + "]" * 20_000
LONG_NAME = "1" * 60 + "a" * 60


@pytest.fixture
def folder(tmp_path):
    return written(tmp_path / "day", bracketed(Spot("fish", SHELL)))


@pytest.mark.parametrize(
    "text",
    [
        f"keep = {DEEP}",
        "keep = " + "[" * 200 + "]" * 200,
        "keep = " + "{a = " * 5_000 + "1" + "}" * 5_000,
        "keep" + ".a" * 50_000 + " = 1",
        "[a" + ".a" * 50_000 + "]",
    ],
    ids=range(5),
)
def test_toml(tmp_path, text):
    (file := tmp_path / "ablatio.toml").write_text(text)
    for read in (lambda: open_session(tmp_path), lambda: remapped(file)):
        with pytest.raises(AblatioError, match=r"ablatio\.toml: it is nested more than 20 deep"):
            read()


def test_json(folder, tmp_path):
    bundle = write_bundle(open_session(folder, is_value=400_000))
    for member in ("versions.json", "ablatio.json"):
        with zipfile.ZipFile(bundle) as good, zipfile.ZipFile(tmp_path / "b.zip", "w") as bad:
            for name in good.namelist():
                bad.writestr(name, f'{{"a": {DEEP}}}' if name == member else good.read(name))
        with pytest.raises(AblatioError, match="Ask for a new copy"):
            reproduce(tmp_path / "b.zip")
    (file := tmp_path / "deep.json").write_text(f'{{"genfromtext_args": {{"a": {DEEP}}}}}')
    for arguments in ([file], [folder, "--format-description", file]):
        outcome = ablatio("reduce", *arguments)
        assert outcome.code == 1 and "deep.json" in outcome.err


@pytest.mark.parametrize(
    "text",
    ["(" * 149, "(" * 9_000, "not " * 9_000, "1" * 1_900 + "x", "Al27 < 1 or " * 99],
    ids=range(5),
)
def test_filters(text):
    with pytest.raises(AblatioError, match="in the filter") as refusal:
        simulated(bracketed(), keep=[text])
    assert len(str(refusal.value)) < 2_500


@pytest.mark.parametrize(
    "pattern",
    ["*1" * 40 + "b", "*" + "#" * 40 + "b", "*" + "#?" * 20 + "b", "[" * 999, "(" * 5_000 + "*"],
    ids=range(5),
)
def test_patterns_of_names(pattern):
    work = simulated(bracketed(Spot(LONG_NAME, SHELL)))
    with pytest.raises(AblatioError, match="fits no analysis"):
        work.set(materials=[f"{pattern}=NIST610"])
    with pytest.raises(AblatioError, match="pattern of replicates"):
        work.set(replicates=pattern)
    before = work.results[LONG_NAME, 1].value.tolist()
    work.set(subsets={"odd": [pattern]}, keep=[{"keep": "Al27 < 0", "subset": "odd"}])
    assert work.results[LONG_NAME, 1].value.tolist() == before


@pytest.mark.parametrize("place", ["pattern", "meta_regex", "preformat_replace"])
@pytest.mark.parametrize(
    "pattern",
    [r"(\w|\w\w)+\1$", "(" * 490 + ")" * 490, "(a{65535}){65535}"],
    ids=["endless", "deep", "vast"],
)
def test_patterns_of_a_format_description(tmp_path, monkeypatch, place, pattern):
    monkeypatch.setattr(timed_patterns, "LEAST_SECONDS", 0.05)
    (raw := tmp_path / "a.csv").write_text(f"Time,Ca43,{LONG_NAME}!\n1,2,3\n2,2,3\n3,2,3\n")
    columns = {"name_row": 0, "timecolumn": 0, "pattern": "(Ca43)", "delimiter": ","}
    description = {
        "pattern": {"column_id": columns | {"pattern": pattern}},
        "meta_regex": {"column_id": columns, "meta_regex": {"0": [["date"], pattern]}},
        "preformat_replace": {"column_id": columns, "preformat_replace": {pattern: ""}},
    }[place]
    (file := tmp_path / "format.json").write_text(json.dumps(description))
    with pytest.raises(AblatioError, match=r"takes too long|too deeply|too often|cannot be used"):
        open_session(raw, format_description=file)
