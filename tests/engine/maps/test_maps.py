import numpy as np
import pytest

from engine import open_session
from engine.simulated_rasters import write_line_files, write_logged

STRONTIUM = np.random.default_rng(1).uniform(2e4, 9e4, (12, 20))
PICTURE = {"Ca43": np.full(STRONTIUM.shape, 2e5), "Sr88": STRONTIUM}


@pytest.mark.parametrize("kind", ["", "alternate", "vertical", "named_per_line"])
def test_a_logged_raster_gives_its_picture(tmp_path, kind):
    write_logged(tmp_path, PICTURE, **({kind: True} if kind else {}))
    work = open_session(tmp_path)
    [grain] = work.maps()
    assert (grain.name, grain.pixel_um, work.results.ablations) == ("grain", (10, 10), [])
    np.testing.assert_allclose(grain.matrix("Sr88"), STRONTIUM, rtol=0.03)


def test_files_are_lines_only_when_that_is_asked(tmp_path):
    write_line_files(tmp_path, PICTURE)
    work = open_session(tmp_path)
    assert work.maps() == ()
    work.treat_as_lines()
    [grain] = work.maps()
    assert grain.pixel_um == (None, None)
    np.testing.assert_allclose(grain.matrix("Sr88")[:, 2::5], STRONTIUM, rtol=0.05)
