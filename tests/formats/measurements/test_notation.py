"""Marks, signs, normals and recalled alignments, each of which can turn a failing gear into a passing one."""

import numpy as np
import pytest

import hbgear_cad as hb
from tests.formats.measurements.test_accounted_for import vouched
from tests.formats.measurements.test_unread import DEVIATIONS, GOOD, POINTS, evaluate
from tests.formats.tool_list.test_mentions import DATA, HEAD, plain
from tests.support.point_files import NOMINAL, NORMALS, table, write


def angles(tmp_path, unit, radius, *readings, separator=";"):
    rows = [["tooth", "radius", f"xi [{unit}]"], *([tooth, radius, each] for tooth, each in enumerate(readings, 1))]
    found = hb.load_measurements(write(tmp_path / "file.csv", rows, separator))
    return [each.angle_difference for each in found.angle_differences]


@pytest.mark.parametrize("separator", [";", ",", "\t", None])
@pytest.mark.parametrize(("radius", "reading"), [("39.3", "1,180"), ("39,3", "1.250"), ("39", "-1,180 urad")])
def test_a_mark_that_may_part_thousands(tmp_path, separator, radius, reading):
    with pytest.raises(hb.InputError, match="decimals or thousands"):
        angles(tmp_path, "urad", radius, "610", reading, separator=separator)


def test_a_mark_that_the_table_settles(tmp_path):
    assert angles(tmp_path, "arcmin", "39,3", "1,200") == pytest.approx([0.02])
    assert angles(tmp_path, "arcmin", "39", "1.200", "0.600") == pytest.approx([0.02, 0.01])
    assert angles(tmp_path, "arcmin", "39", "1.200", separator=",") == pytest.approx([0.02])
    assert evaluate(write(tmp_path / "file.csv", POINTS, ";", ",", places=3)).verdict == "pass"


def test_thousands_beside_points_and_in_a_tool_list(tmp_path):
    rows = table(("XYZ", NOMINAL), ("IJK", NORMALS), (["Dev [µm]"], DEVIATIONS * 1000))
    rows[3][-1] = "1,180"
    with pytest.raises(hb.InputError, match="decimals or thousands"):
        evaluate(write(tmp_path / "file.csv", rows, ";"))
    head = "name;module;diameter;length;price"
    assert plain(tmp_path, head, "H1;2,5;70;50;1.250") == ["H1"]
    with pytest.raises(hb.InputError, match="decimals or thousands"):
        plain(tmp_path, head, "H1;2,5;70;1.250;300")


def test_minutes_of_arc(tmp_path):
    found = angles(tmp_path, "deg", "39", "-0°01'10\"", "+0°01'10\"", "−1°30'", "0°00'20\"")
    assert found == pytest.approx([-70 / 3600, 70 / 3600, -1.5, 20 / 3600])
    with pytest.raises(hb.InputError, match="arcmin"):
        angles(tmp_path, "min", "39", "1,1")


@pytest.mark.parametrize(("height", "verdict"), [(0.001, "pass"), (0.6, "withheld"), (14.25, "withheld")])
def test_a_point_named_as_the_middle(tmp_path, height, verdict):
    assert vouched(write(tmp_path / "file.csv", [*POINTS, ["Groove centre", 0.001, 0.002, height]])) == (
        verdict,
        verdict,
    )


@pytest.mark.parametrize("signs", [-1, np.sign(NOMINAL[:, 2:])])
def test_normals_into_the_material(tmp_path, signs):
    rows = table(("XYZ", NOMINAL), ("IJK", NORMALS * signs), (["Dev"], DEVIATIONS))
    with pytest.raises(hb.InputError, match="into the material"):
        evaluate(write(tmp_path / "file.csv", rows))


OFF_ZERO = "FA(MID)=FEAT/PLANE,CART,0,0,-0.04,0,0,1"
ON_MID = "D(A)=TRANS/ZORIG,FA(TOP) D(B)=TRANS/ZORIG,FA(MID)"


@pytest.mark.parametrize(
    ("before", "verdict"),
    [
        (f"{OFF_ZERO} {ON_MID}", "pass"),
        (f"{ON_MID} DA(A)=TRANS/TRMATX,1,0,0,0,1,0,0,0,1,0,0,0 RECALL/DA(A)", "withheld"),
        (f"{ON_MID} SAVE/DA(B) D(C)=TRANS/ZORIG,FA(TOP) RECALL/DA(B)", "pass"),
        (f"RECALL/DA(FIXTURE) {ON_MID}", "pass"),
        (f"{ON_MID} RECALL/DA(A)", "withheld"),
        (f"{ON_MID} RECALL/DA(FIXTURE)", "withheld"),
        (f"{ON_MID} D(C)=DATSET/MCS", "withheld"),
        (f"{ON_MID} {OFF_ZERO}", "withheld"),
        ("RECALL/DA(FIXTURE)", "withheld"),
        ("FA(MID)=FEAT/PLANE,CART,0,0,-38.29,0,0,1", "withheld"),
    ],
)
def test_dmis_recalls(tmp_path, before, verdict):
    read = [f"FA(P{number})=FEAT/POINT,CART,{x:.4f},{y:.4f},{z:.4f}" for number, (x, y, z) in enumerate(GOOD)]
    (tmp_path / "out.dmo").write_text("\n".join([*before.split(), *read]))
    is_weighed = before.endswith(("-0.04,0,0,1", "-38.29,0,0,1"))  # The last statement measures the middle.
    assert vouched(tmp_path / "out.dmo") == (verdict, verdict if is_weighed else "pass")


@pytest.mark.parametrize(
    ("last", "verdict"),
    [
        ("A3=ALIGNMENT/START,RECALL:A2,LIST=YES", "pass"),
        ("RECALL/ALIGNMENT,INTERNAL,A2", "pass"),
        ("A3=ALIGNMENT/START,RECALL:A1,LIST=YES", "withheld"),
        ("A3=ALIGNMENT/START,RECALL:STARTUP", "withheld"),
        ("A3=ALIGNMENT/START,RECALL:A9", "withheld"),
        ("RECALL/ALIGNMENT,EXTERNAL,A2", "withheld"),
    ],
)
def test_pcdmis_recalls(tmp_path, last, verdict):
    lines = ["A1=ALIGNMENT/START,RECALL:STARTUP", "ALIGNMENT/TRANS,ZAXIS,TOP", "ALIGNMENT/END"]
    if verdict == "pass":  # Otherwise the recall alone must withhold it.
        lines += ["MID=FEAT/PLANE,CARTESIAN", "THEO/<0,0,0>,<0,0,1>", "ACTL/<0,0,-0.04>,<0,0,1>"]
    lines += ["A2=ALIGNMENT/START,RECALL:A1", "ALIGNMENT/TRANS,ZAXIS,MID", "ALIGNMENT/END", last]
    for number, (x, y, z) in enumerate(GOOD):
        lines += [f"P{number}=FEAT/POINT,CARTESIAN", "THEO/<1,1,1>", f"ACTL/<{x:.4f},{y:.4f},{z:.4f}>"]
    (tmp_path / "out.txt").write_text("\n".join(lines))
    assert vouched(tmp_path / "out.txt") == (verdict, "pass")


def test_a_tool_s_unit_or_name_may_give_another_pitch(tmp_path):
    rows = [f"K1,{DATA},mm", f"K2,{DATA},DP", f"K3,{DATA},pcs", f"K4-10/12,{DATA},mm"]
    assert plain(tmp_path, f"{HEAD},Unit", *rows) == ["K1", "K3"]
