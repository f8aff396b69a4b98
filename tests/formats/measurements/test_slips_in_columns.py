"""A unit that is written once, and columns that were linked to the wrong ones."""

from dataclasses import replace

import numpy as np
import pytest

import hbgear_cad as hb
from tests.formats.measurements.test_unread import ANGLES, GOOD, evaluate, workbook
from tests.support.point_files import DESIGN, NOMINAL, NORMALS, measured, table, write


@pytest.mark.parametrize(("heading", "verdict"), [("xi", "withheld"), ("xi [deg]", "pass")])
def test_a_unit_on_one_sheet_may_hold_for_another(tmp_path, heading, verdict):
    left = [["tooth", "xi [rad]"], [1, 0.00011], [10, -0.00007], [19, 0.00013]]
    right = [["tooth", heading], [1, 0.00071], [10, 0.00067], [19, 0.00073]]  # The zone ends at 0.00044 rad.
    assert evaluate(workbook(tmp_path, {"Left": left, "Right": right}), sheet="Left").verdict == verdict


@pytest.mark.parametrize("copied", [[2], [0, 1]])
@pytest.mark.parametrize(("shift", "verdict"), [(0.021, "withheld"), (0.003, "pass")])
def test_a_coordinate_that_lacks_its_deviation(tmp_path, copied, shift, verdict):
    design = replace(DESIGN, gear=replace(DESIGN.gear, helix_angle=45))
    plan = hb.plan_probing(design, probe_radius=0.5)
    moves = np.random.default_rng(0).normal(shift * plan.normals[:, 2], 0.0004)[:, None] * plan.normals
    points = plan.points + moves
    points[:, copied] = plan.points[:, copied]
    path = write(tmp_path / "p.csv", table(("XYZ", points), (["dX", "dY", "dZ"], moves)))
    assert hb.evaluate_symmetry(design, hb.load_measurements(path), tolerance=0.03).verdict == verdict


@pytest.mark.parametrize(("copied", "verdict"), [([0, 1], "withheld"), ([1], "withheld"), ([2], "pass")])
def test_a_machine_holds_the_height_but_not_the_angle(tmp_path, copied, verdict):
    points = GOOD.copy()
    points[:, copied] = NOMINAL[:, copied]
    path = write(
        tmp_path / "p.csv", table((["X nom", "Y nom", "Z nom"], NOMINAL), (["X act", "Y act", "Z act"], points))
    )
    assert evaluate(path).verdict == verdict
    assert evaluate(path, harmless="column5,column6").verdict == "pass"


@pytest.mark.parametrize(("error", "verdict"), [("0.00197", "withheld"), ("0.00197 deg", "pass"), ("0.00004", "pass")])
def test_a_bare_error_beside_angles_may_be_in_inches(tmp_path, error, verdict):
    rows = [[*ANGLES[0], "radius [in]"], *([*row, round(np.hypot(*NOMINAL[1, :2]) / 25.4, 3)] for row in ANGLES[1:])]
    assert evaluate(write(tmp_path / "a.csv", [[f"Probe error {error}"], *rows])).verdict == verdict


@pytest.mark.parametrize(("result", "verdict"), [("0.004,", "pass"), ("0.04,", "withheld"), ("", "withheld")])
def test_a_symmetry_that_dmis_calls_met(tmp_path, result, verdict):
    read = [f"FA(P{number})=FEAT/POINT,CART,{x:.4f},{y:.4f},{z:.4f}" for number, (x, y, z) in enumerate(GOOD)]
    (tmp_path / "out.dmo").write_text("\n".join([*read, f"TA(S1)=TOL/SYM,{result}INTOL"]))
    assert evaluate(tmp_path / "out.dmo").verdict == verdict


@pytest.mark.parametrize(
    ("name", "titles"), [("Z21", []), ("Plan", []), ("Right", [["Soll: 0"]]), ("Right", [["Diameter: 900"]])]
)
@pytest.mark.parametrize(("reading", "verdict"), [(0.006, "pass"), (0.04, "withheld")])
def test_no_title_exempts_a_failing_sheet(tmp_path, name, titles, reading, verdict):
    other = [*titles, ["tooth", "xi"], [1, reading], [10, 0.9 * reading], [19, 0.8 * reading]]
    assert evaluate(workbook(tmp_path, {"Left": ANGLES, name: other}), sheet="Left").verdict == verdict


