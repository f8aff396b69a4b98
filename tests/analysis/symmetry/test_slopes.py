"""Slope errors, where the helices are probed at different places or have different angles."""

import math

import numpy as np
import pytest

import hbgear_cad as hb
from tests.support.designs import reference
from tests.support.probing import grid, helicoid

DESIGN = reference()
BASE_RADIUS = 36.193274
LEAD = math.tan(math.radians(30)) / 39.259818
"""Radians for each mm."""
RADII = (38.3, 39.4, 40.6)
BUDGET = hb.UncertaintyBudget(components=[hb.UncertaintyComponent(name="Machine and form", value_um=2)])


def judged(upper, lower, shift, *, helix_um=(0, 0), profile_um=0, design=DESIGN):
    """`upper` and `lower` are radii and places across. The profile's slope is over 10 mm of roll."""
    blocks = []
    for helix, places, slope in zip((1, -1), (upper, lower), helix_um, strict=True):
        both = grid(radii=places[0], across=places[1])
        tooth, side, _, radius, across = (each[both[2] == helix] for each in both)
        error = slope * (across - 0.5) + profile_um * np.sqrt(radius**2 - BASE_RADIUS**2) / 10
        error += np.random.default_rng(helix + 1).normal(0, 0.2, len(error))
        blocks.append(helicoid(design, tooth, side, helix, radius, across, turn=error / 1000 / BASE_RADIUS))
    result = hb.evaluate_symmetry(design, np.vstack(blocks) + np.array([0, 0, shift]), tolerance=0.03, budget=BUDGET)
    return result, {each.code: each.text for each in result.findings}


def section(across):
    return RADII, (across,) * 3


def trace(radius, *across):
    return (radius,) * len(across), across


@pytest.mark.parametrize(("shift", "verdict"), [(0.019, "withheld"), (0.012, "pass")])
def test_a_helix_slope_that_the_points_show_is_taken_out(shift, verdict):
    result, said = judged(trace(39.4, 0.6, 0.75, 0.9), trace(39.4, 0.1, 0.25, 0.4), shift, helix_um=(16, 16))
    assert result.apex_offset_mm == pytest.approx(shift - 0.008 / BASE_RADIUS / (2 * LEAD), abs=2e-4)
    assert (result.verdict, "places_not_mirrored" in said) == (verdict, True)
    if verdict == "withheld":
        assert float(said["reading_in_doubt"].split("could be ")[1].split()[0]) == pytest.approx(0.038, abs=0.002)


@pytest.mark.parametrize(("shift", "verdict"), [(0.017, "withheld"), (0.012, "pass")])
def test_so_is_a_profile_slope(shift, verdict):
    high, low = ((39.8, 40.3, 40.8), (0.5,) * 3), ((38.0, 38.5, 39.0), (0.5,) * 3)
    result, said = judged(high, low, shift, profile_um=16)
    assert (result.symmetry_error_mm < 0.025, result.verdict) == (True, verdict)
    assert ("one place" in said.get("reading_in_doubt", "")) == (verdict == "withheld")


def test_a_slope_that_they_cannot_show_is_allowed_for_by_class():
    assert judged(section(0.85), section(0.15), 0.025, helix_um=(20, 20))[0].verdict == "withheld"
    result, said = judged(section(0.85), section(0.15), 0.006)
    assert (result.verdict, "an assumed accuracy_class 8" in said["reading_in_doubt"]) == ("withheld", True)
    # Class 5 allows 6 µm, and 0.7 of that moves the apex by 3.9 µm.
    fine = reference(accuracy_class=5)
    verdicts = [judged(section(0.85), section(0.15), shift, design=fine)[0].verdict for shift in (0.0085, 0.0105)]
    assert verdicts == ["pass", "withheld"]


def test_a_diagonal_shows_only_part_of_the_slopes():
    result, said = judged((RADII, (0.6, 0.75, 0.9)), (RADII, (0.1, 0.25, 0.4)), 0.019, helix_um=(16, 16))
    assert (result.symmetry_error_mm < 0.025, result.verdict) == (True, "withheld")
    assert "one place" in said["reading_in_doubt"]


def test_nearly_mirrored_places_pass_whatever_the_slopes():
    result, said = judged((RADII, (0.2, 0.5, 0.8)), (RADII, (0.21, 0.51, 0.81)), 0.01, helix_um=(8, 8))
    assert (result.verdict, "places_not_mirrored" in said) == ("pass", False)


@pytest.mark.parametrize("hand", ["right", "left"])
def test_helices_of_unequal_angles_are_also_continued_at_their_own(hand):
    design, places, way = reference(hand=hand), trace(39.4, 0.2, 0.5, 0.8), 1 if hand == "right" else -1
    result, said = judged(places, places, 0.01, helix_um=(8 * way, -8 * way), design=design)
    at_the_middle = 0.01 + (design.groove.width / 2 + 12) * 0.016 / 24 / BASE_RADIUS / (2 * LEAD)
    assert (result.apex_offset_mm, result.verdict) == (pytest.approx(0.01, abs=2e-4), "pass")
    continued = float(said["helix_angles_differ"].split("error of ")[1].split()[0])
    assert continued == pytest.approx(2 * at_the_middle, abs=0.001)
    assert "helix_angles_differ" not in judged(places, places, 0.01, helix_um=(-8 * way, 8 * way), design=design)[1]
