"""A flag that chooses says what is reported, and silences nothing else."""

import datetime

import numpy as np
import pytest

import hbgear_cad as hb
from tests.formats.measurements.test_accounted_for import HEADERS, dmis
from tests.formats.measurements.test_other_readings import BAD, by_coordinate
from tests.formats.measurements.test_unread import ANGLES, GOOD, POINTS, READINGS, beside, evaluate, workbook
from tests.support.point_files import DESIGN, NOMINAL, NORMALS, measured, table, write

FAILING = [[tooth, "right", 0.06 + tooth / 1e4] for tooth in (1, 10, 19, 28)]
PLAN = (["X nom", "Y nom", "Z nom"], NOMINAL), ("IJK", NORMALS)
ALONG_NORMALS = "x=2,y=3,z=4,i=5,j=6,k=7,deviation=8"


def answer(path, **choices):
    result = evaluate(path, **choices)
    return result.verdict, " ".join(result.warnings)


def as_file(tmp_path, rows):
    return write(tmp_path / "file.csv", rows, ";")


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("Right", FAILING),
        ("ask the night shift first", FAILING),
        ("Right", [[tooth, 2, angle] for tooth, _, angle in FAILING * 2]),
        ("Right", [["tooth", "flank", "Wert"], *FAILING]),
        ("Right", [[axis, *values] for axis, values in zip("XYZ", BAD.T.tolist(), strict=True)]),
        ("Right", table(("XYZ", BAD / 25.4))),
        ("Right", [*POINTS, ["Result: NOK"]]),
        ("Nominal", table(("XYZ", NOMINAL), ("IJK", NORMALS), (["Dev"], measured(0.04)[1]))),
        ("Nominal", table(("XYZ", NOMINAL), (["X act", "Y act", "Z act"], BAD))),
        ("Nominal", [*table(("XYZ", NOMINAL)), ["Symmetry error [mm]", 0.08]]),
        ("Summary", [["Symmetry error [mm]", 0.08]]),
        ("Summary", [["Looked at by the night shift"], ["Result", "NOK"]]),
    ],
)
def test_another_sheet_withholds_and_no_flag_is_offered(tmp_path, name, rows):
    verdict, text = answer(workbook(tmp_path, {"Left": POINTS, name: rows}), sheet="Left")
    assert (verdict, "--harmless" in text) == ("withheld", False)


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("Empty", []),
        ("Cover", HEADERS),
        ("Nominal", table(("XYZ", NOMINAL), ("IJK", NORMALS))),
        ("Soll", table(("XYZ", NOMINAL))[1:]),
        ("Second", table(*PLAN)),
        ("Second", [["Nominal points"], *table(("XYZ", NOMINAL))]),
        ("Second", table(("XYZ", measured(0.006, seed=1)[0]))),
    ],
)
def test_sheets_that_leave_the_pass(tmp_path, name, rows):
    assert answer(workbook(tmp_path, {"Left": POINTS, name: rows}), sheet="Left")[0] == "pass"


@pytest.mark.parametrize("rows", [[["Ask the night shift"]], [*POINTS, ["Ask the night shift"]]])
def test_a_remark_on_a_sheet_is_declared_harmless(tmp_path, rows):
    path = workbook(tmp_path, {"Left": POINTS, "Notes": rows})  # An empty sheet stands before these.
    verdict, text = answer(path, sheet="Left")
    assert (verdict, "--harmless sheet3." in text) == ("withheld", True)
    assert [answer(path, sheet="Left", harmless=each)[0] for each in ("sheet2", "sheet3")] == ["withheld", "pass"]


def test_a_harmless_sheet_of_readings_is_still_tested(tmp_path):
    path = workbook(tmp_path, {"Left": POINTS, "Right": table(("XYZ", BAD))})
    assert answer(path, sheet="Left", harmless="sheet3")[0] == "withheld"


SMALL = measured(0.04)[1] / 25.4


@pytest.mark.parametrize(
    ("rows", "choices"),
    [
        ([["tooth", "xi [rad]"], *ANGLES[1:]], {"columns": "angle_difference=2:deg"}),
        ([["Angles in rad"], *ANGLES], {"columns": "angle_difference=2:deg"}),
        (beside(ANGLES, ["unit"], ["rad"] * 4), {"columns": "angle_difference=2:deg"}),
        (beside(ANGLES, ["radius [in]"], [39.3] * 4), {"units": "mm"}),
        (table(*PLAN, (["Dev [in]"], SMALL)), {"columns": f"{ALONG_NORMALS}:mm"}),
        (beside(table(*PLAN, (["Dev"], SMALL)), ["Dev unit"], ["in"] * 48), {"columns": f"{ALONG_NORMALS}:mm"}),
        ([["Units: inch"], *table(*PLAN, (["Dev"], SMALL))], {"units": "mm"}),
    ],
)
def test_a_unit_in_a_flag_that_contradicts_the_file(tmp_path, rows, choices):
    verdict, text = answer(as_file(tmp_path, rows), **choices)
    assert (verdict, "as a flag says" in text, "--harmless" in text) == ("withheld", True, False)


@pytest.mark.parametrize("heading", ["xi", "xi [°]"])
def test_a_unit_in_a_flag_that_does_not(tmp_path, heading):
    assert answer(as_file(tmp_path, [["tooth", heading], *ANGLES[1:]]), columns="angle_difference=2:deg")[0] == "pass"