@pytest.mark.parametrize("feature", ["PLANE MID", "POINT APEX"])
@pytest.mark.parametrize(("height", "verdict"), [(0.002, "pass"), (0.041, "withheld")])
def test_a_location_whose_nominal_was_learned_from_a_part(tmp_path, feature, height, verdict):
    lines = [f"P{n}=FEAT/POINT\nTHEO/<0,0,0>\nACTL/<{x:.4f},{y:.4f},{z:.4f}>" for n, (x, y, z) in enumerate(GOOD)]
    lines += [
        f"DIM LOC1= LOCATION OF {feature} UNITS=MM",
        "AX NOMINAL MEAS DEV",
        f"Z {height - 0.001:.3f} {height} 0.001",
    ]
    (tmp_path / "run.txt").write_text("\n".join(lines))
    assert evaluate(tmp_path / "run.txt").verdict == verdict


@pytest.mark.parametrize(("value", "verdict"), [(0.012, "withheld"), (0.05, "pass")])
def test_one_value_of_a_budget_in_millimetres(value, verdict):
    sources = [hb.UncertaintyComponent(name=name, value_um=each) for name, each in (("Probe", 1), ("Datum", value))]
    budget = hb.UncertaintyBudget(components=sources)
    assert hb.evaluate_symmetry(DESIGN, GOOD, tolerance=0.03, budget=budget).verdict == verdict


OWN = [(tooth, way, way * each) for tooth, each in ((1, 0.021), (10, 0.019), (19, 0.022)) for way in (1, -1)]
"""Each helix's own deviation. The zone ends at a difference of 0.025°."""


@pytest.mark.parametrize(
    ("heading", "labels"),
    [("helix", (1, 2)), ("pos", ("upper", "lower")), ("pos", ("LH", "RH")), ("name", ("P-U", "P-L")), ("Z", (20, -20))],
)
def test_rows_of_one_helix_are_no_differences(tmp_path, heading, labels):
    rows = [["tooth", heading, "angle deviation"], *([tooth, labels[way < 0], each] for tooth, way, each in OWN)]
    result = evaluate(write(tmp_path / "a.csv", rows))
    assert result.verdict == "withheld"
    assert any("is of one helix" in text for text in result.warnings)


def test_blocks_sheets_and_columns_of_one_helix(tmp_path):
    upper, lower = ([["tooth", "dphi"], *([tooth, each] for tooth, _, each in OWN[start::2])] for start in (0, 1))
    assert evaluate(write(tmp_path / "a.csv", [["Upper helix"], *upper, ["Lower helix"], *lower])).verdict == "withheld"
    assert evaluate(workbook(tmp_path, {"LH helix": upper, "RH helix": lower}), sheet=2).verdict == "withheld"
    for names, verdict in ((("LH", "RH"), "withheld"), (("left", "right"), "pass")):
        rows = [
            ["tooth", *(f"xi {name}" for name in names)],
            *([tooth, each, -0.6 * each] for tooth, _, each in OWN[::2]),
        ]
        assert evaluate(write(tmp_path / "a.csv", rows), columns="left=2,right=3").verdict == verdict


@pytest.mark.parametrize("cell", ["0.004 0.05", "0.004:0.05", "0.004\n0.05"])
def test_two_readings_in_one_cell(tmp_path, cell):
    with pytest.raises(hb.InputError, match="Give one number"):
        evaluate(workbook(tmp_path, {"Angles": [*ANGLES, [30, cell]]}))


@pytest.mark.parametrize("has_nominal", [True, False])
@pytest.mark.parametrize(("shift", "verdict"), [(0.017, "withheld"), (0.004, "pass")])
def test_points_that_were_skipped_do_not_dilute_the_others(tmp_path, has_nominal, shift, verdict):
    points = measured(shift)[0]
    points[0::3], points[2::3] = NOMINAL[0::3], NOMINAL[2::3]
    blocks = [(["X nom", "Y nom", "Z nom"], NOMINAL)] * has_nominal + [(["X act", "Y act", "Z act"], points)]
    assert evaluate(write(tmp_path / "p.csv", table(*blocks))).verdict == verdict


