"""A pass needs all of the file to be used or harmless. The flag that is offered vouches for the rest."""

import random
import re

import numpy as np
import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font
from typer.testing import CliRunner

import hbgear_cad as hb
from hbgear_cad.cli.main import app
from hbgear_cad.layout import lay_out
from tests.formats.measurements.test_other_readings import BAD, SECONDS, by_coordinate, outcome, polar
from tests.formats.measurements.test_unread import ANGLES, GOOD, POINTS, beside, evaluate, workbook
from tests.support.point_files import DESIGN, NOMINAL, NORMALS, OFF_DESIGN, measured, table, write

WALL = lay_out(DESIGN).gear.groove_width / 2
HEADERS = [
    ["Inspection report"],
    ["Messprotokoll"],
    ["# Exported: 2031-04-03"],
    ["Date", "03.04.2031", "Time", "14:32"],
    ["Date: Thu Apr 3 14:32:10 2031"],
    ["Operator: J. Vane"],
    ["Prüfer", "Roß, Ute"],
    ["Part number: 8150-03"],
    ["Part: Herringbone output shaft"],
    ["Part: G34  Operator: Vane  Date: 2031-04-03"],
    ["S/N 1002"],
    ["Machine", "Portal 12.10.7"],
    ["Temperature 20 °C"],
    ["Temperatur", "20,1", "°C"],
    ["Probe diameter 1.0 mm"],
    ["Tolerance ±0.015 mm"],
    ["Symmetry error: 8 µm"],
]
LEADS = ["", "apex", "Symmetry error:", "Max", "at pitch diameter", "Tooth 7", "Serial", "Temperature 20", "Z offset"]
LEADS += ["Operator: Vane,", "Tolerance 0.01", "Radius", "Nominal", "2031-04-03", "Part:", "T7 =", "Mittelwert"]
SIZES = ["0.0674", "-0,09", "80 µm", "0.08mm", "4 thou", '.003"', "0°04'03\"", "250 arcsec", "7e-2", "1.2 mrad"]
REMARKS = ["could not be measured", "nicht messbar", "NOK", "n.i.O.", "invalid", "✗", "?", "hors tolérance", "rework"]


def vouched(path):
    """The verdict, and that with the flags that it offers."""
    result = evaluate(path)
    offered = dict(re.findall(r"--(columns|harmless) (\S*\w)", " ".join(result.warnings)))
    return result.verdict, evaluate(path, **offered).verdict


def dmis(tmp_path, *lines, points=GOOD):
    read = [f"FA(P{number})=FEAT/POINT,CART,{x:.4f},{y:.4f},{z:.4f}" for number, (x, y, z) in enumerate(points)]
    (tmp_path / "out.dmo").write_text("\n".join(["FILNAM/'gear',05.2", "UNITS/MM,ANGDEC", *read, *lines, "ENDFIL"]))
    return tmp_path / "out.dmo"


@pytest.mark.parametrize("seed", range(12))
def test_evidence_of_a_failing_gear_anywhere_leaves_no_pass(tmp_path, seed):
    rng = random.Random(seed)
    base = [POINTS, ANGLES, by_coordinate(["Nominal", "Actual"], NOMINAL, GOOD)][seed % 3]
    titles, separator = rng.sample(HEADERS, 4), rng.choice(";\t,")
    assert evaluate(write(tmp_path / "file.csv", [*titles, *base], separator)).verdict == "pass"
    for _ in range(15):
        cells = [rng.choice(LEADS), rng.choice(SIZES if rng.random() < 0.7 else REMARKS)]
        text, rows, place = " ".join(cells).strip(), [*titles, *base], rng.randrange(5)
        if place == 0:
            column = [""] * (len(base) - 1)
            column[rng.randrange(len(column))] = rng.choice([text, cells[1]])
            rows = [*titles, *beside(base, [rng.choice(["Note", "Status", "Operator", "Max", "Temp", "Q"])], column)]
        elif place < 4:
            rows.insert(rng.choice([0, len(rows), rng.randrange(len(rows))]), rng.choice([cells, [text]]))
        if place == 4:
            path = workbook(tmp_path, {"A": rows, "B": [cells]})
        else:
            path = write(tmp_path / "file.csv", rows, separator)
        try:
            verdict = evaluate(path).verdict
        except hb.InputError:
            verdict = "refused"
        assert verdict != "pass", (text, place)


