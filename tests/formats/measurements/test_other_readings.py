"""Readings in a place or notation that is not read never leave a pass, and the way out that is offered works."""

import re

import numpy as np
import pytest

import hbgear_cad as hb
from tests.formats.measurements.test_unread import ANGLES, GOOD, evaluate, workbook
from tests.support.point_files import DESIGN, NAMES, NOMINAL, measured, table, write
from tests.support.probing import grid, helicoid

BAD = measured(0.04)[0]
SECONDS = [["tooth", "xi [arcsec]"], [1, 11], [10, 18], [19, -7], [28, 14]]  # The zone ends at 90".


def outcome(tmp_path, rows, **choices):
    try:
        result = evaluate(write(tmp_path / "file.csv", rows), **choices)
    except hb.InputError as error:
        return "refused", str(error)
    return result.verdict, " ".join(result.warnings)


def by_coordinate(headings, *sets):
    cells = np.stack(sets, axis=2).tolist()
    rows = [
        [name, axis, *("" if np.isnan(each) else each for each in values)]
        for name, point in zip(NAMES, cells, strict=True)
        for axis, values in zip("XYZ", point, strict=True)
    ]
    return [["Name", "Axis", *headings], *rows]


@pytest.mark.parametrize(
    ("headings", "first", "verdict"),
    [(["Actual", "Again"], 0, "withheld"), (["Ist", "Teil"], 42, "withheld"), (["Act 1", "Act 2"], 0, "refused")],
)
def test_a_second_column_of_coordinates(tmp_path, headings, first, verdict):
    second = np.where(np.arange(48)[:, None] < first, np.nan, BAD)
    rows = by_coordinate(["Nominal", *headings], NOMINAL, GOOD, second)
    found, text = outcome(tmp_path, rows)
    offers = re.findall(r"--columns (value=\d)", text)
    assert (found, offers) == (verdict, ["value=4", "value=5"])
    assert outcome(tmp_path, rows, columns=offers[0])[0] == "withheld"
    assert first or outcome(tmp_path, rows, columns=offers[1])[0] == "fail"


@pytest.mark.parametrize("scale", [1, 25.4])
@pytest.mark.parametrize(
    ("start", "point", "other"),
    [
        ("UNITS/{1}", "FA(P{1})=FEAT/POINT,CART,{0}", "FA(C)[{1}]=FEAT/GSURF,CART,PTDATA,{0}"),
        ("UNITS/{1}", "FA(P{1})=FEAT/POINT,CART,{0}", "FA(E{1})=FEAT/EDGEPT,CART,{0},0,0,1,1,0,0"),
        ("UNITS={0}", "THEO/<1,2,3>\nACTL/<{0}>", "HIT/BASIC,NORMAL,<1,2,3>,<0,0,1>,<{0}>,USE THEO=YES"),
        ("UNITS={0}", "THEO/<1,2,3>\nACTL/<{0}>", "L{1} =FEAT/LINE,CARTESIAN\nACTL/<{0}>,<0,0,1>"),
    ],
)
def test_other_features_count_only_on_the_teeth(tmp_path, start, point, other, scale):
    def lines(form, points):
        return [form.format(",".join(f"{v:.6f}" for v in each / scale), n) for n, each in enumerate(points)]

    head = [start.format(*(("MM", "MM") if scale == 1 else ("IN", "INCH"))), *lines(point, GOOD)]
    for points, verdict in (
        (BAD[:6], "fail" if "PTDATA" in other else "withheld"),
        (BAD * (0.4, 0.4, 1), "pass"),
        (GOOD, "pass"),
    ):
        (tmp_path / "out.txt").write_text("\n".join([*head, *lines(other, points)]))
        assert evaluate(tmp_path / "out.txt").verdict == verdict


@pytest.mark.parametrize("in_blocks", [False, True])
def test_rows_of_an_unknown_kind(tmp_path, in_blocks):
    def rows(**sets):
        if in_blocks:
            return [row for kind, points in sets.items() for row in ([kind], *table(("XYZ", points)))]
        body = ([kind, *row] for kind, points in sets.items() for row in table(("XYZ", points))[1:])
        return [["Kind", "Point", *"XYZ"], *body]

    assert outcome(tmp_path, rows(Actual=GOOD, Nominal=NOMINAL))[0] == "pass"
    assert outcome(tmp_path, rows(Actual=GOOD, Nominal=NOMINAL, Again=BAD))[0] == "withheld"
    assert outcome(tmp_path, rows(Actual=GOOD, Again=BAD))[0] in ("withheld", "undecided", "fail")


