"""The datum, the probe and the uncertainty bear on every reading. So does a second part in the file."""

import numpy as np
import pytest

import hbgear_cad as hb
from tests.formats.measurements.test_accounted_for import vouched
from tests.formats.measurements.test_unread import ANGLES, GOOD, POINTS, beside, evaluate
from tests.support.point_files import DESIGN, grid, helicoid, measured, table, write

NEAR_THE_LIMIT = table(("XYZ", measured(0.011)[0]))
"""The zone is ±0.015 mm."""


def part(rng, shift, count, along):
    """So many points on a diagonal of each flank and helix, with 0.4 µm of noise."""
    flanks = np.unique(np.column_stack(grid()[:3]), axis=0).repeat(count, axis=0).T
    place = rng.uniform(*along, flanks.shape[1])
    points = helicoid(DESIGN, *flanks, 38.4 + 2 * place, 0.1 + 0.8 * place)
    return rng.normal(points + np.array([0, 0, shift]), 0.0004).reshape(-1, count, 3)


@pytest.mark.parametrize("by_level", [False, True])
@pytest.mark.parametrize(("first", "second"), [((0, 1), (0, 1)), ((0, 0.5), (0.5, 1))])
def test_two_parts_with_no_line_between(by_level, first, second):
    rng = np.random.default_rng(3)
    for shift, verdict in ((0.004, "pass"), (0.018, "withheld")):
        parts = [part(rng, shift, 6, first), part(rng, 0, 12, second if not by_level else (0, 1))]
        points = np.vstack([(each.swapaxes(0, 1) if by_level else each).reshape(-1, 3) for each in parts])
        assert hb.evaluate_symmetry(DESIGN, points, tolerance=0.03).verdict == verdict


@pytest.mark.parametrize(
    "label", ["Datum offset", "Z offset:", "Groove offset", "Versatz Z", "Measurement uncertainty U =", "Probe error"]
)
def test_an_error_of_the_setup_adds_to_the_readings(tmp_path, label):
    for size, verdict in (("0.0005", "pass"), ("-0.006", "withheld")):
        title = [f"{label} {size} mm"]
        assert vouched(write(tmp_path / "file.csv", [title, *NEAR_THE_LIMIT, title], ";")) == (verdict, verdict)


def test_a_stated_result_does_not_add(tmp_path):
    assert evaluate(write(tmp_path / "file.csv", [["Apex offset 0.011 mm"], *NEAR_THE_LIMIT], ";")).verdict == "pass"


@pytest.mark.parametrize("heading", ["Uncertainty [mm]", "Datum offset [mm]"])
def test_such_an_error_in_a_column_beside_angles(tmp_path, heading):
    room = 0.015 - evaluate(write(tmp_path / "file.csv", ANGLES)).symmetry_error_mm / 2
    rows = beside(ANGLES, [heading], [room + 0.0002] * (len(ANGLES) - 1))
    assert vouched(write(tmp_path / "file.csv", rows, ";")) == ("withheld", "withheld")
    assert evaluate(tmp_path / "file.csv", harmless="column3").verdict == "withheld"


@pytest.mark.parametrize("base", [POINTS, ANGLES])
def test_only_a_known_statement_on_the_datum_is_harmless(tmp_path, base):
    good = ["Datum: 03.04.2031", "Z = 0 at groove centre", "Nullpunkt: Nutmitte", "Reference temperature 20 °C"]
    good += ["Apex symmetry report", "Herringbone pinion z=34 m=2 β=30°"]
    bad = ["Z = 0 at apex", "Datum: flanks", "Reference: teeth", "Z from top face", "Program: Align flanks"]
    bad += ["Datum Z = 0.5", "Offset Z = 0.3", "Apex is 0", "XY plane: apex", "Values with offset", "Axis: teeth"]
    for text in good + bad:
        verdict = "pass" if text in good else "withheld"
        path = write(tmp_path / "file.csv", [[text], *base], ";")
        assert (evaluate(path).verdict, evaluate(path, harmless="1").verdict) == (verdict, "pass"), text
    rows = beside(base, ["Datum"], ["flanks"] * (len(base) - 1))
    assert vouched(write(tmp_path / "file.csv", rows, ";")) == ("withheld", "pass")


def test_a_short_title_of_another_gear(tmp_path):
    assert evaluate(write(tmp_path / "file.csv", [["z=35 m=2 β=30°"], *ANGLES], ";")).verdict == "withheld"


@pytest.mark.parametrize(
    ("before", "between", "verdict"),
    [
        ("D(A)=TRANS/ZORIG,FA(TOP) D(B)=TRANS/ZORIG,FA(MID) D(C)=ROTATE/ZAXIS,12", "SNSLCT/S(2)", "pass"),
        ("DATDEF/FA(MID),DAT(B) D(A)=DATSET/DAT(A),ZDIR,XORIG,YORIG,DAT(B),ZORIG", "", "pass"),
        ("DATDEF/FA(TOP),DAT(B) D(A)=DATSET/DAT(B),ZDIR,ZORIG", "", "withheld"),
        ("D(A)=TRANS/ZORIG,FA(MID) D(B)=TRANS/ZORIG,0.018", "", "withheld"),
        ("D(A)=TRANS/ZORIG,FA(APEX_MID)", "", "withheld"),
        ("D(A)=LOCATE/XYZDIR,XYZAXI,MA(TEETH)", "", "withheld"),
        ("PRCOMP/OFF SNSLCT/S(1)", "SNSLCT/S(2)", "withheld"),
        ("", "PRCOMP/OFF", "withheld"),
    ],
)
def test_dmis_alignments_and_styli(tmp_path, before, between, verdict):
    read = [f"FA(P{number})=FEAT/POINT,CART,{x:.4f},{y:.4f},{z:.4f}" for number, (x, y, z) in enumerate(GOOD)]
    (tmp_path / "out.dmo").write_text("\n".join([*before.split(), *read[:24], between, *read[24:]]))
    assert vouched(tmp_path / "out.dmo") == (verdict, "pass")


@pytest.mark.parametrize(("shift", "verdict"), [("0", "pass"), ("0.018", "withheld")])
def test_pcdmis_alignments(tmp_path, shift, verdict):
    lines = ["A1=ALIGNMENT/START,RECALL:STARTUP", "ALIGNMENT/LEVEL,ZPLUS,BORE", "ALIGNMENT/TRANS,ZAXIS,PLN_MID"]
    lines += [f"ALIGNMENT/TRANS_OFFSET,ZAXIS,{shift}", "ALIGNMENT/END"]
    for number, (x, y, z) in enumerate(GOOD):
        lines += [f"P{number}=FEAT/POINT,CARTESIAN", "THEO/<1,1,1>", f"ACTL/<{x:.4f},{y:.4f},{z:.4f}>"]
    (tmp_path / "out.txt").write_text("\n".join(lines))
    assert vouched(tmp_path / "out.txt") == (verdict, "pass")


@pytest.mark.parametrize(("radius", "verdict"), [(0.5, "pass"), (0.5004, "pass"), (0.512, "withheld")])
def test_a_ball_that_changes(tmp_path, radius, verdict):
    column = beside(POINTS, ["Probe radius"], np.where(GOOD[:, 2] > 0, 0.5, radius))
    titled = [["Ball radius 0.5"], *POINTS[:25], [f"Probe diameter {2 * radius}"], *POINTS[25:]]
    for rows in (column, titled):
        assert vouched(write(tmp_path / "file.csv", rows, ";")) == (verdict, "pass")
