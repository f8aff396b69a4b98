"""A choice that the file contradicts gets no pass, and a machine's usual export needs no flag."""

import numpy as np
import pytest

import hbgear_cad as hb
from tests.formats.measurements.test_other_readings import by_coordinate, outcome
from tests.formats.measurements.test_unread import DEVIATIONS, GOOD, POINTS, READINGS, beside, evaluate, workbook
from tests.support.point_files import DESIGN, NAMES, NOMINAL, NORMALS, OFF_DESIGN, measured, table

BAD, BAD_DEVIATIONS = measured(0.0175)  # Its symmetry error is 0.035, and the tolerance 0.03.
ALONG_NORMALS = "x=2,y=3,z=4,i=5,j=6,k=7,deviation=8"
DMIS = "".join(f"FA(P{n})=FEAT/POINT,CART,{x:.4f},{y:.4f},{z:.4f}\n" for n, (x, y, z) in enumerate(GOOD))
PCDMIS = "".join(
    f"P{n}=FEAT/POINT,CARTESIAN\nTHEO/<0,0,0>\nACTL/<{x:.4f},{y:.4f},{z:.4f}>\n" for n, (x, y, z) in enumerate(GOOD)
)


@pytest.mark.parametrize("height", ["Z nom", "Z nominal (model)", "Z"])
def test_a_nominal_height_beside_actual_x_and_y(tmp_path, height):
    rows = table((["X act", "Y act"], BAD[:, :2]), ([height], NOMINAL[:, 2]))
    rows = beside(rows, ["X", "Y"], *NOMINAL.T[:2].tolist()) if height == "Z" else rows
    assert outcome(tmp_path, rows)[0] == ("withheld" if "model" in height else "refused")
    verdict, text = outcome(tmp_path, rows, columns="x=2,y=3,z=4")
    assert (verdict, "held that height" in text) == ("withheld", True)


@pytest.mark.parametrize("name", ["Dev Z", "dZ", "Dev R", "dR", "Radial deviation", "ZDev", "Outtol", "T nominal"])
def test_a_part_of_the_deviation_is_not_the_whole(tmp_path, name):
    rows = table(("XYZ", NOMINAL), ("IJK", NORMALS), ([name], BAD_DEVIATIONS / 2))
    verdict, text = outcome(tmp_path, rows, columns=ALONG_NORMALS)
    assert (verdict, "deviation along the normal" in text) == ("withheld", True)


@pytest.mark.parametrize(
    ("headings", "verdict"),
    [
        ("X,Y,Z,I,J,K,Dev normal", "pass"),
        ("X,Y,Z,Vec X,Vec Y,Vec Z,T", "pass"),
        ("X,Y,Z,J,I,K,Dev", "withheld"),
        ("X act,Y act,Z act,I,J,K,Dev", "withheld"),
    ],
)
def test_the_places_and_normals_of_deviations(tmp_path, headings, verdict):
    rows = table((headings.split(","), np.column_stack([NOMINAL, NORMALS, DEVIATIONS])))
    assert outcome(tmp_path, rows, columns=ALONG_NORMALS)[0] == verdict


def test_deviations_along_other_axes(tmp_path):
    for names, verdict in (("dX dY dZ", "pass"), ("dY dX dZ", "withheld"), ("dX dY dN", "withheld")):
        rows = table(("XYZ", NOMINAL), (names.split(), GOOD - NOMINAL))
        assert outcome(tmp_path, rows, columns="x=2,y=3,z=4,dx=5,dy=6,dz=7")[0] == verdict


@pytest.mark.parametrize(
    ("name", "heading", "verdict"),
    [
        *(("angle_difference", each, "withheld") for each in ("xi nominal", "Tolerance", "dZ", "height")),
        ("left", "xi right", "withheld"),
        ("right", "R", "pass"),
        ("angle_difference", "xi right", "pass"),
    ],
)
def test_a_column_chosen_as_angles(tmp_path, name, heading, verdict):
    rows = [["tooth", heading], *([9 * index + 1, each] for index, each in enumerate(READINGS))]
    assert outcome(tmp_path, rows, columns=f"{name}=2")[0] == verdict


def test_nominal_values_chosen_as_the_actual_ones(tmp_path):
    verdict, text = outcome(tmp_path, by_coordinate(["Nominal"], OFF_DESIGN), columns="value=3")
    assert (verdict, "does not look like the measured one" in text) == ("withheld", True)


@pytest.mark.parametrize("teeth", [(0, 8, 17, 25), (0, 1, 2, 3), (0, 8.5, 17, 25.5)])
def test_polar_angles_in_radians_with_no_teeth(tmp_path, teeth):
    lower = 360 / DESIGN.gear.teeth * np.array(teeth) + [3.01237, 3.01171, 3.01409, 3.01353]

    def verdict(differences, scale, unit=""):
        rows = (np.column_stack([lower + differences, lower]) * scale).tolist()
        return outcome(tmp_path, [[f"phi upper{unit}", f"phi lower{unit}"], *rows])[0]

    good, bad = np.array(READINGS), np.array(READINGS) + 0.04  # The zone ends at 0.025°.
    assert (verdict(good, 1), verdict(bad, 1)) == ("pass", "fail")
    assert verdict(bad, np.pi / 180) == "withheld"
    assert (verdict(good, np.pi / 180, " [rad]"), verdict(bad, np.pi / 180, " [rad]")) == ("pass", "fail")
    assert verdict(np.array(READINGS) * 20, 1 / 50, " [deg]") == "pass"


