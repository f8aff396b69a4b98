"""End to end: the kernel's solid is moved by a known amount, probed by the kernel, and evaluated."""

import functools
import math

import cadquery
import numpy as np
import pytest

import hbgear_cad as hb
from tests.support.designs import reference
from tests.support.probing import probe_solid, turned

RELIEFS = {"tip_relief": hb.Relief(amount_um=20, length=1.2), "root_relief": hb.Relief(amount_um=10, length=0.9)}
DESIGNS = {
    "plain": reference(),
    "continuous": reference(0, hand="left", helix_angle=15, profile_shift=0.3),
    "modified": reference(
        stagger=0.5,
        thickness_allowance=-0.1,
        face_chamfer=1,
        lead=hb.Lead(crowning_um=8, slope_um=12, lower_slope_um=-6, slope_flanks="left"),
        **RELIEFS,
    ),
    "internal": reference(teeth=60, internal=True, rim_diameter=170, bore=0, stagger=-0.3, **RELIEFS),
}
BALL = 0.6


@functools.cache
def solid(name):
    return hb.build_solid(DESIGNS[name])


@functools.cache
def probed(name, helix, shift=0, twist=0):
    """Targets and their normals, then hits and theirs. The two helices are probed at different places."""
    plan = hb.plan_probing(DESIGNS[name], probe_radius=BALL, teeth=2, points_per_flank=3 if helix > 0 else 4)
    mine = plan.points[:, 2] * helix > 0
    moved = solid(name).moved(cadquery.Location((0, 0, shift), (0, 0, 1), twist))
    return plan.points[mine], plan.normals[mine], *probe_solid(moved.wrapped, plan.points[mine], plan.normals[mine])


@pytest.mark.parametrize("name", DESIGNS)
@pytest.mark.parametrize(("shift", "twist"), [(0.024, 0), (0, 0.03)])
@pytest.mark.parametrize("ball", [0, BALL])
def test_a_known_error_is_recovered_to_20_nanometres(name, shift, twist, ball):
    gear = DESIGNS[name].gear
    *_, hits, normals = np.concatenate([probed(name, 1, shift, twist), probed(name, -1)], axis=1)
    points = np.random.default_rng(1).permutation(turned(hits + ball * normals, 2.1))
    result = hb.evaluate_symmetry(DESIGNS[name], points, probe_radius=ball)

    lead = math.pi * gear.teeth * gear.module / math.sin(math.radians(gear.helix_angle))
    along_z = shift - twist / 360 * lead * (1 if gear.hand == "right" else -1)
    assert [2 * each.offset_mm for each in result.offsets] == pytest.approx([along_z] * 4, abs=2e-5)
    assert result.symmetry_error_mm == pytest.approx(abs(along_z), abs=2e-5)
    assert result.apex_runout_mm == pytest.approx(0, abs=1e-6)
    assert (result.points_used, result.unused) == (28, ())


def test_a_modified_gear_moved_as_a_whole_gives_that_move():
    *_, hits, normals = np.concatenate([probed("modified", 1, 0.024, 0), probed("modified", -1, 0.024)], axis=1)
    result = hb.evaluate_symmetry(DESIGNS["modified"], hits + BALL * normals, probe_radius=BALL)
    assert [each.offset_mm for each in result.offsets] == pytest.approx([0.024] * 4, abs=1e-6)


@pytest.mark.parametrize("name", DESIGNS)
def test_planned_points_and_normals_lie_on_the_solid(name):
    points, normals, hits, kernel_normals = probed(name, -1)
    assert hits == pytest.approx(points, abs=2e-5)
    assert kernel_normals == pytest.approx(normals, abs=1e-3)


def test_points_all_over_the_solid_are_sorted():
    """Every face gives points: lands, fillets, ends, groove and bore. Only the flanks' may count."""
    rng = np.random.default_rng(2)
    points = []
    for face in solid("plain").Faces():
        u0, u1, v0, v1 = face.uvBounds()
        points += [face.positionAt(u, v).toTuple() for u, v in rng.uniform((u0, v0), (u1, v1), (4, 2))]
    points = np.array(points)
    result = hb.evaluate_symmetry(DESIGNS["plain"], points)
    assert result.symmetry_error_mm < 2e-5
    assert result.points_used > 0.9 * 34 * 4 * 4
    assert result.points_used + sum(len(each.lines) for each in result.unused) == len(points)
