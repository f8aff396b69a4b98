import math

import numpy as np
import pytest
import trimesh

import hbgear_cad as hb
from hbgear_cad.layout import lay_out
from hbgear_cad.mesh.triangles import triangulate
from tests.support.designs import reference

HARD = {
    "plain": reference(),
    "continuous and narrow": reference(0, helix_width=5, helix_angle=45, hand="left"),
    "undercut": reference(teeth=8, helix_angle=15, bore=0),
    "internal": reference(teeth=60, internal=True, rim_diameter=170, bore=0),
}


def test_the_default_plan_has_three_points_on_each_flank_of_four_teeth():
    plan = hb.plan_probing(reference(), probe_radius=0.5)
    assert plan.teeth == (1, 9, 18, 27)
    assert plan.points.shape == plan.normals.shape == (48, 3)
    assert len(set(plan.labels)) == 48
    upper = plan.points[:, 2] > 0
    assert plan.points[upper] == pytest.approx(plan.points[~upper] * [1, 1, -1])
    assert np.abs(plan.normals[:, 2]) == pytest.approx(0.5 * math.cos(math.radians(20)))  # sin β_b


@pytest.mark.parametrize("name", HARD)
def test_labels_name_the_flanks_that_the_evaluation_finds(name):
    plan = hb.plan_probing(HARD[name], probe_radius=0.3)
    marked = [label.startswith(f"T{plan.teeth[2]}-L-U") for label in plan.labels]
    worst = hb.evaluate_symmetry(HARD[name], plan.points + np.outer(marked, [0, 0, 0.01])).worst
    assert (worst.tooth, worst.flank, worst.offset_mm) == (plan.teeth[2], "left", pytest.approx(0.005))


@pytest.mark.parametrize("name", HARD)
def test_the_largest_ball_offered_touches_only_its_point_and_has_little_room(name):
    with pytest.raises(hb.InputError, match="cannot reach") as caught:
        hb.plan_probing(HARD[name], probe_radius=50)
    ball = float(caught.value.problem.split()[-2])
    plan = hb.plan_probing(HARD[name], probe_radius=ball, teeth=1)
    vertices, faces = triangulate(lay_out(HARD[name]).gear, 0.002)
    triangles, room = vertices[faces], []
    lows, highs = triangles.min(axis=1) - ball - 1, triangles.max(axis=1) + ball + 1
    for point, centre in zip(plan.points, plan.points + ball * plan.normals, strict=True):
        near = triangles[((lows < centre) & (centre < highs)).all(axis=1)]
        closest = trimesh.triangles.closest_point(near, np.tile(centre, (len(near), 1)))
        gaps = np.linalg.norm(closest - centre, axis=1) - ball
        assert gaps.min() == pytest.approx(0, abs=0.003)
        room.append(gaps[np.linalg.norm(closest - point, axis=1) > ball].min(initial=1))
    assert 0.15 < min(room) < 0.6


@pytest.mark.parametrize(
    "options",
    [
        {"teeth": 35},
        {"teeth": 0},
        {"points_per_flank": 10**9},
        {"points_per_flank": 1, "teeth": 1},
        {"probe_radius": math.nan},
        {"probe_radius": -1},
        {"part": "pinion"},
    ],
)
def test_bad_options_are_named(options):
    with pytest.raises(hb.InputError) as caught:
        hb.plan_probing(reference(), **options)
    assert caught.value.key == next(iter(options))