@pytest.mark.parametrize(
    "text",
    [
        DMIS + "FA(AXIS)=FEAT/LINE,UNBND,CART,0,0,0,{tilt:.6f},0,1,0,1,0",
        DMIS + "FA(AXIS)=FEAT/LINE,BND,CART,0,0,-50,{shift:.4f},0,50,0,1,0",
        DMIS + "FA(EDGE)=FEAT/LINE,UNBND,CART,0,0,38.25,1,0,{tilt:.6f},0,1,0",
        DMIS + "FA(BORE)=FEAT/CYLNDR,INNER,CART,0,0.001,0,{tilt:.6f},0,1,20.0",
        DMIS + "FA(SEAT)=FEAT/CONE,INNER,CART,0,0,50,0,{tilt:.6f},-1,60",
        PCDMIS + "CYL1=FEAT/CYLINDER,CARTESIAN,IN\nACTL/<0,0,0>,<{tilt:.6f},0,1>,20,50",
        PCDMIS + "LIN1=FEAT/LINE,CARTESIAN,UNBOUNDED\nACTL/<0,0,0>,<{tilt:.6f},0,1>",
    ],
    ids=lambda text: text[-45:],
)
def test_any_tilted_direction_is_weighed(tmp_path, text):
    for tilt, verdict in ((2e-5, "pass"), (1e-3, "withheld")):
        (tmp_path / "out.txt").write_text(text.format(tilt=tilt, shift=100 * tilt))
        result = evaluate(tmp_path / "out.txt")
        assert result.verdict == verdict
    assert "tilt of 1 mm in a metre" in " ".join(result.warnings)


@pytest.mark.parametrize(
    "remark", ["extra 38.21 4.5 20.1", "again X=38,21 Y=4,5 Z=20", "(38.21, -4.5, 20.1)", "Q|38,21|4,5|20,1"]
)
def test_no_flag_is_offered_for_a_point_in_a_remark(tmp_path, remark):
    for rows in ([*POINTS, [remark]], [[remark], *POINTS], beside(POINTS, ["Note"], [remark, *[""] * 47])):
        verdict, text = outcome(tmp_path, rows)
        assert (verdict, "--harmless" in text) == ("withheld", False)
    assert "--harmless 50" in outcome(tmp_path, [*POINTS, ["recut on 03.04.2031 at 20.5 °C"]])[1]


def german(points, deviations):
    return [["Element", "X-Koord.", "Y-Koord.", "Z-Koord."], *(["Punkt", *each] for each in points.tolist())]


def by_property(points, deviations):
    return [["Element", "Property", "Nominal", "Actual"], *by_coordinate("NA", NOMINAL, points)[1:]]


def with_rows_t(points, deviations):
    rows = [["Dimension", "Feature", "Axis", "Nominal", "Meas", "Dev"]]
    for name, planned, actual, along in zip(NAMES, NOMINAL.tolist(), points.tolist(), deviations.tolist(), strict=True):
        rows += [["LOC", name, axis, a, b, b - a] for axis, a, b in zip("XYZ", planned, actual, strict=True)]
        rows.append(["LOC", name, "T", 0.0, along, along])
    return rows


def dimensions(points, deviations):
    rows = []
    for number, (planned, actual) in enumerate(zip(NOMINAL.tolist(), points.tolist(), strict=True)):
        rows += [[f"DIM LOC-A-{number}= LOCATION OF POINT A-{number} UNITS=MM"], ["AX", "NOMINAL", "MEAS"]]
        rows += map(list, zip("XYZ", planned, actual, strict=True))
    return rows


@pytest.mark.parametrize("layout", [german, by_property, with_rows_t, dimensions])
def test_usual_exports_need_no_flag(tmp_path, layout):
    assert outcome(tmp_path, layout(GOOD, DEVIATIONS))[0] == "pass"
    assert outcome(tmp_path, layout(BAD, BAD_DEVIATIONS))[0] == "fail"


def test_rows_t_must_be_the_points_own(tmp_path):
    assert outcome(tmp_path, with_rows_t(GOOD, BAD_DEVIATIONS))[0] == "withheld"
    rows = with_rows_t(GOOD, DEVIATIONS)
    rows[4][-1] = 0.05
    assert outcome(tmp_path, rows)[0] == "withheld"


@pytest.mark.parametrize(("more", "verdict"), [(0, "pass"), (0.04, "fail")])
def test_radians_in_a_column_of_units_or_a_format(tmp_path, more, verdict):
    rows = [[9 * index + 1, float(np.radians(each + more))] for index, each in enumerate(READINGS)]
    assert evaluate(workbook(tmp_path, {"A": [["tooth", "xi"], *rows]}, [("B", '0.0000" rad"')])).verdict == verdict
    rows = [[*row, "rad"] for row in rows]
    assert outcome(tmp_path, [["tooth", "xi", "unit"], *rows])[0] == verdict
    assert outcome(tmp_path, [["tooth", "xi [deg]", "unit"], *rows])[0] == "refused"
    assert outcome(tmp_path, [["tooth", "xi", "unit"], *rows, [30, 0.0001]])[0] == "refused"


def test_a_sheet_for_each_helix(tmp_path):
    sheets = {name: [[*"XYZ"], *GOOD[GOOD[:, 2] * sign > 0].tolist()] for name, sign in (("Upper", 1), ("Lower", -1))}
    with pytest.raises(hb.InputError, match="copy their rows onto one sheet"):
        evaluate(workbook(tmp_path, sheets))


def test_two_walls_far_from_their_places_give_their_middle(tmp_path):
    walls = "FA(PLN1)=FEAT/PLANE,CART,0,0,14.85,0,0,-1\nFA(PLN2)=FEAT/PLANE,CART,0,0,-13.65,0,0,1\n"
    (tmp_path / "out.dmo").write_text(DMIS + walls)
    result = evaluate(tmp_path / "out.dmo")
    assert result.verdict == "withheld"
    assert "middle at Z = 0.6000 mm" in " ".join(result.warnings)
