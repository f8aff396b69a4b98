"""The STL file, read back, against the kernel's solid."""

from dataclasses import replace

import numpy as np
import pytest
import trimesh
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.gp import gp_Pnt2d
from OCP.IntTools import IntTools_FClass2d
from OCP.TopAbs import TopAbs_State

import hbgear_cad as hb
from hbgear_cad.layout import lay_out
from hbgear_cad.mesh.triangles import triangulate
from tests.support.designs import REFERENCE, reference
from tests.support.rolling_rack import RollingRack, off_surface

FEATURES = {
    "tip_relief": hb.Relief(amount_um=30, length=0.7, order=1),
    "lead": hb.Lead(crowning_um=40),
    "face_chamfer": 3.9,
    "groove_chamfer": 1.0,
    "helix_width": 10,
    "stagger": 0.5,
}
BODY = {"bore": 8, "keyway": hb.Keyway(width=3, depth=1), "hub": hb.Hub(diameter=15, lower_length=4)}


def points_on(solid, rng, each=25):
    """Random points on a spread of the faces, which takes in every kind."""
    faces, points = solid.Faces(), []
    for face in faces[:14] + faces[14::5]:
        surface, inside = BRepAdaptor_Surface(face.wrapped), IntTools_FClass2d(face.wrapped, 1e-7)
        low = surface.FirstUParameter(), surface.FirstVParameter()
        for u, v in rng.uniform(low, (surface.LastUParameter(), surface.LastVParameter()), (each, 2)):
            if inside.Perform(gp_Pnt2d(u, v)) == TopAbs_State.TopAbs_IN:
                points.append(surface.Value(u, v).Coord())
    return np.array(points)


@pytest.mark.parametrize(
    ("gear", "tolerance"),
    [
        (FEATURES | BODY | {"teeth": 12}, 0.005),
        (FEATURES | {"teeth": 26, "bore": 0, "internal": True, "rim_diameter": 80}, 0.02),
        ({"teeth": 6, "bore": 0, "helix_angle": 60, "hand": "left", "helix_width": 12}, 0.01),
        ({"teeth": 9, "bore": 0, "helix_angle": 45, "helix_width": 14, "face_chamfer": 2, "chamfer_angle": 78}, 0.01),
    ],
    ids=["featured", "ring", "steep", "long chamfer"],
)
def test_every_face_of_the_solid_is_within_the_tolerance_of_the_stl(gear, tolerance, tmp_path):
    design = replace(reference(**gear), groove=hb.Groove(width=6, corner_radius=1.5))
    hb.export(design, tmp_path / "gear.stl", tolerance=tolerance)
    mesh = trimesh.load_mesh(tmp_path / "gear.stl")
    assert mesh.is_watertight
    _, distance, _ = mesh.nearest.on_surface(points_on(hb.build_solid(design), np.random.default_rng(1)))
    assert tolerance / 4 < distance.max() <= tolerance


@pytest.mark.parametrize("tolerance", [0.01, 0.002])
def test_the_reference_gears_triangles_are_within_the_tolerance_of_the_rolling_rack(tolerance):
    mesh = trimesh.Trimesh(*triangulate(lay_out(reference()).gear, tolerance), process=False)
    assert len(mesh.faces) < 150_000 * 0.01 / tolerance
    rack, rng = RollingRack.of(REFERENCE), np.random.default_rng(2)
    radii = np.hypot(*mesh.triangles.T[:2])
    on_sides = (
        (np.ptp(radii, axis=0) > 1e-6) & (radii.min(axis=0) > rack.r_f + 0.01) & (np.abs(mesh.face_normals[:, 2]) < 0.9)
    )
    chosen = rng.choice(np.flatnonzero(on_sides), 2000)
    points = np.einsum("ij,ijk->ik", rng.dirichlet([1, 1, 1], len(chosen)), mesh.triangles[chosen])
    assert off_surface(points, mesh.face_normals[chosen], rack, 10).max() <= tolerance


@pytest.mark.parametrize("gear", [{"bore": 73.49}, {"bore": 20, "hub": hb.Hub(diameter=20.03, upper_length=2)}])
def test_a_coarse_mesh_does_not_cut_through_a_thin_wall(gear):
    mesh = trimesh.Trimesh(*triangulate(lay_out(reference(0, **gear)).gear, 1.0), process=False)
    flat = np.abs(mesh.face_normals[:, 2]) > 0.999
    assert mesh.is_watertight
    assert (mesh.face_normals[flat, 2] * mesh.triangles_center[flat, 2] > 0).all()


@pytest.mark.parametrize("tolerance", [0, -1, float("nan"), float("inf"), 1e-5])
def test_a_tolerance_that_cannot_be_met_is_refused(tolerance, tmp_path):
    with pytest.raises(hb.InputError, match=r"^tolerance"):
        hb.export(reference(), tmp_path / "gear.stl", tolerance=tolerance)
    assert not list(tmp_path.iterdir())


def test_a_small_fillet_that_a_large_slope_bends_is_within_the_tolerance():
    sizes = {"teeth": 19, "normal_module": 2, "helix_angle": 35, "helix_width": 8, "pressure_angle": 25}
    ring = {"internal": True, "rim_diameter": 70, "profile_shift": 0.7074, "addendum": 0.81}
    gear = hb.Gear(**sizes, **ring, thickness_allowance=-0.02, lead=hb.Lead(slope_um=-137))
    part = lay_out(hb.Design(gear=gear, groove=hb.Groove(width=0))).gear
    mesh = trimesh.Trimesh(*triangulate(part, 0.01), process=False)
    points = part.surface(part.profile.segments[0], 1, 1, np.linspace(0, 1, 15)[:, None], np.linspace(0, 1, 5))
    assert mesh.nearest.on_surface(points.reshape(-1, 3))[1].max() <= 0.01