@pytest.mark.parametrize("base", [POINTS, ANGLES, SECONDS])
def test_ordinary_headers_pass(tmp_path, base):
    assert outcome(tmp_path, [*HEADERS, *base, ["Page 1 of 1"]])[0] == "pass"


@pytest.mark.parametrize("base", [POINTS, ANGLES])
@pytest.mark.parametrize(
    "text",
    ["apex seems off", "Tooth 7: -", "Passed: 0", "Page 1 of 2", "Points: 60", "Part: deformed", "Status: error"],
)
def test_a_footer_is_quoted_and_can_be_vouched_for(tmp_path, base, text):
    path = write(tmp_path / "file.csv", [*base, [text]], ";")
    assert text in " ".join(evaluate(path).warnings)
    assert vouched(path) == ("withheld", "pass")


@pytest.mark.parametrize("base", [POINTS, ANGLES])
@pytest.mark.parametrize(
    ("heading", "one", "rest"),
    [
        ("Valid", 0, 1),
        ("Valid", "N", "Y"),
        ("Status", "", "OK"),
        ("Rejected", "x", ""),
        ("Max", 0.0674, 0.0674),
        ("Z offset", 0.04, 0.04),
        ("Tol [%]", 250, 20),
    ],
)
def test_a_column_that_marks_or_fails_a_reading(tmp_path, base, heading, one, rest):
    is_reading = heading == "Max" or (heading in ("Z offset", "Tol [%]") and base is ANGLES)
    rows = beside(base, [heading], [rest, one, *[rest] * (len(base) - 3)])
    assert vouched(write(tmp_path / "file.csv", rows, ";")) == ("withheld", "withheld" if is_reading else "pass")


def test_minutes_beside_seconds(tmp_path):
    assert outcome(tmp_path, beside(SECONDS, ["Min"], [3, 4, 4, 3]))[0] == "withheld"


def test_extremes_of_each_coordinate(tmp_path):
    for other, verdict in ((measured(0.006, seed=1)[0], "pass"), (BAD, "withheld")):
        ends = [
            ([f"{axis} {end}" for axis in "XYZ"], pick(GOOD, other))
            for end, pick in (("min", np.minimum), ("max", np.maximum))
        ]
        assert vouched(write(tmp_path / "file.csv", table(("XYZ", GOOD), *ends))) == (verdict, verdict)


def test_comments_and_struck_rows(tmp_path):
    for change, verdict in (
        ({"comment": Comment("slipped", "")}, "withheld"),
        ({"font": Font(strike=True)}, "withheld"),
    ):
        book = openpyxl.load_workbook(path := workbook(tmp_path, {"A": ANGLES}))
        setattr(book["A"]["B3"], *change.popitem())
        book.save(path)
        assert vouched(path) == (verdict, "pass")


@pytest.mark.parametrize(("middle", "verdict"), [(0.002, "pass"), (-0.04, "withheld")])
def test_the_grooves_own_middle(tmp_path, middle, verdict):
    walls = np.array([[x, y, middle + way * (WALL + 0.1)] for x, y in ((36, 1), (-2, 36)) for way in (1, -1)])
    planes = [f"FA(W)=FEAT/PLANE,CART,0,0,{z},0,0,1" for z in (middle, *walls[:2, 2])]
    assert vouched(dmis(tmp_path, planes[0])) == (verdict, verdict)
    assert vouched(dmis(tmp_path, *planes[1:])) == (verdict, verdict)
    assert vouched(dmis(tmp_path, points=np.vstack([GOOD, walls]))) == (verdict, verdict)


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("$$ tooth 7 was left out", "withheld"),
        ("TEXT/OUTFIL,'apex 0.04'", "withheld"),
        ("TA(S)=TOL/SYM,0.08,OUTOL", "withheld"),
        ("FA(M)=FEAT/PARPLN,INNER,MIDPL,CART,0,0,0.04,0,0,1,28.5", "withheld"),
        ("FA(M)=FEAT/PLANE,CART,0,0,0,0.001,0,1", "withheld"),
        ("$$ Operator: Vane", "pass"),
        ("FA(B)=FEAT/CIRCLE,INNER,CART,0,0,5,0,0,1,20.01", "pass"),
    ],
)
def test_other_dmis_statements(tmp_path, line, verdict):
    is_weighed = "apex 0.04" in line or line.startswith(
        ("FA(M)=FEAT/PLANE,CART,0,0,0,0.001", "TA(S)", "FA(M)=FEAT/PARPLN")
    )
    assert vouched(dmis(tmp_path, line)) == (verdict, "withheld" if is_weighed else "pass")


