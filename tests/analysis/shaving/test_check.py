import re
from unittest import mock

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import hbgear_cad as hb
from hbgear_cad.layout import lay_out
from tests.support.shaving import Machine, job

CUTTER = {"teeth": 41, "helix_angle": 5}


def codes(result):
    return [finding.code for finding in result.findings if finding.severity == "fail"]


@pytest.mark.parametrize(("ring", "largest"), [(60, 51), (80, 72), (100, 92)])
def test_published_limits_on_parallel_axes(ring, largest):
    result = hb.check_shaving(job({"teeth": ring}, {"teeth": largest}))
    assert (result.interferes, result.largest_cutter_teeth) == (False, largest)
    assert "parallel" in result.warnings[0]
    assert hb.check_shaving(job({"teeth": ring}, {"teeth": largest + 1})).interferes


@pytest.mark.parametrize(
    ("ring", "cutter", "expected"),
    [
        ({"teeth": 70, "profile_shift": 0.5}, CUTTER, (59.491587, 5.158666, 18.434319)),
        ({"teeth": 46, "profile_shift": 0.5}, CUTTER, (11.104208, 5.799158, 2.363382)),
        ({"teeth": 49}, CUTTER, (15.686773, 5, -0.220195)),
        ({"teeth": 51}, CUTTER, (19.686773, 5, 0.633671)),
        ({"teeth": 60, "helix_angle": 30}, {"teeth": 41, "helix_angle": 20}, (51.301487, 10, 17.031311)),
    ],
)
@pytest.mark.parametrize("hand", ["right", "left"])
def test_computed_rows_and_their_mirror_images(ring, cutter, expected, hand):
    result = hb.check_shaving(job(ring | {"hand": hand}, cutter | {"hand": hand}))
    assert (result.center_distance_mm, result.shaft_angle_deg, result.margin_mm) == pytest.approx(expected, abs=1e-6)
    assert result.interferes == (expected[2] < 0)
    assert codes(result) == ["cutter_hits_tips"] * (expected[2] < 0)


def test_published_internal_pair():
    result = hb.check_shaving(job({"teeth": 24, "normal_module": 3, "profile_shift": 0.516}, {"teeth": 16}))
    angle = np.radians(result.ring.working_pressure_angle_deg)
    assert np.tan(angle) - angle == pytest.approx(0.061857, abs=1e-6)
    assert result.center_distance_mm == pytest.approx(13.2, abs=1e-4)


def test_on_parallel_axes_it_agrees_with_an_internal_herringbone_pair():
    ring = {"teeth": 60, "normal_module": 4, "helix_angle": 30, "profile_shift": 0.4}
    gear = hb.Gear(**ring, helix_width=30, internal=True, rim_diameter=330)
    mesh = lay_out(hb.Design(gear=gear, mate=hb.Mate(teeth=41), groove=hb.Groove(width=10))).pair
    result = hb.check_shaving(job(ring, {"teeth": 41, "helix_angle": 30}))
    assert result.center_distance_mm == pytest.approx(mesh.center_distance)
    assert result.shaved_diameter_mm == pytest.approx(2 * np.hypot(mesh.gear.base_radius, mesh.path_of_contact[0]))


@pytest.mark.parametrize(
    ("ring", "cutter"),
    [
        ({"teeth": 46, "profile_shift": 0.5}, CUTTER),
        ({"teeth": 70, "thickness_allowance": -0.2}, {"teeth": 41, "helix_angle": 12, "thickness_allowance": 0.05}),
        ({"teeth": 60, "helix_angle": 30, "profile_shift": 0.6}, {"teeth": 41, "helix_angle": 20}),
        ({"teeth": 80, "helix_angle": 4}, {"teeth": 41, "helix_angle": 6, "hand": "left", "profile_shift": 0.3}),
    ],
)
def test_the_flanks_just_touch_at_the_working_pitch_point(ring, cutter):
    shaving = job(ring, cutter)
    result = hb.check_shaving(shaving)
    machine = Machine(shaving, result)
    pitch_radius = result.cutter.working_diameter_mm / 2
    for side in (1, -1):
        turn = -side * machine.cutter.half_angle(pitch_radius)
        radius = pitch_radius + np.array([0, 0.01, -0.01, 0, 0])
        height = np.array([0, 0, 0, 0.01, -0.01])
        radius, angle = machine.in_ring(radius, side * machine.cutter.half_angle(radius), height, turn)
        gap = (machine.ring.half_angle(radius) - side * angle) * machine.ring.base
        assert gap[0] == pytest.approx(0, abs=1e-9)
        assert gap[[1, 3]] == pytest.approx(gap[[2, 4]], abs=1e-8)  # No slope either way: the flanks are tangent.


