"""The manual's examples run, and what is generated is current."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest
from support import ablatio, using

import engine
from docs.make import pages
from engine import copy_example, open_session, views
from engine.ages.spots import FLAGS as AGE_FLAGS
from engine.exports.tables import TABLES
from engine.results.corrections import CORRECTIONS
from engine.results.flags import FLAGS
from tui.screens.base import actions_of
from tui.screens.palette import palette

ROOT = Path(__file__).parent.parent
TEXTS = {path.name: path.read_text("utf-8") for path in (ROOT / "docs").glob("*.md")}
EXAMPLES = [
    pytest.param(language, code, id=f"{name} {number}")
    for name, text in sorted(TEXTS.items())
    for number, (language, code) in enumerate(
        re.findall(r"```(sh|python|toml)\n(.*?)```", text, re.S)
    )
]


@pytest.mark.parametrize(("language", "code"), EXAMPLES)
def test_examples_run(language, code, otoliths, glass, forams, zircons, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    if "study" in code:
        copy_example("study", tmp_path)
    if language == "python":
        exec(code, {})
    elif language == "toml":
        Path("settings.toml").write_text(code)
        assert len(open_session(forams, settings="settings.toml").project.filters) == 2
    else:
        for line in code.splitlines():
            outcome = ablatio(*shlex.split(line)[1:])
            assert outcome.code == 0, outcome.err


def test_each_example_of_a_filter_runs(forams):
    examples = re.findall(r"^\| `(.*?)` \|", TEXTS["filters.md"], re.M)
    assert {name for name, _, _ in views.filter_examples("", "")} <= {
        e.partition("(")[0] for e in examples
    }
    assert open_session(forams, keep=examples).results["Shell-1", 1].keep is not None


async def test_the_tutorial_shows_what_it_says(otoliths):
    steps = re.findall(r"^\| (?:`(.*?)` )?\| `(.*?)` \|", TEXTS["tutorial.md"], re.M)
    assert len(steps) > 10
    async with using(otoliths) as user:
        for keys, seen in steps:
            await user.press(keys)
            assert seen in user.screen


def test_generated_pages_are_current():
    assert pages().items() <= TEXTS.items(), "run python docs/make.py"


def test_links_lead_somewhere_and_every_page_and_flag_is_listed():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert all(f"(docs/{name})" in readme for name in TEXTS)
    for name, anchor in re.findall(
        r"\]\((?:docs/)?([\w-]+\.md)#?(.*?)\)", readme + "".join(TEXTS.values())
    ):
        headings = re.findall(r"^#+ (.*)", TEXTS[name], re.M)
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
        ]
    assert all(f"`{flag}`" in TEXTS["outputs.md"] for flag in FLAGS)
    assert all(f"`{flag}`" in TEXTS["ages.md"] for flag in AGE_FLAGS)


def unnamed(names, page, form=r"`(engine\.)?{}\b"):
    return [name for name in names if not re.search(form.format(name), TEXTS[page])]


def test_every_table_export_and_folder_is_described():
    folders = [path.parent.name for path in (ROOT / "engine").glob("*/__init__.py")]
    assert not unnamed(folders, "contributing.md", r"\| `{}` \|")
    assert not unnamed(TABLES, "outputs.md")
    assert not unnamed(TABLES, "python.md", '"{}"')
    assert not unnamed(engine.__all__, "python.md")


def test_every_correction_is_told_to_those_who_upgrade():
    page = TEXTS["upgrading.md"].lower()
    assert not [c.words for c in CORRECTIONS if c.words.lower() not in page]


def test_the_readme_states_the_version():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert f"version {version}" in (ROOT / "README.md").read_text("utf-8")


async def test_the_palette_has_every_action_but_plain_moves(otoliths):
    async with using(otoliths) as user:
        offered = "\n".join(name for name, _ in palette(user.app).options)
        pages = [page for page in user.app.pages.values() if page.always_offered]
        texts = {action.text for page in pages for action in actions_of(page)}
        assert all(
            text.startswith("Go ") or "stride" in text or "five" in text
            for text in texts
            if text not in offered
        )