def test_a_helix_of_one_flank_that_was_copied():
    points = GOOD.copy()
    assert pytest.approx(NOMINAL[3:6] * (1, 1, -1)) == NOMINAL[:3]
    points[3:6] = points[:3] * (1, 1, -1)
    assert hb.evaluate_symmetry(DESIGN, points, tolerance=0.03).verdict == "withheld"


@pytest.mark.parametrize(("lower", "verdict"), [(0.97, "withheld"), (1, "pass"), (2, "pass")])
def test_balls_of_two_sizes_are_no_names(tmp_path, lower, verdict):
    rows = table(("XYZ", GOOD), (["Probe"], np.where(GOOD[:, 2] > 0, 1, lower)))
    assert evaluate(write(tmp_path / "p.csv", rows)).verdict == verdict


@pytest.mark.parametrize(("shift", "verdict"), [(0.019, "withheld"), (0.004, "pass")])
@pytest.mark.parametrize("is_vector", [True, False])
def test_deviations_whose_direction_has_a_wrong_sign(tmp_path, is_vector, shift, verdict):
    sizes, normals = measured(shift)[1][:, None], NORMALS * (1, 1, -1)
    blocks = [(["dX", "dY", "dZ"], sizes * normals)] if is_vector else [("IJK", normals), (["Dev"], sizes)]
    path = write(tmp_path / "p.csv", table((["X nom", "Y nom", "Z nom"], NOMINAL), *blocks))
    assert evaluate(path).verdict == verdict


@pytest.mark.parametrize(("unit", "verdict"), [("", "withheld"), (" [deg]", "pass")])
def test_polar_angles_that_may_be_minutes_and_seconds(tmp_path, unit, verdict):
    rows = [[1, 5.1352, 5.1204], [10, 100.2948, 100.2809], [19, 195.4656, 195.4511]]  # The zone ends at 1'30".
    path = write(tmp_path / "a.csv", [["tooth", f"phi upper{unit}", f"phi lower{unit}"], *rows])
    assert evaluate(path).verdict == verdict


def test_a_deviation_that_was_left_at_zero(tmp_path):
    rows = table((["X nom", "Y nom", "Z nom"], NOMINAL), (["dX", "dY", "dZ"], (GOOD - NOMINAL) * (1, 0, 1)))
    assert evaluate(write(tmp_path / "p.csv", rows)).verdict == "withheld"
    assert evaluate(tmp_path / "p.csv", harmless="column6").verdict == "pass"


@pytest.mark.parametrize(("right", "verdict"), [((0.0553, 0.0613), "withheld"), ((5.5, 6.1), "pass")])
def test_degrees_under_a_heading_of_seconds(tmp_path, right, verdict):
    rows = [["tooth", "xi left [arcsec]", "xi right [arcsec]"], [1, 48.5, right[0]], [10, 54.6, right[1]]]
    assert evaluate(write(tmp_path / "a.csv", rows)).verdict == verdict


@pytest.mark.parametrize("note", [["Angles in Rad"], ["Einheit", "Rad"], ["Dev unit: in"], ["Units", "IN"]])
def test_a_unit_that_is_also_a_word_on_another_sheet(tmp_path, note):
    nominal = ["X nom [mm]", "Y nom [mm]", "Z nom [mm]"]
    points = table((nominal, NOMINAL), ("IJK", NORMALS), (["Dev"], measured(0.04)[1] / 25.4))
    with pytest.raises(hb.InputError, match=r"speaks of (rad|inch)"):
        evaluate(workbook(tmp_path, {"Data": ANGLES if "Rad" in note[-1] else points, "Info": [note]}))


def test_a_bare_height_beside_a_radius_in_inches(tmp_path):
    rows = [[*ANGLES[0], "radius [in]", "height"], *([*row, 1.55, 1.0] for row in ANGLES[1:])]
    with pytest.raises(hb.InputError, match="unit in both headings"):
        evaluate(write(tmp_path / "a.csv", rows))