@settings(max_examples=80)
@given(
    st.integers(40, 140),
    st.integers(2, 30) | st.integers(2, 120),
    st.sampled_from([0, 10, -20, 30]),
    st.floats(-15, 15),
    st.floats(0, 0.8),
    st.floats(-0.3, 0.3),
    st.just(1.0) | st.floats(1.1, 1.4),
)
def test_against_a_brute_force_sweep(teeth, difference, helix, crossing, ring_shift, cutter_shift, addendum):
    def wheel(count, angle, shift):
        hand = "left" if angle < 0 else "right"
        return {"teeth": count, "helix_angle": abs(angle), "hand": hand, "profile_shift": shift}

    assume(teeth - difference >= 15)
    cutter = wheel(teeth - difference, helix + crossing, cutter_shift) | {"addendum": addendum}
    shaving = job(wheel(teeth, helix, ring_shift), cutter)
    try:
        with mock.patch("hbgear_cad.analysis.shaving.check.uncrowned_width", return_value=100):  # Tested on its own.
            result = hb.check_shaving(shaving)
    except hb.InputError:
        assume(False)
    machine = Machine(shaving, result)
    if machine.cutter.tip - machine.distance < machine.ring.tip:
        assert result.margin_mm == pytest.approx(machine.margin(), abs=1e-3, rel=1e-3)
    if result.margin_mm < -0.1:
        assert machine.deepest_in_steel() > 0.02
    assert result.interferes == bool(codes(result))
    if not result.interferes:
        assert machine.deepest_in_steel() < 0.025
    past_root = max(radius.max() for radius, _ in machine.corner_paths(20_000)) - (machine.ring.tip + 2.25 * 4)
    if abs(past_root) > 1e-4:
        assert ("cutter_in_root" in codes(result)) == (past_root > 0)


@pytest.mark.parametrize(("ring_helix", "cutter_helix"), [(0, 10), (30, 35), (15, 10)])
def test_the_largest_cutter_is_the_last_that_stays_out_of_the_steel(ring_helix, cutter_helix):
    ring = {"teeth": 70, "helix_angle": ring_helix}
    largest = hb.check_shaving(job(ring, {"teeth": 30, "helix_angle": cutter_helix})).largest_cutter_teeth
    depths = []
    for teeth in (largest, largest + 1):
        shaving = job(ring, {"teeth": teeth, "helix_angle": cutter_helix})
        depths.append(Machine(shaving, hb.check_shaving(shaving)).deepest_in_steel())
    assert depths[0] < 0.005 < depths[1]


def test_a_cutter_of_less_helix_may_have_more_teeth_than_the_ring():
    shaving = job({"teeth": 60, "helix_angle": 30}, {"teeth": 61, "helix_angle": 20})
    result = hb.check_shaving(shaving)
    assert not result.interferes
    assert Machine(shaving, result).deepest_in_steel() < 0.01


@pytest.mark.parametrize(
    ("ring", "helix", "largest"),
    [({"teeth": 60, "helix_angle": 30}, 20, 61), ({"teeth": 70, "profile_shift": 0.5}, 5, 66)],
)
def test_a_cutter_over_the_bore_fails_although_it_would_run(ring, helix, largest):
    shaving = job(ring, {"teeth": largest + 1, "helix_angle": helix})
    result = hb.check_shaving(shaving)
    machine = Machine(shaving, result)
    assert machine.cutter.tip - 2 / np.cos(np.radians(helix)) < machine.ring.tip < machine.cutter.tip
    assert (result.margin_mm > 0, codes(result)[0]) == (True, "cutter_over_bore")
    assert (result.largest_cutter_teeth, result.uncrowned_width_mm) == (largest, None)


@pytest.mark.parametrize(
    ("ring", "cutter", "is_narrow"),
    [
        ({"teeth": 60, "helix_angle": 30}, {"teeth": 30, "helix_angle": 20}, False),
        ({"teeth": 60, "helix_angle": 30}, {"teeth": 61, "helix_angle": 20}, True),
        ({"teeth": 70, "helix_angle": 15, "hand": "left"}, {"teeth": 50, "helix_angle": 27, "hand": "left"}, True),
        ({"teeth": 49}, {"teeth": 40, "helix_angle": 5}, False),
    ],
)
def test_the_width_up_to_which_the_ends_clear(ring, cutter, is_narrow):
    shaving = job(ring, cutter)
    result = hb.check_shaving(shaving)
    machine, width = Machine(shaving, result), result.uncrowned_width_mm
    assert machine.deepest_at_ends(width) < 0.0201
    assert machine.deepest_at_ends(1.1 * width) > 0.02
    at_depth = [finding.code for finding in result.findings if finding.code != "cutter_not_fed_radially"]
    assert at_depth == ["cutter_ends_dig_in"] * is_narrow
    if is_narrow:
        depth = float(re.search(r"dig ([\d.]+) mm", result.warnings[0])[1])
        assert depth == pytest.approx(machine.deepest_at_ends(20), rel=0.1)
    if cutter["teeth"] == result.largest_cutter_teeth:
        assert result.largest_cutter_width_mm == width


def test_on_parallel_axes_any_width_clears():
    assert (
        hb.check_shaving(job({"teeth": 60, "helix_angle": 20}, {"teeth": 41, "helix_angle": 20})).uncrowned_width_mm
        == 100
    )


