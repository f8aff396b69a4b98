"""What is understood is weighed, whatever a flag says."""

import numpy as np
import pytest

import hbgear_cad as hb
from tests.formats.measurements.test_accounted_for import dmis
from tests.formats.measurements.test_unread import GOOD, POINTS, READINGS, evaluate
from tests.support.point_files import DESIGN, NOMINAL, NORMALS, measured, table, write

TEETH = (1, 10, 19, 28)


def angles(tmp_path, heading, values, *titles):
    return write(tmp_path / "a.csv", [*titles, ["tooth", heading], *zip(TEETH, values, strict=True)])


@pytest.mark.parametrize("heading", ["Apex offset", "Versatz", "Offset", "Deviation", "Difference"])
def test_a_chosen_column_may_hold_lengths(tmp_path, heading):
    path = angles(tmp_path, heading, [0.0181, 0.0172, 0.0193, 0.0164])  # The zone ends at 0.025°, or 0.015 mm.
    assert evaluate(path, columns="angle_difference=2", harmless="column2").verdict == "withheld"
    verdict = "pass" if heading in ("Deviation", "Difference") else "withheld"  # The others name a length.
    assert evaluate(path, columns="angle_difference=2:deg", harmless="column2").verdict == verdict


@pytest.mark.parametrize("heading", ["Apex offset", "Symmetry error", "half angle difference"])
def test_another_quantity_is_not_offered(tmp_path, heading):
    with pytest.raises(hb.InputError, match="another quantity") as caught:
        evaluate(angles(tmp_path, heading, READINGS))
    assert "--columns" not in str(caught.value)


def test_half_angles_and_unknown_words(tmp_path):
    path = angles(tmp_path, "half angle difference", [0.0141, 0.0132, 0.0143, 0.0134])
    assert evaluate(path, columns="angle_difference=2:deg", harmless="column2").verdict == "withheld"
    path = angles(tmp_path, "damped xi", READINGS)
    assert evaluate(path, columns="angle_difference=2:deg").verdict == "withheld"
    assert evaluate(path, columns="angle_difference=2:deg", harmless="column2").verdict == "pass"


