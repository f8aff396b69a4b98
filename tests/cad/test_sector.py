import pytest

import hbgear_cad as hb
from hbgear_cad.cad.measure import volume
from tests.support.designs import reference
from tests.support.solids import read_step

SMALL = {"teeth": 12, "bore": 8, "helix_width": 8, "profile_shift": 0.2}


@pytest.mark.parametrize(
    ("count", "gear"),
    [
        (3, {"stagger": 0.5, "hub": hb.Hub(diameter=14, upper_length=3), "face_chamfer": 0.5}),
        (1, {"bore": 0, "width": 0}),
        (7, {"pressure_angle": 25}),
        (2, {"teeth": 26, "bore": 0, "internal": True, "rim_diameter": 75}),
    ],
    ids=["staggered", "solid and continuous", "no root land", "ring"],
)
def test_a_sector_is_its_share_of_the_gear_with_no_sliver(count, gear, tmp_path):
    design = reference(**SMALL | gear)
    build = hb.export(design, tmp_path / "sector.step", sector=count)
    sector = read_step(tmp_path / "sector.step")
    assert sector.ShapeType() == "Solid"
    assert sector.isValid()
    share = volume(hb.build_solid(design).wrapped) * count / design.gear.teeth
    assert [volume(sector.wrapped), build.volume_mm3] == pytest.approx([share, share], rel=1e-5)
    assert min(edge.Length() for edge in sector.Edges()) > 0.05


@pytest.mark.parametrize(("name", "count"), [("a.step", 0), ("a.step", 12), ("a.stl", 3)])
def test_a_sector_that_cannot_be_made_is_refused(name, count, tmp_path):
    with pytest.raises(hb.InputError, match=r"^sector"):
        hb.export(reference(**SMALL), tmp_path / name, sector=count)
