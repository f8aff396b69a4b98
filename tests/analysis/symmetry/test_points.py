import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hbgear_cad as hb
from tests.support.designs import reference
from tests.support.probing import grid, helicoid, turned

DESIGN = reference()
RADIUS, BASE_RADIUS = 39.259818, 36.193274
PERFECT = helicoid(DESIGN, *grid())


def offsets(result):
    return [each.offset_mm for each in result.offsets]


@settings(max_examples=60)
@given(
    st.integers(17, 150),
    st.floats(5, 45),
    st.sampled_from(["right", "left"]),
    st.booleans(),
    st.floats(-0.5, 0.5),
    st.floats(-1.5, 1.5),
    st.floats(0, 360),
    st.sampled_from([0, 0.5]),
    st.sampled_from([(1, -1), (1,), (-1,)]),
)
def test_a_shift_is_found_at_any_rotation(teeth, helix, hand, internal, stagger, shift, rotation, ball, sides):
    body = {"internal": True, "rim_diameter": 1000, "teeth": teeth + 30} if internal else {"teeth": teeth}
    design = reference(**body, helix_angle=helix, hand=hand, stagger=stagger, bore=0)
    rng = np.random.default_rng(teeth)
    tooth, side, helix_sign, *_ = grid((0, 5, 11), sides, radii=range(6), across=range(6))
    middle = design.gear.teeth / math.cos(math.radians(helix))
    radius = middle + rng.uniform(-0.5, 1.4, len(tooth))
    thinner = -0.05 * side / middle
    points = helicoid(
        design, tooth, side, helix_sign, radius, rng.uniform(0.2, 0.8, len(tooth)), ball=ball, turn=thinner
    )
    points = rng.permutation(turned(points, rotation) + np.array([0, 0, shift]))

    result = hb.evaluate_symmetry(design, points, probe_radius=ball)
    assert offsets(result) == pytest.approx([shift] * 3 * len(sides), abs=1e-7)
    assert {each.flank for each in result.offsets} == {"left" if (s > 0) != internal else "right" for s in sides}
    assert result.unused == ()


def test_unequal_thickness_moves_the_two_apexes_apart():
    arguments = _, side, helix, *_ = grid()
    result = hb.evaluate_symmetry(DESIGN, helicoid(DESIGN, *arguments, turn=side * (helix > 0) * 0.01 / RADIUS))
    expected = 0.01 / (2 * math.tan(math.radians(30)))
    assert (result.left_offset_mm, result.right_offset_mm) == pytest.approx((-expected, expected))
    assert (result.apex_offset_mm, result.apex_runout_mm) == pytest.approx((0, 0), abs=1e-9)
    assert result.symmetry_error_mm == pytest.approx(2 * expected)


def test_runout_and_worst_place_with_pitch_errors():
    arguments = tooth, *_ = grid()
    apex = np.select([tooth == 8, tooth == 26], [0.004, -0.011], 0.001)
    points = helicoid(DESIGN, *arguments, turn=0.08 * np.sin(tooth) / RADIUS) + np.outer(apex, [0, 0, 1])
    result = hb.evaluate_symmetry(DESIGN, turned(points, 3))
    figures = (result.symmetry_error_mm, result.apex_runout_mm, result.apex_offset_mm)
    assert figures == pytest.approx((0.022, 0.015, -0.00125))
    assert result.worst.tooth == 27
    assert result.rotation_deg == pytest.approx(3, abs=0.05)


def test_published_cosine_error():
    """Helix angles of 30°5′ and 29°52′ and a ball of radius 0.5 are said to give about 0.001 mm."""
    angles = np.radians([30 + 5 / 60, 29 + 52 / 60])
    arguments = _, _, helix, _, across = grid()
    error = np.where(helix > 0, *np.tan(angles)) - math.tan(math.radians(30))
    points = helicoid(DESIGN, *arguments, turn=error * 24 * (across - 0.5) / RADIUS)
    result = hb.evaluate_symmetry(DESIGN, points, probe_radius=0.5, compensated=True)
    assert result.helix_angle_difference_deg == pytest.approx(13 / 60, rel=1e-3)
    assert result.cosine_error_mm == pytest.approx(0.5 * np.ptp(np.cos(angles)), rel=2e-3)
    assert hb.evaluate_symmetry(DESIGN, points).cosine_error_mm is None


