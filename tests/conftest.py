import pytest
from hypothesis import HealthCheck, settings

from engine import copy_example

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--renew-snapshots", action="store_true", help="rewrite tests/tui/snapshots")


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("ABLATIO_HOME", str(tmp_path_factory.mktemp("home")))


@pytest.fixture
def otoliths(tmp_path):
    return copy_example("otoliths", tmp_path)


@pytest.fixture
def glass(tmp_path):
    return copy_example("glass", tmp_path)


@pytest.fixture
def forams(tmp_path):
    return copy_example("forams", tmp_path)


@pytest.fixture
def zircons(tmp_path):
    return copy_example("zircons", tmp_path)
