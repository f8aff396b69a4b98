"""A pair's placement, judged by the distances between the nodes of its meshes."""

import numpy as np
import pytest
from scipy.spatial import cKDTree

import hbgear_cad as hb
from tests.support.hexahedra import TINY, assert_sound

TEETH = {"normal_module": 2, "helix_angle": 25, "helix_width": 6, "thickness_allowance": -0.2}
PINION, RING = {"teeth": 24, "bore": 20, "profile_shift": 0.3}, {"teeth": 60, "internal": True, "rim_diameter": 160}
PAIRS = {
    "external": (PINION | {"stagger": 0.6}, {"teeth": 31, "bore": 30}),
    "in a ring": (PINION | {"hand": "left"}, RING | {"profile_shift": 0.6}),
    "ring drives": (RING | {"profile_shift": 0.6, "stagger": -0.3}, PINION),
}


def pair(name, **keys):
    gear, mate = PAIRS[name]
    return hb.Design(gear=hb.Gear(**TEETH | gear | keys), mate=hb.Mate(**mate), groove=hb.Groove(width=6))


def gaps(mesh, name, others):
    """Distance in the transverse plane from a flank's nodes to the nearest of other flanks' nodes."""
    own, other = mesh.node_set(name), np.concatenate([mesh.node_set(each) for each in others])
    return cKDTree(mesh.nodes[other] * [1, 1, 100]).query(mesh.nodes[own] * [1, 1, 100])[0]


@pytest.mark.parametrize("name", PAIRS)
@pytest.mark.parametrize(("roll", "clockwise"), [(101.3, True), (-7, False)])
def test_the_contact_sets_touch_and_no_other_flank_does(name, roll, clockwise):
    density = hb.MeshDensity(flank=100, fillet=2, depth=1, layers=4)
    mesh = hb.build_mesh(pair(name), density=density, sector=6, fine_teeth=6, roll=roll, clockwise=clockwise)
    for helix in ("UPPER", "LOWER"):
        assert gaps(mesh, f"GEAR_CONTACT_{helix}", [f"MATE_CONTACT_{helix}"]).min() < 4e-3
        for own, other in (("GEAR", "MATE"), ("MATE", "GEAR")):
            flanks = [each for each in mesh.face_sets if helix in each and each.endswith("FLANK")]
            working = mesh.node_set(f"{own}_CONTACT_{helix}")
            for flank in flanks:
                if flank.startswith(own) and mesh.node_set(flank)[0] not in working:
                    assert gaps(mesh, flank, [each for each in flanks if each.startswith(other)]).min() > 0.02


@pytest.mark.parametrize("name", PAIRS)
def test_a_pair_is_sound_and_fine_where_it_touches(name):
    mesh = hb.build_mesh(pair(name), density=TINY, roll=40)
    assert_sound(mesh)
    for gear in ("GEAR", "MATE"):
        contact = {tuple(face) for face in mesh.face_sets[f"{gear}_CONTACT_LOWER"]}
        flanks = [faces for key, faces in mesh.face_sets.items() if key.startswith(gear) and key.endswith("FLANK")]
        assert {len(faces) for faces in flanks if tuple(faces[0]) in contact} == {9}
        assert sum(len(faces) == 3 for faces in flanks) > 0.7 * len(flanks)


def test_the_gap_is_what_the_lead_corrections_leave():
    """A slope of 20 µm from the groove, with crowning of 10: least, 7.5 µm, a quarter of the way across."""
    design = pair("external", helix_width=30, lead=hb.Lead(crowning_um=10, slope_um=20))
    assert hb.build_mesh(design, density=TINY, sector=7).engagement.gap == pytest.approx(0.0075)
