"""The surfaces of the STEP file, read back, against a brute-force rolling rack and the definitions of relief."""

import math

import numpy as np
import pytest

import hbgear_cad as hb
from hbgear_cad.cad.measure import volume
from tests.support.designs import REFERENCE, reference
from tests.support.rolling_rack import RollingRack, from_tooth_middle, off_surface
from tests.support.solids import cylinder_radii, faces_of, plane_heights, radius_range, read_step, sample

MICRON = 1e-3
US, VS = np.linspace(0.013, 0.997, 23), (0.0, 0.07, 0.41, 0.93)
SMALL = {"teeth": 19, "bore": 10}


def read_back(folder, **gear):
    hb.export(reference(**gear), folder / "gear.step")
    return read_step(folder / "gear.step")


def flanks_and_fillets(solid, root_radius):
    """A spread of the B-spline faces, over both helices, both sides and several teeth."""
    faces = faces_of(solid, "BSPLINE")[::7]
    fillets = [face for face in faces if min(abs(np.subtract(radius_range(face), root_radius))) < 1e-4]
    return [face for face in faces if face not in fillets], fillets


@pytest.mark.parametrize(
    "gear",
    [
        {},
        {"teeth": 8, "helix_angle": 15, "bore": 0},
        SMALL | {"profile_shift": 0.6, "thickness_allowance": -0.1, "hand": "left", "stagger": 0.3},
        SMALL | {"pressure_angle": 25, "normal_module": 30, "helix_width": 400},
        SMALL | {"root_radius": 0, "helix_angle": 45, "profile_shift": -0.4},
    ],
    ids=["reference", "undercut", "shifted", "large full radius", "sharp rack"],
)
def test_flanks_and_fillets_are_what_a_rolling_rack_leaves(gear, tmp_path):
    rack = RollingRack.of(REFERENCE | gear)
    frame = {"hand": -1 if gear.get("hand") else 1, "stagger": gear.get("stagger", 0)}
    flanks, fillets = flanks_and_fillets(read_back(tmp_path, **gear), rack.r_f)
    assert off_surface(*sample(flanks, US, VS), rack, 10, **frame).max() < 0.01 * MICRON
    assert off_surface(*sample(fillets, US[1:-1], VS), rack, 10, **frame).max() < 0.1 * MICRON


def test_the_reference_gear_has_true_cylinders_and_planes_and_its_computed_volume(tmp_path):
    solid = read_back(tmp_path)
    assert cylinder_radii(solid) == [10, 35.759818, 36.759818, 41.259818]
    assert plane_heights(solid) == [-29, -5, 5, 29]
    assert volume(solid.wrapped) == pytest.approx(253028.69, abs=0.01)
    assert min(radius_range(face)[1] for face in faces_of(solid, "BSPLINE")) == pytest.approx(37.562525, abs=1e-6)
    assert (tmp_path / "gear.step").stat().st_size < 4e6


@pytest.mark.parametrize("order", [1, 1.3, 2, 4])
def test_relief_on_the_rack_is_what_the_relieved_rack_leaves(order, tmp_path):
    gear = SMALL | {"profile_shift": 0.3}
    tip, root = (
        hb.Relief(amount_um=amount, length=length, order=order, defined_on="rack")
        for amount, length in ((15, 1.2), (8, 0.9))
    )
    rack = RollingRack.of(
        REFERENCE | gear | {"rack_tip_relief": (0.015, 1.2, order), "rack_root_relief": (0.008, 0.9, order)}
    )
    flanks, fillets = flanks_and_fillets(read_back(tmp_path, **gear, tip_relief=tip, root_relief=root), rack.r_f)
    assert off_surface(*sample(flanks, US, VS), rack, 10).max() < 0.05 * MICRON
    assert off_surface(*sample(fillets, US[1:-1], VS), rack, 10).max() < 0.1 * MICRON


@pytest.mark.parametrize(("order", "internal"), [(1, False), (1.5, False), (2, True), (6, False)])
def test_relief_crowning_and_slope_follow_their_definitions(order, internal, tmp_path):
    gear = {"teeth": 30, "internal": True, "rim_diameter": 90, "bore": 0} if internal else SMALL
    solid = read_back(
        tmp_path,
        **gear,
        tip_relief=hb.Relief(amount_um=14, length=1.0, order=order),
        root_relief=hb.Relief(amount_um=9, length=0.7, order=order),
        lead=hb.Lead(crowning_um=6, slope_um=10, lower_slope_um=-4, slope_flanks="left"),
    )
    rack, out = RollingRack.of(REFERENCE | gear), -1 if internal else 1
    tip, root = rack.r + out * 2, rack.r - out * 2.5
    flanks, fillets = flanks_and_fillets(solid, root)
    form = radius_range(fillets[0])[not internal]
    points, _ = sample(flanks, US, VS)
    radius, angle = np.hypot(*points.T[:2]), from_tooth_middle(points, rack, 10)  # On a ring, from mid-space.
    measured = out * (rack.involute_half_angle(radius) - np.abs(angle)) * rack.r_b

    def power(amount, start, end):
        here, first, last = (np.sqrt(each**2 - rack.r_b**2) for each in (radius, start, end))
        return amount * np.maximum((here - first) / (last - first), 0) ** order

    across = (np.abs(points[:, 2]) - 5) / 24
    slope = np.where(points[:, 2] > 0, 10 * across, 4 * (1 - across)) * (angle > 0)
    defined = power(14, tip - out, tip) + power(9, form + out * 0.7, form) + 6 * (2 * across - 1) ** 2 + slope
    assert defined.max() > 20
    assert np.abs(measured / MICRON - defined).max() < 0.05


def test_a_ring_has_a_space_on_x_and_a_circular_root(tmp_path):
    gear = {"teeth": 30, "internal": True, "rim_diameter": 90, "bore": 0, "profile_shift": 0.4}
    solid = read_back(tmp_path, **gear, thickness_allowance=-0.06)
    space = RollingRack.of(REFERENCE | gear | {"thickness_allowance": 0.06})
    tip, root = space.r - 1.2, space.r + 3.3
    assert cylinder_radii(solid) == pytest.approx([tip, root, root + 1, 45], abs=1e-6)
    flanks, fillets = flanks_and_fillets(solid, root)
    points, _ = sample(flanks, US, VS)
    error = np.abs(from_tooth_middle(points, space, 10)) - space.involute_half_angle(np.hypot(*points.T[:2]))
    assert np.abs(error).max() * space.r_b < 0.01 * MICRON

    arc = sample(fillets[:1], US, [0.5])[0][:, :2]
    *centre, rest = np.linalg.lstsq(np.c_[2 * arc, np.ones(len(arc))], (arc**2).sum(axis=1), rcond=None)[0]
    assert np.linalg.norm(arc - centre, axis=1) == pytest.approx(0.76, abs=0.1 * MICRON)
    assert math.hypot(*centre) + math.sqrt(rest + np.dot(centre, centre)) == pytest.approx(root, abs=0.1 * MICRON)