@pytest.mark.parametrize(
    "rows", [[*SECONDS, ["Max", 150]], [*SECONDS, ["tooth 7 gave -150"]], [["once 150 arcsec"], *SECONDS]]
)
def test_whole_seconds_that_were_not_read(tmp_path, rows):
    assert outcome(tmp_path, rows, columns="angle_difference=2")[0] == "withheld"
    assert outcome(tmp_path, rows, harmless="1,6")[0] == "pass"


def test_whole_numbers_elsewhere(tmp_path):
    rows = [
        ["Part 512, order 300, 2031-04-03, width 58 mm, ball diameter 150 mm"],
        *SECONDS,
        ["Max", 18],
        ["Tolerance", 180],
    ]
    assert outcome(tmp_path, rows)[0] == "pass"
    path = workbook(tmp_path, {"A": SECONDS, "B": [[7, 150]]})
    assert [evaluate(path, sheet=sheet).verdict for sheet in (None, "A")] == ["withheld", "withheld"]
    assert evaluate(path, harmless="sheet3").verdict == "pass"


@pytest.mark.parametrize("remark", ["limit!", "above tolerance", "Toleranz verletzt"])
def test_a_remark_does_not_discard_a_reading(tmp_path, remark):
    assert outcome(tmp_path, [*ANGLES, [f"7 {remark}", 0.06]])[0] == "refused"
    rows = [["Note", *ANGLES[0]], *(["", *row] for row in ANGLES[1:]), [remark, 7, 0.06]]
    assert outcome(tmp_path, rows)[0] == "fail"


def polar(points):
    return np.hypot(points[:, 0], points[:, 1]), np.degrees(np.arctan2(points[:, 1], points[:, 0])), points[:, 2]


@pytest.mark.parametrize("headings", [["dR", "dPhi", "dZ"], ["A", "Angle dev", "B"]])
def test_deviations_of_polar_points_are_no_angle_differences(tmp_path, headings):
    place = np.column_stack(polar(NOMINAL))
    rows = table((["R", "Phi", "Z"], place), (headings, np.column_stack(polar(measured(0.02)[0])) - place))
    verdict, text = outcome(tmp_path, rows)
    assert verdict == "refused"
    assert outcome(tmp_path, rows, columns=re.findall(r"--columns (\S+\w)", text)[0])[0] == "withheld"


@pytest.mark.parametrize(
    "title", ["Angles as ddd.mmss", "Winkel: Grad/Min/Sek", "UNITS/INCH,ANGRAD", "Angle format: packed", "xi x 1000"]
)
def test_a_notation_of_angles_in_a_title(tmp_path, title):
    assert outcome(tmp_path, [[title], *ANGLES])[0] == "refused"


def test_a_notation_of_angles_in_a_heading(tmp_path):
    for unit, verdict in (("° ' \"", "refused"), ("deg.min", "refused"), ("0.1 deg", "refused"), ("°", "pass")):
        rows = [["Helix angle 30°15', date format DD.MM.YYYY"], ["tooth", f"xi [{unit}]"], *ANGLES[1:]]
        assert outcome(tmp_path, rows)[0] == verdict


@pytest.mark.parametrize("seed", range(3))
def test_commanded_radii_are_not_a_rounding(seed):
    def verdict(radius, angle, z):
        turn = np.radians(angle.round(4))
        points = np.column_stack([radius.round(2) * np.cos(turn), radius.round(2) * np.sin(turn), z])
        return hb.evaluate_symmetry(DESIGN, points[1:], tolerance=0.03).verdict

    tooth, side, helix, radius, across = grid()
    radius, angle, z = polar(helicoid(DESIGN, tooth, side, helix, np.round(radius, 1), across))
    assert verdict(radius, np.random.default_rng(seed).normal(angle, 0.001), z) == "pass"
    assert verdict(*polar(helicoid(DESIGN, tooth, side, helix, radius + 0.001 * (seed + 2), across))) == "withheld"
