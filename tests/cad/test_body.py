"""Each feature of the body changes the volume by what a closed form or a quadrature says."""

import math
import runpy
from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest
from OCP.BRepAlgoAPI import BRepAlgoAPI_Check

import hbgear_cad as hb
from hbgear_cad.cad.measure import volume
from tests.support.designs import EXAMPLES, REFERENCE, reference
from tests.support.rolling_rack import RollingRack
from tests.support.solids import faces_of, plane_heights

SMALL = {"teeth": 16, "bore": 12}
RING = {"teeth": 26, "bore": 0, "internal": True, "rim_diameter": 90}


def change(base, *, groove=None, **feature):
    plain = reference(**base)
    solid = hb.build_solid(replace(reference(**base | feature), groove=groove or plain.groove))
    assert solid.isValid()
    return volume(solid.wrapped) - volume(hb.build_solid(plain).wrapped), solid


def test_a_keyway_removes_its_slot_where_it_is_asked():
    removed, solid = change(SMALL, keyway=hb.Keyway(width=4, depth=1.8, angle=90))
    under_arc = 2 * math.sqrt(32) + 36 * math.asin(2 / 6)
    assert -removed == pytest.approx((4 * 7.8 - under_arc) * 58, rel=1e-5)
    assert [solid.isInside(point) for point in ((0, 7.7, 0), (0, 7.9, 0), (7.7, 0, 0))] == [False, True, True]


def test_a_hub_and_shaft_add_their_cylinders():
    steps = [
        hb.ShaftStep(diameter=20, length=7),
        hb.ShaftStep(diameter=20, length=3),
        hb.ShaftStep(diameter=50, length=4),
    ]
    added, solid = change(SMALL, hub=hb.Hub(diameter=26, lower_length=5), shaft=hb.Shaft(upper=steps, lower=steps[:1]))
    assert added == pytest.approx(math.pi * (13**2 * 5 + 10**2 * 17 + 25**2 * 4 - 6**2 * 26), rel=1e-6)
    assert plane_heights(solid) == [-41, -34, -29, -5, 5, 29, 39, 43]


@pytest.mark.parametrize(("base", "floor", "radius"), [(SMALL, 10, 2), (SMALL, 10, 5), (RING, 40, 3)])
def test_the_grooves_corners_add_what_pappus_says(base, floor, radius):
    out = -1 if base is RING else 1
    sharp, _ = change(base, groove=hb.Groove(width=10, diameter=2 * floor))
    rounded, solid = change(base, groove=hb.Groove(width=10, diameter=2 * floor, corner_radius=radius))
    area, centroid = radius**2 * (1 - math.pi / 4), radius * (10 - 3 * math.pi) / (12 - 3 * math.pi)
    assert rounded - sharp == pytest.approx(2 * area * 2 * math.pi * (floor + out * centroid), rel=1e-5)
    assert len(faces_of(solid, "TORUS")) == 2


@pytest.mark.parametrize(("key", "size", "angle"), [("face_chamfer", 1, 45), ("groove_chamfer", 4.2, 20)])
def test_a_chamfer_removes_a_cone_from_the_teeth(key, size, angle):
    removed, solid = change(SMALL, **{key: size}, chamfer_angle=angle)
    rack = RollingRack.of(REFERENCE | SMALL)
    radii = rack.r_a - size * (np.arange(2000) + 0.5) / 2000
    depth = (radii - rack.r_a + size) * math.tan(math.radians(angle))
    assert -removed == pytest.approx(2 * 16 * np.mean(2 * rack.half_angle(radii) * radii * depth) * size, rel=2e-4)
    assert len(faces_of(solid, "CONE")) == 2 * 16


def test_a_chamfer_that_ends_where_a_relief_starts_leaves_no_sliver():
    for size in (1.0, 1.0005):
        _, solid = change(SMALL, face_chamfer=size, tip_relief=hb.Relief(amount_um=10, length=1))
        assert min(edge.Length() for edge in solid.Edges()) > 0.2


def test_a_featured_solid_does_not_cross_itself():
    relief, lead = hb.Relief(amount_um=20, length=0.8, order=1), hb.Lead(crowning_um=20)
    design = reference(teeth=5, helix_width=4, bore=3, face_chamfer=1.5, tip_relief=relief, lead=lead)
    assert BRepAlgoAPI_Check(hb.build_solid(design).wrapped, True, True).IsValid()


def test_the_first_faces_are_always_the_end_faces():
    for gear in (SMALL, RING, SMALL | {"hub": hb.Hub(diameter=20, upper_length=4), "face_chamfer": 1}):
        faces = hb.build_solid(reference(**gear)).Faces()
        assert [face.Center().z for face in faces[:2]] == pytest.approx([29, -29])


def test_the_plugin_puts_a_gear_at_each_point_of_a_workplane():
    hb.register_cadquery()
    placed = cq.Workplane("YZ").pushPoints([(0, 0), (100, 0)]).herringbone_gear(reference(**SMALL), combine=False)
    ends = [solid.Faces()[0].Center().toTuple() for solid in placed.vals()]
    assert np.array(ends) == pytest.approx(np.array([(29, 0, 0), (29, 100, 0)]), abs=1e-6)


def test_the_cadquery_example_drills_six_holes(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert runpy.run_path(EXAMPLES / "lightening_holes.py")["drilled"].val().isValid()
    assert f"{6 * math.pi * 6**2 * 76.5:.0f} mm³" in capsys.readouterr().out
    assert (tmp_path / "pinion-drilled.step").exists()
