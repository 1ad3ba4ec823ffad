import pytest

from engine import AblatioError
from engine.project.options import Reading
from engine.readers.reference_tables import read_references
from engine.readers.table import table_from
from engine.references.materials import built_in, material_in

OURS = "material,element,ppm,uncertainty_ppm,uncertainty_kind\n"


def read(text):
    return read_references(table_from(text.encode(), "own.csv", Reading()))


@pytest.mark.parametrize(
    "text",
    [
        OURS + "Mine,Al,2698.15,27,95%\n",
        "Standard,Al,Al_std,Al2O3\nMine,2698.15,27,5098\n",
        "Item,SRM,mol/g,mol/g_err\nAl2O3,Mine,1e-4,1e-6\n87Sr/86Sr,Mine,0.7,\n",
    ],
)
def test_the_three_layouts_agree(text):
    (material,) = read(text)
    assert (material.name, list(material.values)) == ("Mine", ["Al"])
    assert material.amounts(["Al27"])[0] == pytest.approx(2698.15, rel=1e-5)
    assert material.relative_uncertainties(["Al27"], False)[0] == pytest.approx(0.01, rel=0.01)


def test_an_isotopes_own_value_wins():
    assert read(OURS + "M,Pb,10\nM,206Pb,12\n")[0].amounts(["Pb206", "Pb208"]).tolist() == [12, 10]


@pytest.mark.parametrize("rows", ["M,Sr,1\nM,Sr,2\n", "M,Sr,1\nM,Xx,2\n", "M,Sr,1\nM,Ba,-2\n"])
def test_a_doubtful_row_is_refused_by_its_line(rows):
    with pytest.raises(AblatioError, match="line 3"):
        read(OURS + rows)


@pytest.mark.parametrize(
    ("name", "material"),
    [("nist 612", "NIST612"), ("a_NIST610z-01", "NIST610"), ("spot1_garnet", ""), ("NIST6120", "")],
)
def test_materials_are_recognised_in_names(name, material):
    assert len(built_in()) == 23
    assert material_in(name, tuple(built_in())) == material