@pytest.mark.parametrize("name", ["Wall", "Nutwand", "Q"])
@pytest.mark.parametrize("share", [1.0, 0.7])
@pytest.mark.parametrize(("middle", "verdict"), [(0.0, "pass"), (0.04, "withheld"), (0.7, "withheld")])
def test_walls_locate_the_middle(tmp_path, name, share, middle, verdict):
    radius, half = float(np.hypot(*NOMINAL[0, :2])), share * DESIGN.groove.width / 2
    walls = [[f"{name}{n}", radius * (-1) ** n, 0.0, middle + half * (-1) ** (n // 2)] for n in range(4)]
    assert evaluate(write(tmp_path / "p.csv", [*POINTS, *walls]), harmless="50-53").verdict == verdict


def test_a_stated_error_is_weighed_though_declared_harmless(tmp_path):
    assert evaluate(write(tmp_path / "p.csv", [["Z offset 0.04"], *POINTS]), harmless="1").verdict == "withheld"


@pytest.mark.parametrize(("value", "verdict"), [(0.002, "pass"), (0.04, "withheld")])
@pytest.mark.parametrize(
    "result",
    [
        "TA(GROOVE_MID_Z)=TOL/CORTOL,ZAXIS,{},INTOL",
        "TA(T7)=TOL/CORTOL,ZAXIS,-{},INTOL",
        "TA(APEX_SYM)=TOL/POS,2D,{},INTOL",
        "TA(APEX_TO_MID)=TOL/DISTB,INTOL,NOMINL,{},ZAXIS",
    ],
)
def test_a_dmis_tolerance_that_is_met(tmp_path, result, value, verdict):
    assert evaluate(dmis(tmp_path, result.format(value), "TA(BORE)=TOL/DIAM,0.09,INTOL")).verdict == verdict


@pytest.mark.parametrize(("value", "verdict"), [(0.002, "pass"), (0.04, "withheld")])
def test_a_pcdmis_dimension(tmp_path, value, verdict):
    point = "A{}=FEAT/POINT,CARTESIAN\nTHEO/<{:.4f},{:.4f},{:.4f}>\nACTL/<{:.4f},{:.4f},{:.4f}>"
    lines = [point.format(n, *NOMINAL[n], *GOOD[n]) for n in range(len(GOOD))]
    lines += ["DIM L1= LOCATION OF PLANE GROOVE_MID UNITS=MM", "AX NOMINAL +TOL -TOL MEAS DEV"]
    (tmp_path / "r.txt").write_text("\n".join([*lines, f"Z 0.000 0.100 0.100 {value} {value}"]))
    assert evaluate(tmp_path / "r.txt").verdict == verdict


def test_an_accountants_negative_is_refused(tmp_path):
    rows = table(("XYZ", NOMINAL), ("IJK", NORMALS), (["Dev"], measured(0.04)[1]))
    for row in rows[1:]:
        row[-1] = f"({-row[-1]:.4f})" if row[-1] < 0 else row[-1]
    with pytest.raises(hb.InputError, match="brackets may stand for one"):
        evaluate(write(tmp_path / "p.csv", rows), harmless="column8")


@pytest.mark.parametrize(
    ("titles", "tolerance", "verdict"),
    [
        (["Part: Gear"], 0.05, "withheld"),
        (["Part: Gear"], 0.1, "pass"),
        (["Part: Gear", "Teeth: 23"], 0.05, "pass"),
        (["Gear inspection report"], 0.05, "pass"),
    ],
)
def test_the_gear_may_be_the_larger_one(tmp_path, titles, tolerance, verdict):
    """0.0145° is 0.026 mm on the pinion, and 0.079 mm on its mate."""
    pair = tmp_path / "pair.toml"
    pair.write_text("[gear]\nteeth=23\nnormal_module=4\nhelix_angle=27\nhelix_width=50\n[mate]\nteeth=71")
    rows = [*([each] for each in titles), ["tooth", "xi [deg]"], [1, 0.01447], [2, 0.01426], [3, 0.01391]]
    readings = hb.load_measurements(write(tmp_path / "a.csv", rows))
    assert hb.evaluate_symmetry(hb.load(pair), readings, tolerance=tolerance, part="gear").verdict == verdict


def test_the_other_sides_larger_figure_is_given(tmp_path):
    rows = [["tooth", "xi [deg]", "tooth", "xi [deg]"], *([n, 0.008 + n / 1e5, n, 0.013 + n / 1e5] for n in TEETH)]
    path = write(tmp_path / "a.csv", rows)
    left, right = (evaluate(path, columns=f"tooth=1,angle_difference={column}") for column in (2, 4))
    assert f"larger symmetry error: {right.symmetry_error_mm:.4f}" in " ".join(left.warnings)
    assert "larger symmetry error" not in " ".join(right.warnings)


@pytest.mark.parametrize(("is_shared", "verdict"), [(True, "pass"), (False, "withheld")])
def test_slopes_that_cancel_are_no_scatter(is_shared, verdict):
    x, y, z = GOOD.T
    along = (np.abs(z) - np.abs(z).mean()) / np.ptp(np.abs(z))
    turned = (x + 1j * y) * np.exp(0.02j * along * (1 if is_shared else np.sign(z)) / np.hypot(x, y))
    budget = hb.UncertaintyBudget(components=[hb.UncertaintyComponent(name="Machine", value_um=1.0)])
    result = hb.evaluate_symmetry(DESIGN, np.column_stack([turned.real, turned.imag, z]), tolerance=0.03, budget=budget)
    assert result.verdict == verdict


def test_milligon(tmp_path):
    readings = hb.load_measurements(angles(tmp_path, "xi [mgon]", [10.0, 5.5, 2.5, 4.5]))
    assert readings.angle_differences[0].angle_difference == pytest.approx(0.009)