def test_stray_points_are_listed_and_leave_the_figure():
    strays = np.vstack(
        [
            [[35.76, 0, 1], [30, 0, 29], [10, 0, 12], [41.2598, 0, 12]],
            helicoid(DESIGN, 0, 1, 1, 39, 0.4, turn=np.array([0.1, 1.2]) / BASE_RADIUS),
            helicoid(DESIGN, 3, 1, 1, 39, 0.4),
        ]
    )
    result = hb.evaluate_symmetry(DESIGN, np.vstack([PERFECT, strays]) + np.array([0, 0, 0.002]), tolerance=0.01)
    assert [each.lines.tolist() for each in result.unused] == [[49, 50], [51, 52], [53, 54], [55]]
    assert (result.symmetry_error_mm, result.verdict) == (pytest.approx(0.004), "undecided")
    paired = np.vstack([PERFECT, strays[:-1]]) + np.array([0, 0, 0.002])
    assert hb.evaluate_symmetry(DESIGN, paired, tolerance=0.01).verdict == "withheld"
    assert hb.evaluate_symmetry(DESIGN, paired[:52], tolerance=0.01).verdict == "withheld"
    assert hb.evaluate_symmetry(DESIGN, paired[[*range(48), 50]], tolerance=0.01).verdict == "pass"
    assert "2 left out, too far from the flank's surface: lines 53-54." in result.warnings


@pytest.mark.parametrize(("error", "verdict"), [(0.3, "fail"), (0.8, "undecided")])
def test_a_bad_tooth_is_never_passed_as_a_stray(error, verdict):
    arguments = tooth, side, helix, *_ = grid()
    points = helicoid(DESIGN, *arguments, turn=((tooth == 8) & (side > 0) & (helix < 0)) * error / RADIUS)
    points = np.random.default_rng(0).normal(points, 3e-4)
    assert hb.evaluate_symmetry(DESIGN, points, tolerance=0.05).verdict == verdict


def test_a_rough_flank_needs_a_wider_limit():
    rough = helicoid(DESIGN, *grid(), turn=np.tile([0.1, 0, -0.1], 16) / RADIUS)
    with pytest.raises(hb.InputError, match="32 of 48 points lie further"):
        hb.evaluate_symmetry(DESIGN, rough)
    assert hb.evaluate_symmetry(DESIGN, rough, max_deviation=0.2).points_used == 48


@pytest.mark.parametrize("rotation", [0, 1, 4, 123])
def test_points_at_one_radius_give_the_error_and_a_warning(rotation):
    points = turned(helicoid(DESIGN, *grid(radii=[RADIUS], across=[0.5])), rotation) + np.array([0, 0, 0.02])
    result = hb.evaluate_symmetry(DESIGN, points)
    assert offsets(result) == pytest.approx([0.02] * 8)
    assert any("cannot be told apart" in warning for warning in result.warnings)
    assert result.expanded_uncertainty_mm is None


@pytest.mark.parametrize(
    ("points", "words"),
    [
        (helicoid(DESIGN, *grid(), ball=0.3), "as if the probe radius were 0.30 mm"),
        (helicoid(reference(stagger=0.25), *grid()), "0.25 of a pitch out of step"),
        (helicoid(DESIGN, *grid(sides=[1])), "Only one side"),
    ],
)
def test_likely_slips_are_warned_of(points, words):
    assert any(words in warning for warning in hb.evaluate_symmetry(DESIGN, points).warnings)


@pytest.mark.parametrize(
    ("points", "words"),
    [
        (PERFECT[[0, 3]], "too few points: of 2, 1 on the upper helix and 1 on the lower"),
        (PERFECT[PERFECT[:, 2] > 0], "too few points"),
        (PERFECT + np.array([0, 0, 29]), "0 in the middle of the groove"),
        (PERFECT / 25.4, "if they were in inches"),
        (PERFECT * [1, -1, -1], "the other hand"),
        (helicoid(reference(helix_angle=31), *grid(radii=(38.8, 39.8, 40.8))), "does not fit the design"),
        (np.vstack([PERFECT, [1, math.nan, 2]]), "line 49"),
        (np.empty((0, 3)), "has 0 rows"),
        ("points.csv", "load_measurements"),
    ],
)
def test_what_cannot_be_evaluated_gets_a_message(points, words):
    with pytest.raises(hb.InputError, match=words):
        hb.evaluate_symmetry(DESIGN, points)


def test_straight_teeth_have_no_apex():
    with pytest.raises(hb.InputError, match=r"gear.helix_angle is 0°: straight teeth have no apex"):
        hb.evaluate_symmetry(reference(helix_angle=0), PERFECT)
    with pytest.raises(hb.InputError, match="no apex"):
        hb.plan_probing(reference(helix_angle=0))


def test_the_mate_is_measured_in_its_own_frame():
    pair = hb.Design(gear=DESIGN.gear, groove=DESIGN.groove, mate=hb.Mate(teeth=31))
    points = helicoid(reference(teeth=31, hand="left"), *grid(radii=(35, 36, 37))) + np.array([0, 0, -0.01])
    assert hb.evaluate_symmetry(pair, points, part="mate").apex_offset_mm == pytest.approx(-0.01)
