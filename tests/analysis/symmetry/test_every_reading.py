"""A verdict must hold for each way in which the points can be read."""

import numpy as np
import pytest

import hbgear_cad as hb
from tests.analysis.symmetry.test_unconfirmed import HELIX, SIN_BASE, design, measure
from tests.support.designs import reference
from tests.support.probing import grid, helicoid

DESIGN, BASE_RADIUS = reference(), 36.193274
LEAD = np.tan(np.radians(30)) / 39.259818
"""Radians for each mm."""
TURNED_OVER = np.array([1, -1, -1])
BEYOND = {
    "at the wall": {"across": (-0.01,) * 3},
    "in the groove": {"across": (-0.1, -0.15, -0.2)},
    "past the face": {"across": (1.02, 1.05, 1.1)},
    "above the tip": {"radii": (41.3, 41.4, 41.5)},
}


def probed(shift, *, made=DESIGN, turn=0.0, **places):
    points = helicoid(made, *grid(**places), turn=turn) + np.array([0, 0, shift])
    return np.random.default_rng(1).normal(points, 3e-4)


def said(result):
    return {each.code: each.text for each in result.findings}


def scanned(path, single, scan):
    lines = [f"FA(P{n})=FEAT/POINT,CART,{x:.4f},{y:.4f},{z:.4f}" for n, (x, y, z) in enumerate(single)]
    lines += [f"FA(S)[{n + 1}]=FEAT/GCURVE,CART,PTDATA,{x:.4f},{y:.4f},{z:.4f}" for n, (x, y, z) in enumerate(scan)]
    path.write_text("\n".join(["UNITS/MM,ANGDEC", *lines, "ENDFIL"]))
    return hb.load_measurements(path)


@pytest.mark.parametrize("where", BEYOND)
@pytest.mark.parametrize("as_scan", [False, True])
@pytest.mark.parametrize(("offset", "verdict"), [(0.002, "pass"), (0.04, "withheld")])
def test_a_tooth_that_was_probed_beyond_the_designs_flanks(tmp_path, where, as_scan, offset, verdict):
    good, places = probed(0.002, teeth=(0, 5, 10, 15, 25, 30)), {"teeth": (20,), **BEYOND[where]}
    tooth = probed(0, turn=-grid(**places)[2] * offset * LEAD, **places)
    if as_scan:
        points = scanned(tmp_path / "out.dmo", good, tooth)
    else:
        np.savetxt(tmp_path / "a.csv", np.vstack([good, tooth]), "%.4f", ",", header="X,Y,Z", comments="")
        points = hb.load_measurements(tmp_path / "a.csv", harmless="74-85")
    result = hb.evaluate_symmetry(DESIGN, points, tolerance=0.03)
    assert result.verdict == verdict
    if verdict == "withheld":
        (text,) = (each for each in result.warnings if "continued surface" in each)
        assert float(text.split("error is ")[1].split()[0]) == pytest.approx(2 * offset, abs=0.002)


def test_such_a_tooth_needs_both_helices():
    tooth = probed(0, teeth=(20,), across=(-0.0005,) * 3)
    result = hb.evaluate_symmetry(DESIGN, np.vstack([probed(0.002), tooth[tooth[:, 2] > 0]]), tolerance=0.1)
    assert (result.verdict, "on one helix only" in " ".join(result.warnings)) == ("withheld", True)


def test_a_scan_on_one_helix_may_be_declared_harmless(tmp_path):
    tooth, path = probed(0, teeth=(20,), sides=(1,), across=(1.02, 1.05, 1.1)), tmp_path / "out.dmo"
    result = hb.evaluate_symmetry(DESIGN, scanned(path, probed(0.002), tooth[:3]), tolerance=0.03)
    assert (result.verdict, "--harmless 50-52" in " ".join(result.warnings)) == ("withheld", True)
    assert hb.evaluate_symmetry(DESIGN, hb.load_measurements(path, harmless="50-52"), tolerance=0.03).verdict == "pass"


@pytest.mark.parametrize("count", [100, 3000])
def test_scans_of_the_tips_and_a_face_are_no_flanks(tmp_path, count):
    around = np.exp(2j * np.pi * np.arange(count) / count)
    circles = ((41.2598, 25.0), (39.3, DESIGN.groove.width / 2 + 24))
    scan = [[each.real, each.imag, height] for radius, height in circles for each in radius * around]
    points = scanned(tmp_path / "out.dmo", probed(0.002), scan)
    assert hb.evaluate_symmetry(DESIGN, points, tolerance=0.03).verdict == "pass"