@pytest.mark.parametrize(("points", "verdict"), [(GOOD, "pass"), (BAD, "fail")])
def test_dmis_scans_alone(tmp_path, points, verdict):
    scan = (f"FA(C)[{n}]=FEAT/GCURVE,CART,PTDATA,{x:.4f},{y:.4f},{z:.4f},0,0,1" for n, (x, y, z) in enumerate(points))
    result = evaluate(dmis(tmp_path, *scan, points=[]))
    assert (result.verdict, result.points_used) == (verdict, 48)


def test_a_pass_does_not_rest_on_dropped_points(tmp_path):
    points = GOOD.copy()
    points[::6] += 0.1 * NORMALS[::6]
    assert vouched(write(tmp_path / "file.csv", table(("XYZ", points)))) == ("withheld", "withheld")
    assert hb.evaluate_symmetry(DESIGN, points, tolerance=0.6).verdict == "withheld"
    assert hb.evaluate_symmetry(DESIGN, points, tolerance=0.6, max_deviation=0.2).verdict == "pass"


def test_a_wrong_column_as_phi(tmp_path):
    radius, angle, z = polar(BAD)
    rows = table((["R", "Phi", "Z", "Phi nom"], np.column_stack([radius, angle, z, polar(OFF_DESIGN)[1]])))
    verdict, text = outcome(tmp_path, rows, columns="r=2,phi=5,z=4")
    assert verdict != "pass"
    assert "does not look like the measured one" in text


def test_deviations_in_thou(tmp_path):
    rows = table(("XYZ", NOMINAL), ("IJK", NORMALS), (["Dev [thou]"], measured(0.02)[1] / 0.0254))
    assert evaluate(write(tmp_path / "file.csv", rows)).apex_offset_mm == pytest.approx(0.02, abs=0.001)


def test_raw_columns_are_offered_as_a_set(tmp_path):
    rows = table((["X raw", "Y raw", "Z raw"], GOOD + np.array([0, 0, 0.04])), ("XYZ", GOOD))
    assert re.findall(r"--columns (\S+\w)", outcome(tmp_path, rows)[1]) == ["x=5,y=6,z=7", "x=2,y=3,z=4"]


def test_values_and_deviations_by_axis(tmp_path):
    def verdict(values, actual):
        return outcome(tmp_path, by_coordinate(["Value", "Dev"], values, actual - NOMINAL))[0]

    assert [verdict(each, each) for each in (GOOD, BAD)] == ["pass", "fail"]
    assert [verdict(NOMINAL, each) for each in (GOOD, BAD)] == ["pass", "fail"]
    assert verdict(OFF_DESIGN, BAD) == "withheld"


def test_the_flag(tmp_path):
    path = write(tmp_path / "file.csv", [["second shift's figures"], *ANGLES], ";")
    command = ["symmetry", "examples/symmetry_gear.toml", str(path), "--tolerance", "0.03"]
    runs = [CliRunner().invoke(app, [*command, *flag]) for flag in ([], ["--harmless", "1"], ["--harmless", "all"])]
    assert [each.exit_code for each in runs] == [1, 0, 2]


@pytest.mark.parametrize(
    "rows",
    [
        [[*ANGLES[0], "Apex 80 µm"], *ANGLES[1:]],
        [["tooth (best of three)", "xi"], *ANGLES[1:]],
        [*POINTS[:5], ["P5_est", *POINTS[5][1:]], *POINTS[6:]],
        [*POINTS[:5], ["P5", *(f"({each:.4f})" for each in POINTS[5][1:])], *POINTS[6:]],
    ],
)
def test_a_remark_in_a_heading_a_name_or_a_reading(tmp_path, rows):
    assert outcome(tmp_path, rows)[0] == "withheld"
    assert outcome(tmp_path, rows, harmless="column1,column2,column3,column4")[0] == "pass"
