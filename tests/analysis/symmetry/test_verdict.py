from dataclasses import replace

import numpy as np
import pytest

import hbgear_cad as hb
from tests.support.designs import reference
from tests.support.point_files import DESIGN, NOMINAL, table, write
from tests.support.probing import grid, helicoid, turned

UP = np.array([0, 0, 1])


def outcome(design, readings, tolerance=0.03):
    result = hb.evaluate_symmetry(design, readings, tolerance=tolerance)
    return result.verdict, {each.code for each in result.findings}


@pytest.mark.parametrize("stagger", [0, 0.3])
@pytest.mark.parametrize("step", [1e-7, 1e-4, 1e-3, 0.00254, 0.01])
def test_the_plan_is_no_measurement(stagger, step):
    design = reference(stagger=stagger, lead=hb.Lead(crowning_um=8))
    points = turned(hb.plan_probing(design).points, 17)
    verdict, codes = outcome(design, np.round(points / step) * step)
    assert (verdict, codes >= {"points_are_nominal", "symmetry_not_passed"}) == ("withheld", True)


@pytest.mark.parametrize(("noise", "step"), [(0.0002, 1e-4), (0.0007, 1e-3), (0.002, 0.00254)])
def test_a_very_good_gear_is_one(noise, step):
    for seed in range(5):
        points = np.random.default_rng(seed).normal(NOMINAL, noise)
        assert outcome(DESIGN, np.round(points / step) * step)[0] == "pass"


def test_a_form_that_was_not_filled_in_is_no_measurement():
    assert (
        outcome(DESIGN, [hb.AngleDifference(angle_difference=0, tooth=tooth) for tooth in (1, 9, 18)])[0] == "withheld"
    )


@pytest.mark.parametrize(("strays", "verdict"), [(12, "pass"), (13, "withheld")])
@pytest.mark.parametrize("stray", [[15, 0, 20], [25, 0, 30]])
def test_no_verdict_when_over_a_fifth_is_left_out(strays, verdict, stray):
    assert outcome(DESIGN, np.vstack([NOMINAL + 0.002 * UP, [stray] * strays]))[0] == verdict


def test_a_row_left_out_cannot_hide_the_worst_angle():
    rows = [hb.AngleDifference(angle_difference=0.001, radius=39)] * 9
    assert outcome(DESIGN, [*rows, hb.AngleDifference(angle_difference=0.0005, radius=390)])[0] == "pass"
    assert outcome(DESIGN, [*rows, hb.AngleDifference(angle_difference=0.09, radius=390)])[0] == "undecided"


def test_repeated_runs_pass_only_if_each_does():
    assert outcome(DESIGN, np.vstack([NOMINAL + 0.003 * UP, NOMINAL + 0.004 * UP]))[0] == "pass"
    assert outcome(DESIGN, np.vstack([NOMINAL + 0.017 * UP, NOMINAL - 0.004 * UP]))[0] == "withheld"
    with pytest.raises(hb.InputError, match=r"mixes measured points with nominal ones.*lines 49-96"):
        outcome(DESIGN, np.vstack([NOMINAL + 0.02 * UP, NOMINAL]))


def test_a_scan_is_not_taken_for_repeated_runs():
    lines = helicoid(DESIGN, *grid(radii=np.linspace(38.5, 40.5, 400), across=np.linspace(0.2, 0.8, 400)))
    assert outcome(DESIGN, np.random.default_rng(0).normal(lines, 0.004), tolerance=0.008)[0] == "pass"


def test_polar_points_with_no_headings_are_recognised():
    polar = np.column_stack([np.hypot(*NOMINAL.T[:2]), np.degrees(np.arctan2(*NOMINAL.T[1::-1])), NOMINAL[:, 2]])
    with pytest.raises(hb.InputError, match="if they were polar"):
        outcome(DESIGN, polar)


@pytest.mark.parametrize(("shift", "status"), [(0.002, 0), (0.02, 1), (0, 1)])
def test_the_command_exits_on_its_own_verdict_and_shows_the_designs_failures(hbgear, tmp_path, shift, status):
    narrow = hb.save(replace(DESIGN, hob=hb.Hob(diameter=125)), tmp_path / "gear.toml")
    points = write(tmp_path / "points.csv", table(("XYZ", NOMINAL + shift * UP)))
    result = hbgear("symmetry", narrow, points, "--tolerance", 0.03, "--json")
    failed = {each["code"] for each in result.data["findings"] if each["severity"] == "fail"}
    assert (result.exit_code, failed) == (status, {"groove_too_narrow", *["symmetry_not_passed"] * status})


def test_an_inch_design_speaks_inches(hbgear, tmp_path):
    design = hb.save(replace(DESIGN, units="inch"), tmp_path / "gear.toml")
    points = write(tmp_path / "points.csv", table(("XYZ", (NOMINAL + 0.0127 * UP) / 25.4)), places=7)
    assert "--units inch" in hbgear("symmetry", design, points).stderr
    result = hbgear("symmetry", design, points, "--units", "inch", "-o", "plot.svg")
    assert "symmetry error is 0.00100 ± 0.00000 in." in result.stdout
    assert "0.00100 in" in (tmp_path / "plot.svg").read_text(encoding="utf-8")
    for name in ("plan.csv", "plan.xyz"):
        planned = hbgear("symmetry", design, "--plan", name)
        assert "mm" not in (planned.output + result.output).replace("symmetry", "").replace("Symmetry", "")
        measured = hb.load_measurements(name)
        assert measured.source.units["x"] == "inch"
        assert measured.points == pytest.approx(hb.plan_probing(DESIGN).points, abs=1e-5)
