import re
import zipfile

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from engine import copy_example, open_session, reduce_study, reproduce, write_bundle, write_report
from engine.exports import map_pages
from engine.exports.map_figures import draw_map
from engine.exports.methods_text import methods_text
from engine.simulated_rasters import write_line_files, write_logged
from engine.workspace import example_map

PICTURE = {"Sr88": np.random.default_rng(1).uniform(2e4, 9e4, (8, 12))}


@pytest.fixture
def garnet(tmp_path):
    return open_session(copy_example("map", tmp_path))


@pytest.fixture
def grain(tmp_path):
    (folder := tmp_path / "study" / "day").mkdir(parents=True)
    write_logged(folder, PICTURE)
    return open_session(folder)


def test_the_demo_gives_its_garnet(garnet):
    assert not garnet.problems()
    manganese = garnet.maps()[0].matrix("Mn55")
    assert manganese[22:26, 34:37].mean() == pytest.approx(49_000, rel=0.05)
    assert np.isnan(manganese[0]).all()


def test_spots_align_a_log_whose_raster_is_mostly_silent(tmp_path, monkeypatch):
    monkeypatch.setattr(example_map, "_PAUSE", 3.0)
    work = open_session(copy_example("map", tmp_path))
    assert not work.problems()
    assert work.maps()[0].matrix("Zr90")[15, 23] == pytest.approx(4000, rel=0.1)


def test_tiff_and_csv_hold_the_same_picture(garnet):
    folder = garnet.export() / "maps" / "garnet"
    assert (folder / "figures" / "Zr90.png").is_file()
    with Image.open(folder / "tiff" / "Zr90.tif") as tiff:
        matrix = np.genfromtxt(folder / "Zr90.csv", delimiter=",")
        np.testing.assert_allclose(np.asarray(tiff), matrix, rtol=1e-6)
        assert (tiff.mode, tiff.tag_v2[33550][:2]) == ("F", (10, 10))
        assert float(tiff.tag_v2[282]) == pytest.approx(0.1)
    assert (folder / "all-analytes.png").is_file()


def test_a_figure_has_the_first_row_on_top_and_a_true_scale_bar(garnet):
    axes = Figure().add_subplot()
    draw_map(axes, garnet.maps()[0], "Mn55", "")
    assert axes.yaxis_inverted()
    assert axes.texts[0].get_text().strip() == "200 µm"
    assert axes.lines[0].get_xdata()[1] == pytest.approx(200 / 720)


def test_an_unknown_scale_is_said(tmp_path):
    write_line_files(tmp_path, PICTURE)
    work = open_session(tmp_path)
    work.treat_as_lines()
    with Image.open(work.export_maps() / "grain" / "tiff" / "Sr88.tif") as tiff:
        assert "scale=unknown" in tiff.tag_v2[270]
        assert 33550 not in tiff.tag_v2
    assert "pixels of unknown size" in methods_text(work.results)
    assert not reproduce(write_bundle(work)).differences


def test_a_summary_has_the_matrices_alone(grain):
    folder = grain.export_maps(what="summary") / "grain"
    assert {path.name for path in folder.iterdir()} == {"Sr88.csv", "map.txt"}


def test_a_bundle_carries_regions_and_compares_them(grain):
    grain.set(regions=["left=x1:4"])
    bundle = write_bundle(grain)
    assert open_session(bundle).project.maps.regions == ("left=x1:4",)
    assert reproduce(bundle).numbers == PICTURE["Sr88"].size + 4


def test_the_report_has_a_page_for_a_map(grain):
    grain.set(regions=["left=x1:4", "none=Sr88>1e9"])
    assert len(re.findall(rb"/Type /Page\b", write_report(grain).read_bytes())) == 2


def test_a_threshold_is_outlined_on_its_own_analyte_alone(garnet, monkeypatch):
    labels = []
    monkeypatch.setattr(map_pages, "outline", lambda axes, pixels, label: labels.append(label))
    garnet.set(regions=["box=x30:40 y20:28", "ring=Y89>500"])
    write_report(garnet)
    assert (labels.count("1"), labels.count("2")) == (len(garnet.results.analytes), 1)


def test_a_bundle_notices_a_changed_map(grain, tmp_path):
    bundle = write_bundle(grain)
    assert reproduce(bundle).numbers == PICTURE["Sr88"].size
    grain.set(delay=["0.2"])
    with (
        zipfile.ZipFile(bundle) as before,
        zipfile.ZipFile(write_bundle(grain, tmp_path / "later.zip")) as after,
        zipfile.ZipFile(tmp_path / "mixed.zip", "w") as mixed,
    ):
        for name in after.namelist():
            mixed.writestr(name, (before if name == "maps.npz" else after).read(name))
    [difference] = reproduce(tmp_path / "mixed.zip").differences
    assert "grain Sr88" in difference


def test_a_study_writes_the_maps_of_its_sessions(grain, tmp_path):
    pooled = reduce_study(tmp_path / "study", export="summary", cores=1)
    assert not pooled.failed
    assert (pooled.folder / "sessions" / "day" / "maps" / "grain" / "Sr88.csv").is_file()