@pytest.mark.parametrize(
    ("heading", "values", "verdict", "is_offered"),
    [
        ("Messkreis", [560.0] * 4, "withheld", False),
        ("Messkreis", [78.6] * 4, "pass", False),
        ("Diameter", [78.6] * 4, "pass", False),
        ("Diameter", [0.16, 0.18, 0.17, 0.19], "withheld", False),
        ("Coast", [0.16, 0.18, 0.17, 0.19], "withheld", False),
        ("Coast", [3.16, 3.18, 3.17, 3.19], "withheld", False),
        ("Zone", [560.0] * 4, "withheld", True),
    ],
)
@pytest.mark.parametrize("columns", [None, "angle_difference=2"])
def test_a_column_beside_angles_counts_chosen_or_not(tmp_path, columns, heading, values, verdict, is_offered):
    found, text = answer(as_file(tmp_path, beside(ANGLES, [heading], values)), columns=columns)
    assert (found, "--harmless column3" in text, "--columns" in text) == (verdict, is_offered, False)


def test_a_column_beside_chosen_coordinates(tmp_path):
    rows = by_coordinate(["Nominal", "Actual", "Zone"], NOMINAL, GOOD, np.full_like(GOOD, 560.5))
    verdicts = [answer(as_file(tmp_path, rows), columns="value=4", harmless=each)[0] for each in (None, "column5")]
    assert verdicts == ["withheld", "pass"]


def test_a_remark_in_a_chosen_heading(tmp_path):
    rows = [["tooth", "xi (after best fit)"], *ANGLES[1:]]
    assert answer(as_file(tmp_path, rows), columns="angle_difference=2:deg")[0] == "withheld"
    rows = table(*(([f"{axis} ({role})" for axis in "XYZ"], at) for role, at in (("prévu", NOMINAL), ("réel", GOOD))))
    assert answer(as_file(tmp_path, rows), columns="x=5,y=6,z=7")[0] == "pass"


@pytest.mark.parametrize("shown", ["0%", "0.00%", "0.0000%", "0.000,", '#,##0.0,,"°"'])
def test_a_format_that_scales_is_refused(tmp_path, shown):
    for rows, column in ((ANGLES, "B"), (table(*PLAN, (["Dev"], SMALL)), "H")):
        with pytest.raises(hb.InputError):
            evaluate(workbook(tmp_path, {"A": rows}, [(column, shown)]))
    assert evaluate(workbook(tmp_path, {"A": ANGLES}, [("B", "#,##0.000")])).verdict == "pass"


def test_angles_typed_as_times(tmp_path):
    times = [datetime.time(0, 2, second) for second in (10, 14, 7, 12)]
    path = workbook(tmp_path, {"A": [["tooth", "xi"], *zip((1, 10, 19, 28), times, strict=True)]})
    assert hb.load_measurements(path).angle_differences[0].angle_difference == pytest.approx(130 / 3600)
    verdict, text = answer(workbook(tmp_path, {"A": beside(ANGLES, ["Second"], times)}))
    assert (verdict, "--harmless" in text) == ("withheld", False)


@pytest.mark.parametrize(
    "feature",
    [
        "FA(NUT)=FEAT/PARPLN,INNER,MIDPL,CART,0,0,{},0,0,1,12.0",
        "FA(GROOVE)=FEAT/SYMPLN,CART,0,0,{},0,0,1",
        "FA(MID)=FEAT/CIRCLE,OUTER,CART,0,0,{},0,0,1,60",
    ],
)
def test_other_features_give_the_grooves_middle(tmp_path, feature):
    verdicts = [evaluate(dmis(tmp_path, feature.format(z))).verdict for z in (0.001, -0.03, 40)]
    assert verdicts == ["pass", "withheld", "withheld"]


@pytest.mark.parametrize(
    ("walls", "heights", "verdict"),
    [
        ("MID,PL1,PL2", (), "pass"),
        ("MID,PL1,PL2", (60, -60), "withheld"),
        ("MID,FACE1,FACE2", (), "withheld"),
        ("MID,P0,P3", (), "withheld"),
        ("OFFSET,PL1,PL2", (), "withheld"),
    ],
)
def test_a_plane_constructed_between_the_walls(tmp_path, walls, heights, verdict):
    def feature(name, kind, place):
        return f"{name} =FEAT/{kind},CARTESIAN\nTHEO/<1,2,3>,<0,0,1>\nACTL/<{place}>,<0,0,1>\n"

    text = "".join(feature(f"PL{number}", "PLANE", f"0,0,{z}") for number, z in enumerate(heights, start=1))
    text += "".join(feature(f"P{n}", "POINT", ",".join(f"{v:.4f}" for v in each)) for n, each in enumerate(GOOD))
    for middle, expected in ((0.001, verdict), (-0.03, "withheld")):
        (tmp_path / "run.txt").write_text(f"{text}{feature('MID', 'PLANE', f'0,0,{middle}')}CONSTR/PLANE,{walls}\n")
        assert evaluate(tmp_path / "run.txt").verdict == expected


def test_refusals_name_the_layout(tmp_path):
    rows = beside([["tooth", "Drive"], *ANGLES[1:]], ["Coast"], READINGS)
    with pytest.raises(hb.InputError, match="--columns left=2,right=3"):
        evaluate(as_file(tmp_path, rows))
    with pytest.raises(hb.InputError, match="one set of columns R, Phi and Z"):
        evaluate(as_file(tmp_path, [["R", "Z", "Phi left", "Phi right"], *[[39.3, 14.5, 6.1, 0.9]] * 6]))
    turned = (GOOD[:, 0] + 1j * GOOD[:, 1]) * np.exp(1j * np.radians(0.4))
    with pytest.raises(hb.InputError, match="two set-ups"):
        hb.evaluate_symmetry(DESIGN, np.vstack([GOOD, np.column_stack([turned.real, turned.imag, GOOD[:, 2]])]))
