"""What was not read or not measured withholds a pass, unless it is known to be harmless."""

import re

import numpy as np
import openpyxl
import pytest

import hbgear_cad as hb
from tests.support.point_files import DESIGN, NOMINAL, NORMALS, OFF_DESIGN, measured, table, write

GOOD, DEVIATIONS = measured(0.004)
POINTS = table(("XYZ", GOOD))
READINGS = [0.003, 0.005, -0.002, 0.004]  # The zone ends at 0.025°.
ANGLES = [["tooth", "xi"], *([9 * index + 1, each] for index, each in enumerate(READINGS))]


def evaluate(path, **choices):
    return hb.evaluate_symmetry(DESIGN, hb.load_measurements(path, **choices), tolerance=0.03)


def workbook(tmp_path, sheets, formats=()):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
        for column, shown in formats:
            for cell in page[column]:
                cell.number_format = shown
    book.save(tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


def beside(rows, headings, *columns):
    return [[*rows[0], *headings], *([*row, *rest] for row, *rest in zip(rows[1:], *columns, strict=True))]


@pytest.mark.parametrize("part", [slice(0, 3), slice(6, 12), slice(24, 36), NOMINAL[:, 2] > 0])
def test_part_of_the_gear_is_the_files_own_plan(tmp_path, part):
    actual = GOOD.copy()
    actual[part] = OFF_DESIGN[part]
    for points, verdict in ((GOOD, "pass"), (actual, "withheld")):
        rows = table((["X nom", "Y nom", "Z nom"], OFF_DESIGN), (["X act", "Y act", "Z act"], points))
        assert evaluate(write(tmp_path / "points.csv", rows)).verdict == verdict
        (tmp_path / "out.dmo").write_text(
            "".join(
                f"{word}(P{number})=FEAT/POINT,CART,{x:.4f},{y:.4f},{z:.4f}\n"
                for number, pair in enumerate(zip(OFF_DESIGN, points, strict=True))
                for word, (x, y, z) in zip(("F", "FA"), pair, strict=True)
            )
        )
        assert evaluate(tmp_path / "out.dmo").verdict == verdict


@pytest.mark.parametrize("seed", range(10))
def test_the_design_tells_an_unmeasured_tooth_from_a_good_one(seed):
    points = np.random.default_rng(seed).normal(NOMINAL, 0.0006)
    for decimals in (3, 4):
        assert hb.evaluate_symmetry(DESIGN, points.round(decimals), tolerance=0.03).verdict == "pass"
    points[12:24] = NOMINAL[12:24]
    assert hb.evaluate_symmetry(DESIGN, points.round(4), tolerance=0.03).verdict == "withheld"


def test_some_points_in_inches():
    assert hb.evaluate_symmetry(DESIGN, np.vstack([GOOD[:42], GOOD[42:] / 25.4]), tolerance=0.03).verdict == "withheld"


@pytest.mark.parametrize(
    "rows",
    [
        [["left over: 38.2134"], *POINTS],
        [*ANGLES, ["afterwards 0.002 at the keyway"]],
        beside(ANGLES, ["Remark"], ["-", "cleaned 3 times", "-", "-"]),
    ],
)
def test_unread_numbers_withhold_until_the_offered_flag_is_given(tmp_path, rows):
    result = evaluate(path := write(tmp_path / "file.csv", rows, ";"))
    assert result.verdict == "withheld"
    offered = dict(re.findall(r"--(columns|harmless) (\S*\w)", " ".join(result.warnings)))
    assert evaluate(path, **offered).verdict == "pass"


@pytest.mark.parametrize(
    "rows",
    [
        [*ANGLES, ["Max", 0.06]],
        beside(POINTS, ["Remark"], ["was 0.04 high", *["fine"] * 47]),
        [*POINTS, ["apex 40 µm off"]],
        [*ANGLES, ["apex 40 µm off"]],
        [*ANGLES, ["afterwards 0.06 at the keyway"]],
        [["one more: 0.001 rad"], ["tooth", "xi [deg]"], *ANGLES[1:]],
        beside(ANGLES, ["Remark"], ["-", "first try -0.07", "-", "-"]),
        beside(ANGLES, ["Remark"], ["first try 0.001", "first try 0.070", "-", "-"]),
        beside(ANGLES, ["Max"], [0.01, 0.06, 0.02, 0.01]),
        beside(ANGLES, ["A", "B"], np.add(READINGS, 0.04), np.add(READINGS, -0.04)),
    ],
)
def test_no_flag_is_offered_for_numbers_that_would_fail(tmp_path, rows):
    result = evaluate(write(tmp_path / "file.csv", rows, ";"))
    assert (result.verdict, re.findall(r"--\w+", " ".join(result.warnings))) == ("withheld", [])


@pytest.mark.parametrize(
    "rows",
    [
        [["Part 12.7, 03.04.2031, 19.95 °C"], ["Probe diameter 0.998"], *POINTS, ["Page 1 of 1"], ["Tolerance", 0.03]],
        beside(POINTS, ["Load [mN]"], np.sin(np.arange(48)) / 20),
        [
            ["Version 0.12"],
            *ANGLES,
            ["Toleranz", 0.026],
            ["Standardabw.", 0.003],
            ["Temperature", 20.1],
            ["Max", 0.005],
        ],
        beside(ANGLES, ["Offset [µm]"], np.multiply(READINGS, 594)),
        beside(ANGLES, ["top", "bottom"], np.add(READINGS, [10, 95, 190, 280]), [10, 95, 190, 280]),
        beside([["tooth", "xi average"], *ANGLES[1:]], "AB", np.add(READINGS, 0.001), np.add(READINGS, -0.001)),
    ],
)
def test_harmless_numbers_leave_the_pass(tmp_path, rows):
    assert evaluate(write(tmp_path / "file.csv", rows, ";")).verdict == "pass"


def test_another_sheet(tmp_path):
    assert evaluate(workbook(tmp_path, {"A": ANGLES, "B": [["Temperature", 20.15], ["Part", 7]]})).verdict == "pass"
    path = workbook(tmp_path, {"A": ANGLES, "B": [[30, 0.06]]})
    assert [evaluate(path, sheet=sheet).verdict for sheet in (None, "A")] == ["withheld", "withheld"]
    assert evaluate(path, harmless="sheet3").verdict == "pass"


def test_a_unit_that_stands_elsewhere_in_the_workbook(tmp_path):
    points = table((["X nom", "Y nom", "Z nom"], NOMINAL), ("IJK", NORMALS), (["Dev"], DEVIATIONS))
    for sheets in ({"mrad": ANGLES}, {"A": ANGLES, "B": [["Winkel", "gon"]]}, {"A": points, "B": [["Dev", "in"]]}):
        with pytest.raises(hb.InputError, match="Put the unit in the heading"):
            evaluate(workbook(tmp_path, sheets))
    result = evaluate(workbook(tmp_path, {"A": ANGLES}, [("B", '0.000 "rad"')]))
    assert result.symmetry_error_mm == pytest.approx(np.degrees(0.005) * 0.03 / 0.025, rel=0.02)
    result = evaluate(workbook(tmp_path, {"A": points}, [("H", '0.0000" in"')]))
    assert result.apex_offset_mm == pytest.approx(25.4 * 0.004, rel=0.1)


def test_an_angle_table_with_unknown_headings_is_not_taken_for_points(tmp_path):
    rows = beside([["tooth", "final xi"], *ANGLES[1:]], "ABC", READINGS, READINGS, READINGS)
    with pytest.raises(hb.InputError, match="--columns angle_difference=2"):
        evaluate(path := write(tmp_path / "file.csv", rows))
    assert evaluate(path, columns="angle_difference=2").verdict == "pass"