@pytest.mark.parametrize(
    ("ring", "cutter", "words"),
    [
        (-30, 20, r"is 50.0°.* hand is the likely slip.* about 10°"),
        (30, -30, r"is 60.0°.* hand is the likely slip.* about 0°"),
        (5, 6, r"is 1.0°.* hand is the likely slip.* about 11°"),
        (0, 25, r"is 25.0°.* Check both helix angles"),
        (30, 29, r"is 1.0°.* Check both helix angles"),
        (-30, -20, None),
        (5, -5, None),
        (0, 3, None),
        (0, 20, None),
    ],
)
def test_an_unusual_shaft_angle_is_a_likely_slip(ring, cutter, words):
    def wheel(teeth, helix):
        return {"teeth": teeth, "helix_angle": abs(helix), "hand": "left" if helix < 0 else "right"}

    findings = hb.check_shaving(job(wheel(90, ring), wheel(25, cutter))).findings
    texts = [finding.text for finding in findings if finding.code == "unusual_shaft_angle"]
    assert [bool(re.search(words, text)) for text in texts] == [True] * bool(words)


def test_tip_diameters_stand_for_addenda():
    by_diameter = job({"teeth": 51, "tip_diameter": 197.6}, {"teeth": 41, "tip_diameter": 172.8})
    by_addendum = job({"teeth": 51, "addendum": 0.8}, {"teeth": 41, "addendum": 1.1})
    first, second = hb.check_shaving(by_diameter), hb.check_shaving(by_addendum)
    assert first.margin_mm == pytest.approx(second.margin_mm)
    assert first.largest_cutter_teeth == second.largest_cutter_teeth


@pytest.mark.parametrize(
    ("ring", "cutter", "code", "words"),
    [
        ({"teeth": 70}, CUTTER | {"addendum": 1.4}, "cutter_in_root", "0.600 mm into the ring's root"),
        ({"teeth": 40}, {"teeth": 15, "helix_angle": 5}, "ring_tip_past_base", "past the cutter's base circle"),
        ({"teeth": 70}, {"teeth": 30, "helix_angle": 40}, "cutter_in_flank", "into its flank"),
    ],
)
def test_a_collision_fails_although_the_tips_clear(ring, cutter, code, words):
    result = hb.check_shaving(job(ring, cutter))
    assert (result.margin_mm > 0, result.interferes, codes(result)) == (True, True, [code])
    assert words in result.warnings[0]


@pytest.mark.parametrize("ring", [40, 50, 80])
def test_the_smallest_cutter_is_that_of_involute_interference(ring):
    alpha = np.radians(20)
    at_tip = np.arccos(ring * np.cos(alpha) / (ring - 2))
    least = int(np.ceil(ring * (1 - np.tan(at_tip) / np.tan(alpha))))
    found = [codes(hb.check_shaving(job({"teeth": ring}, {"teeth": teeth}))) for teeth in (least - 1, least)]
    assert found == [["ring_tip_past_base"], []]


def test_no_cutter_is_offered_where_all_reach_the_root():
    assert hb.check_shaving(job({"teeth": 70}, CUTTER | {"addendum": 1.4})).largest_cutter_teeth is None


def test_the_largest_cutter_stays_out_of_the_flank_too():
    def depth(teeth):
        shaving = job({"teeth": 70}, {"teeth": teeth, "helix_angle": 30})
        result = hb.check_shaving(shaving)
        assert result.margin_mm > 0
        return Machine(shaving, result).deepest_at_ends(0, steps=1500, radii=300)

    largest = hb.check_shaving(job({"teeth": 70}, {"teeth": 30, "helix_angle": 30})).largest_cutter_teeth
    assert depth(largest) < 0.005 * 4 < depth(largest + 1)


@pytest.mark.parametrize(
    ("ring", "cutter", "words"),
    [
        ({"teeth": 46, "profile_shift": 1}, {"teeth": 41, "helix_angle": 12}, "no backlash-free mesh"),
        ({"teeth": 46}, CUTTER | {"profile_shift": 0.8}, "no backlash-free mesh"),
        ({"teeth": 41}, {"teeth": 41}, "cutter.teeth is 41"),
        ({"teeth": 44}, {"teeth": 41, "helix_angle": 30}, "no smaller than the ring's"),
        ({"teeth": 30}, {"teeth": 20}, "ring.tip_diameter .* at least 112.772"),
        ({"teeth": 70}, CUTTER | {"addendum": 2.2}, "cutter.tip_diameter .* pointed"),
        ({"teeth": 70, "tip_diameter": 136}, CUTTER, "ring.tip_diameter is 136 mm"),
    ],
)
def test_impossible_jobs_are_refused(ring, cutter, words):
    with pytest.raises(hb.InputError, match=words):
        hb.check_shaving(job(ring, cutter))


def test_a_flank_that_dips_in_fails_although_the_tip_corners_clear():
    ring = {"teeth": 43, "helix_angle": 20, "profile_shift": 0.24}
    shaving = job(ring, {"teeth": 29, "helix_angle": 29.6, "profile_shift": -0.14})
    result = hb.check_shaving(shaving)
    machine = Machine(shaving, result)
    assert machine.deepest_in_steel() < 0.01 < 0.06 < machine.deepest_at_ends(0)
    assert codes(result) == ["cutter_in_flank"]