@pytest.mark.parametrize("kind", ["taper", "one flank"])
@pytest.mark.parametrize("as_angles", [False, True])
def test_helix_angles_are_compared_on_each_side_and_flank(kind, as_angles):
    places = {"radii": (39.4,) * 3}
    tooth, side, helix, _, across = grid(**places)
    share = side if kind == "taper" else (tooth == 8) & (side > 0)
    turn = share * (helix > 0) * 0.04 * (across - 0.5) / BASE_RADIUS
    readings, heights = probed(0, turn=turn, **places), DESIGN.groove.width / 2 + 24 * across
    if as_angles:
        readings = [
            hb.AngleDifference(
                tooth=int(tooth[row]) + 1,
                flank="left" if side[row] > 0 else "right",
                height=float(heights[row]),
                angle_difference=float(np.degrees(turn[row])),
            )
            for row in np.flatnonzero(helix > 0)
        ]
    text = said(hb.evaluate_symmetry(DESIGN, readings, tolerance=0.04))["helix_angles_differ"]
    expected = heights.mean() * 0.04 / 24 / BASE_RADIUS / LEAD
    assert float(text.split("error of ")[1].split()[0]) == pytest.approx(expected, abs=0.01)


def test_noise_alone_gives_no_flank_a_helix_angle():
    result = hb.evaluate_symmetry(DESIGN, probed(0.002, teeth=range(34)), tolerance=0.012)
    assert (result.verdict, "helix_angles_differ" in said(result)) == ("pass", False)


@pytest.mark.parametrize("hand", ["right", "left"])
def test_a_gear_that_lay_upside_down_does_not_pass_with_its_hand_changed(hand):
    lead, (_, side, helix, _, across) = hb.Lead(upper=hb.LeadOverride(slope_um=20)), grid()
    drawn, changed = (reference(hand=each, lead=lead) for each in (hand, {"right": "left", "left": "right"}[hand]))
    corrected = -side * (helix > 0) * 0.02 * across / BASE_RADIUS
    bad = probed(0, made=drawn, turn=corrected + side * helix * 0.01 / BASE_RADIUS)
    with pytest.raises(hb.InputError, match=r"upside down, keep the design.*signs of Y and Z"):
        hb.evaluate_symmetry(drawn, bad * TURNED_OVER)
    result = hb.evaluate_symmetry(changed, bad * TURNED_OVER, tolerance=0.03)
    assert (result.symmetry_error_mm < 0.01, result.verdict) == (True, "withheld")
    assert "helices exchanged" in " ".join(result.warnings)
    assert hb.evaluate_symmetry(drawn, bad, tolerance=0.03).verdict == "fail"
    assert hb.evaluate_symmetry(drawn, probed(0.002, made=drawn, turn=corrected), tolerance=0.03).verdict == "pass"


def test_a_good_gear_does_not_fail_on_a_guess_at_its_flanks(tmp_path):
    corrected, verdicts = design(lead=hb.Lead(upper=hb.LeadOverride(slope_um=30))), set()
    for turned in (0, 0.5):  # In pitches. The guess follows the rotation.
        places = grid(teeth=np.array([0, 8, 17, 26]) + turned, sides=(1,), **HELIX)
        lost = 0.03 * places[4] * np.sqrt(1 - SIN_BASE**2) * (places[2] > 0)
        for offset in (0.002, 0.1):
            points = measure(design(), places, offset, tmp_path / "a.csv", normals=False, extra=-lost)
            result = hb.evaluate_symmetry(corrected, points, tolerance=0.03)
            verdicts.add((offset, result.verdict))
    assert verdicts == {(0.002, "withheld"), (0.002, "undecided"), (0.1, "fail")}


@pytest.mark.parametrize(
    ("radius", "height", "verdict"),
    [(10, 30, "pass"), (20, DESIGN.groove.width / 2 + 24, "pass"), (20, 30, "withheld"), (0, 0, "withheld")],
)
def test_only_points_that_touch_the_bore_or_a_face_may_be_many(radius, height, verdict):
    around = radius * np.exp(1j * np.arange(100))
    points = np.vstack([probed(0.002), np.column_stack([around.real, around.imag, np.full(100, height)])])
    result = hb.evaluate_symmetry(reference(bore=20), points, tolerance=0.03)
    assert (result.verdict, "much_left_out" in said(result)) == (verdict, verdict == "withheld")
