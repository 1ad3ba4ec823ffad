import ast
import doctest
import importlib
from pathlib import Path

import pytest

import engine

ROOT = Path(__file__).parent.parent


def imports(package):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((alias.name, "") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ((node.module, alias.name) for alias in node.names)


def test_the_engine_knows_no_terminal():
    used = {module.partition(".")[0] for module, _ in imports("engine")}
    assert "numpy" in used
    assert not used & {"tui", "textual", "rich", "typer", "plotext"}


def test_the_terminal_uses_only_what_the_engine_exports():
    used = {(module, name) for module, name in imports("tui") if module.startswith("engine")}
    assert used
    assert used <= {("engine", name) for name in engine.__all__}


def test_the_terminal_does_no_arithmetic_on_data():
    assert not {module.partition(".")[0] for module, _ in imports("tui")} & {"numpy", "scipy"}


@pytest.mark.parametrize(
    "name",
    [
        ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for path in sorted((ROOT / "engine").rglob("*.py"))
        if ">>>" in path.read_text("utf-8")
    ],
)
def test_examples_in_docstrings(name):
    outcome = doctest.testmod(importlib.import_module(name))
    assert outcome.attempted and not outcome.failed
