"""Points at one height or at one radius, which fit another gear than the design's just as well."""

import numpy as np
import pytest

import hbgear_cad as hb
from tests.support.probing import grid, helicoid

TEETH = {"teeth": 34, "normal_module": 2, "helix_angle": 35, "helix_width": 24}
REFERENCE = 34 / np.cos(np.radians(35))
SIN_BASE = np.sin(np.radians(35)) * np.cos(np.radians(20))
PROFILE = {"radii": REFERENCE + np.array([-1, 0, 1]), "across": (0.5,) * 3}
HELIX = {"radii": [REFERENCE] * 3, "across": (0.3, 0.5, 0.7)}


def design(**keys):
    return hb.Design(gear=hb.Gear(**TEETH | keys), groove=hb.Groove(width=20))


def measure(made, places, offset, path, *, normals, extra=0.0):
    """As a machine does that comes in along the normal. `extra` is the material on each point, in mm."""
    planned = helicoid(made, *places)
    vectors = helicoid(made, *places, ball=1.0) - planned
    errors = offset * vectors[:, 2] + extra + np.random.default_rng(0).normal(0, 3e-4, len(planned))
    table = np.hstack([planned + errors[:, None] * vectors, vectors])
    width = 6 if normals else 3
    np.savetxt(path, table[:, :width], "%.5f", ",", header=",".join("XYZIJK"[:width]), comments="")
    return hb.load_measurements(path)


@pytest.mark.parametrize("normals", [False, True])
@pytest.mark.parametrize("stagger", [0, 0.5])
def test_the_wrong_hand_hides_part_of_the_error_and_gets_no_pass(normals, stagger, tmp_path):
    made, wrong = design(hand="left", stagger=stagger), design(stagger=stagger)
    points = measure(made, grid(**PROFILE), 0.03, tmp_path / "a.csv", normals=normals)
    result = hb.evaluate_symmetry(wrong, points, tolerance=0.05)
    assert result.symmetry_error_mm == pytest.approx(0.06 * (1 - 2 * SIN_BASE**2), abs=0.002)
    assert result.verdict == "withheld"
    assert hb.evaluate_symmetry(made, points, tolerance=0.05).verdict == "fail"
    assert hb.evaluate_symmetry(made, points, tolerance=0.07).verdict == "pass"


def test_normals_of_another_helix_angle_withhold_a_pass(tmp_path):
    made = design(helix_angle=30, normal_module=2 * np.cos(np.radians(30)) / np.cos(np.radians(35)))
    places = grid(radii=[REFERENCE] * 3, across=(0.5,) * 3, teeth=(0, 5, 8, 17))
    points = measure(made, [each[::3] for each in places], 0.005, tmp_path / "a.csv", normals=True)
    assert hb.evaluate_symmetry(made, points, tolerance=0.05).verdict == "pass"
    result = hb.evaluate_symmetry(design(), points, tolerance=0.05)
    assert result.verdict == "withheld"
    assert "another helix than the design's, by 5°" in " ".join(result.warnings)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("offset", [-0.02, 0.02])
def test_a_correction_is_not_taken_off_the_wrong_flank(side, offset, tmp_path):
    """The upper helix is crowned by 100 µm, and the lower one is plain."""
    corrected = design(lead=hb.Lead(upper=hb.LeadOverride(crowning_um=100)))
    places = grid(sides=(side,), **HELIX)
    lost = 0.1 * (2 * places[4] - 1) ** 2 * np.sqrt(1 - SIN_BASE**2) * (places[2] > 0)
    told, silent = (
        measure(design(), places, offset, tmp_path / "a.csv", normals=normals, extra=-lost) for normals in (True, False)
    )
    result = hb.evaluate_symmetry(corrected, told, tolerance=0.03)
    assert (result.symmetry_error_mm, result.verdict) == (pytest.approx(0.04, abs=0.002), "fail")
    assert hb.evaluate_symmetry(corrected, silent, tolerance=0.03).verdict != "pass"


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("radius", [-0.5, 0, 0.8])
def test_the_wrong_flank_hides_part_of_the_error_and_gets_no_pass(side, radius, tmp_path):
    places = grid(sides=(side,), radii=[REFERENCE + radius] * 3)
    told, silent = (measure(design(), places, 0.03, tmp_path / "a.csv", normals=normals) for normals in (True, False))
    assert hb.evaluate_symmetry(design(), told).symmetry_error_mm == pytest.approx(0.06, abs=0.002)
    assert hb.evaluate_symmetry(design(), silent, tolerance=0.055).verdict != "pass"
    assert hb.evaluate_symmetry(design(), silent, tolerance=0.065).verdict == "pass"
