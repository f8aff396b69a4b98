"""Files that hold a failing gear in a way that is easy to miss, and ordinary ones that must pass with no flag."""

import random
import re

import numpy as np
import openpyxl
import pytest

import hbgear_cad as hb
from hbgear_cad.analysis.symmetry.flanks import Probed
from hbgear_cad.analysis.symmetry.nominal import Nominal
from hbgear_cad.analysis.symmetry.sorting import sort_points
from hbgear_cad.layout import lay_out
from tests.support.designs import reference
from tests.support.point_files import DESIGN, NOMINAL, NORMALS, OFF_DESIGN, measured, table, write
from tests.support.probing import grid, helicoid, turned

BUDGET = hb.UncertaintyBudget(components=[hb.UncertaintyComponent(name="Machine", value_um=2)])
(BAD, BAD_DEVIATIONS), (GOOD, GOOD_DEVIATIONS) = measured(0.03), measured(0.008, thinner=0.04)
TRUE = pytest.approx(0.06, abs=0.003)


@pytest.fixture
def evaluate(tmp_path):
    def evaluate(rows, budget=None, **choices):
        points = hb.load_measurements(write(tmp_path / "points.csv", rows), **choices)
        return hb.evaluate_symmetry(DESIGN, points, tolerance=0.03, budget=budget)

    return evaluate


def offers(text):
    return re.findall(r"--columns (\S+\w)", str(text))


@pytest.mark.parametrize("mark", ["{}*", "* {}", "{} !!", "#{}", "({})", "[{}]", "<{}>"])
def test_marked_numbers_are_read(evaluate, mark):
    rows = table(("XYZ", np.vstack([GOOD[:42], BAD[42:]])))
    rows[43:] = [[name, *(mark.format(f"{value:.4f}") for value in point)] for name, *point in rows[43:]]
    result = evaluate(rows)
    assert (result.symmetry_error_mm, result.verdict, result.points_used) == (TRUE, "fail", 48)


@pytest.mark.parametrize("place", [1, 20, 48])
@pytest.mark.parametrize(
    "row",
    [
        ["Point 7"],
        ["Point 7", 9999.0, 9999.0, 9999.0],
        ["Point 7", "no hit"],
        ["", "#N/A", "#N/A", "#N/A"],
        ["?", "1.5?x", "2.5?x", "3.5?x"],
        ["Point 7", *["error"] * 3],
    ],
)
def test_one_row_with_no_reading_leaves_no_pass(evaluate, place, row):
    rows = [[name.replace("P", "Point ", name != "Point"), *rest] for name, *rest in table(("XYZ", GOOD))]
    assert evaluate(rows).verdict == "pass"
    assert evaluate([*rows[:place], row, *rows[place + 1 :]]).verdict == "withheld"


def test_a_stray_number_among_the_points_leaves_no_pass(evaluate):
    rows = table(("XYZ", GOOD))
    assert evaluate([*rows[:9], ["T", 0.04], *rows[9:]]).verdict == "withheld"
    assert evaluate([*rows, ["Temperature", 20.4]]).verdict == "pass"


def test_deviations_in_rows_or_whole_micrometres_are_tried_too(evaluate):
    for places, actual, verdict in ((OFF_DESIGN, BAD, "withheld"), (GOOD, GOOD, "pass")):
        rows = [*table(("XYZ", places)), ["Deviations"], *table(("XYZ", actual - NOMINAL))[1:]]
        assert evaluate(rows).verdict == verdict
    assert (
        evaluate(
            table(("XYZ", OFF_DESIGN), (["e"], np.abs(np.round(1000 * BAD_DEVIATIONS) + np.arange(48) % 2)))
        ).verdict
        == "withheld"
    )


def test_a_run_that_two_others_outvote_leaves_no_pass():
    points = np.vstack([measured(0)[0], measured(0, seed=1)[0], measured(0.16)[0][:6]])
    assert hb.evaluate_symmetry(DESIGN, points, tolerance=0.03).verdict == "withheld"


def test_a_flank_with_one_helix_leaves_no_pass():
    assert hb.evaluate_symmetry(DESIGN, GOOD[3:], tolerance=0.03).verdict == "undecided"


@pytest.mark.parametrize(("name", "factor"), [("T", 1), ("Tol", 1), ("Wert", 1000), ("Temp", -1), ("Z", 1)])
def test_an_unused_column_that_could_fail_the_gear_names_its_flags(evaluate, name, factor):
    rows = table(("XYZ", OFF_DESIGN), ("IJK", NORMALS), ([name + " 2" * (name == "Z")], factor * BAD_DEVIATIONS))
    result = evaluate(rows)
    assert result.verdict == "withheld"
    as_nominal = offers(" ".join(result.warnings))
    assert evaluate(rows, columns="x=2,y=3,z=4").verdict == "withheld"
    assert [evaluate(rows, columns=each).verdict for each in as_nominal] == ["fail"] * (name != "Z")


@pytest.mark.parametrize("title", ["Nominal points", "Sollwerte", "Gear 7: theoretical coordinates"])
def test_a_title_that_says_nominal_is_heeded(evaluate, title):
    assert evaluate([[title], *table(("XYZ", OFF_DESIGN))]).verdict == "withheld"
    rows = [[title], *table(("XYZ", OFF_DESIGN), ("IJK", NORMALS), (["Dev"], BAD_DEVIATIONS))]
    assert evaluate(rows).symmetry_error_mm == TRUE


@pytest.mark.parametrize(("first", "second"), [("Nominal", "Notes"), ("Points", "Abweichungen")])
def test_a_sheets_name_is_heeded(tmp_path, first, second):
    book = openpyxl.load_workbook(path := write(tmp_path / "points.xlsx", table(("XYZ", OFF_DESIGN)), None))
    book.active.title = first
    book.create_sheet(second).append([1, 14.2])
    book.save(path)
    assert hb.evaluate_symmetry(DESIGN, hb.load_measurements(path), tolerance=0.03).verdict == "withheld"


def test_the_plan_of_a_slightly_different_design_is_no_measurement():
    design = reference(stagger=0.3, lead=hb.Lead(crowning_um=8))
    points = np.round(helicoid(reference(stagger=0.3), *grid()), 4)
    assert hb.evaluate_symmetry(design, points, tolerance=0.03).verdict == "withheld"


def test_deviations_with_no_sign_are_refused_with_a_way_out(evaluate):
    nominal = (["X nom", "Y nom", "Z nom"], NOMINAL), ("IJK", NORMALS)
    both = table(*nominal, (["Dev"], np.abs(BAD_DEVIATIONS)), (["T"], BAD_DEVIATIONS))
    with pytest.raises(hb.InputError, match="no sign") as refusal:
        evaluate(both)
    assert evaluate(both, columns=offers(refusal.value)[0]).symmetry_error_mm == TRUE

    with_stock = table(*nominal, (["Dev"], BAD_DEVIATIONS + 0.05))
    with pytest.raises(hb.InputError, match="no sign") as refusal:
        evaluate(with_stock)
    assert "add --harmless column8" in str(refusal.value)
    assert evaluate(with_stock, harmless="column8").symmetry_error_mm == TRUE
    with pytest.raises(hb.InputError, match="no sign"):
        evaluate(with_stock, columns="x=2,y=3,z=4,i=5,j=6,k=7,deviation=8")
    for name in ("|Dev|", "3D Dev", "Dev_3D"):
        with pytest.raises(hb.InputError, match=r"no sign\. Export signed deviations, or the actual points\.$"):
            evaluate(table(*nominal, ([name], np.abs(BAD_DEVIATIONS))), harmless="column8")
    assert evaluate(table(*nominal, (["3D Dev"], BAD_DEVIATIONS))).symmetry_error_mm == TRUE


@pytest.mark.parametrize("again", [slice(0, 6), slice(12, 24), slice(3, 6)])
@pytest.mark.parametrize("budget", [None, BUDGET])
def test_a_partial_second_run_is_not_averaged_into_a_pass(again, budget):
    first, second = measured(0)[0], measured(0.034 if again.stop - again.start == 3 else 0.018, seed=1)[0]
    result = hb.evaluate_symmetry(DESIGN, np.vstack([first, second[again]]), tolerance=0.03, budget=budget)
    assert (result.symmetry_error_mm < 0.03, result.verdict) == (True, "withheld")


@pytest.mark.parametrize("way", ["Serial", "Nest", "block"])
def test_two_gears_at_different_places_pass_only_if_each_does(evaluate, way):
    def rows(shift):
        other = helicoid(DESIGN, *grid(radii=(38.6, 39.8, 40.2), across=(0.7, 0.3, 0.4))) + np.array([0, 0, shift])
        one, two = (table(("XYZ", points)) for points in (measured(0.008)[0], other))
        if way == "block":
            return [*one, ["Next"], *two]
        return [[way, *one[0]], *(["A", *row] for row in one[1:]), *(["B", *row] for row in two[1:])]

    assert [evaluate(rows(shift), BUDGET).verdict for shift in (0.0105, 0.0155)] == ["pass", "withheld"]


def test_scatter_far_beyond_the_budget_leaves_no_pass_where_it_could_matter():
    noisy = np.random.default_rng(0).normal(NOMINAL, 0.004)
    form = hb.UncertaintyComponent(name="Form", value_um=4, applies_to="point")
    verdicts = [
        hb.evaluate_symmetry(DESIGN, noisy, tolerance=tolerance, budget=budget).verdict
        for budget in (BUDGET, hb.UncertaintyBudget(components=[*BUDGET.components, form]))
        for tolerance in (0.04, 0.1)
    ]
    assert verdicts == ["withheld", "pass", "pass", "pass"]


@pytest.mark.parametrize(
    ("title", "degrees"),
    [
        ("Alle Winkel im Bogenmaß", 180 / np.pi),
        ("Einheit: Radiant", 180 / np.pi),
        ("Lengths in mm, angles in arcsec", 1 / 3600),
        ("Angle accuracy 2 degrees", 1),
        ("Angles in turns", None),
        ("Unit: Strich", None),
    ],
)
def test_a_titles_unit_of_angle_is_taken_or_refused(tmp_path, title, degrees):
    path = write(tmp_path / "angles.csv", [[title], ["tooth", "xi"], [1, "0.0002*"]], ";")
    if degrees is None:
        with pytest.raises(hb.InputError, match="unknown unit"):
            hb.load_measurements(path)
    else:
        assert hb.load_measurements(path).angle_differences[0].angle_difference == pytest.approx(0.0002 * degrees)


@pytest.mark.parametrize(
    ("title", "factor"), [("Deviations [in]", 1 / 25.4), ("Abweichung in µm", 1000), (None, 1 / 25.4)]
)
def test_the_deviations_own_unit_is_taken(evaluate, title, factor):
    rows = table((["X [mm]", "Y [mm]", "Z [mm]"], NOMINAL), ("IJK", NORMALS), (["Dev"], factor * BAD_DEVIATIONS))
    rows = [[title], *rows] if title else [rows[0], *([*row[:-1], f"{row[-1]:.6f} in"] for row in rows[1:])]
    assert evaluate(rows).symmetry_error_mm == TRUE


def test_a_wrong_stagger_is_named():
    points = np.where(GOOD[:, 2:] > 0, turned(GOOD, 0.6 * 360 / 34), GOOD)
    with pytest.raises(hb.InputError, match=r"check gear.stagger, which is 0"):
        hb.evaluate_symmetry(DESIGN, points)


@pytest.mark.parametrize("headings", [[[*"XYZXYZ"]], [[*"XYZ", "X2", "Y2", "Z2"]], []])
def test_points_side_by_side_are_refused_with_no_flag_that_drops_half(evaluate, headings):
    for left, right in ((BAD[BAD[:, 2] > 0], BAD[BAD[:, 2] < 0]), (GOOD[:24], BAD[24:])):
        with pytest.raises(hb.InputError, match=r"side by side. Put them under each other"):
            evaluate([*headings, *np.hstack([left, right]).tolist()])


def test_a_pc_dmis_routine(tmp_path):
    text = "BORE =FEAT/CONTACT/CIRCLE/DEFAULT,CARTESIAN,IN\n THEO/<0,0,0>,<0,0,1>,20\n ACTL/<0,0,0>,<0,0,1>,20.01\n"
    for number, (nominal, actual) in enumerate(zip(NOMINAL, BAD, strict=True)):
        text += f"PNT{number} =FEAT/CONTACT/VECTOR POINT/DEFAULT,CARTESIAN\n"
        for word, (x, y, z) in (("THEO", nominal), ("ACTL", actual), ("TARG", nominal)):
            text += f"    {word}/<{x:.4f},{y:.4f},{z:.4f}>,<0,0,1>\n"
    (tmp_path / "routine.txt").write_text(text)
    result = hb.evaluate_symmetry(DESIGN, hb.load_measurements(tmp_path / "routine.txt"))
    assert (result.symmetry_error_mm, result.points_used) == (TRUE, 48)


@pytest.mark.parametrize(
    "body", [{}, {"hand": "left"}, {"internal": True, "rim_diameter": 200, "teeth": 60, "bore": 0}]
)
def test_the_normals_point_where_a_ball_would_lie(body):
    design = reference(**body)
    places = grid(radii=design.gear.teeth / np.cos(np.radians(30)) + np.array([-0.4, 0.2, 1]))
    points, nominal = helicoid(design, *places), Nominal(lay_out(design).gear)
    found = sort_points(nominal, points, 0.05)
    probed = Probed(nominal, np.arange(48), points, found.patch, found.turn, np.ones(1))
    assert pytest.approx(helicoid(design, *places, ball=1) - points, abs=1e-6) == probed.normals().T


@pytest.mark.parametrize("seed", range(40))
def test_an_ordinary_file_of_a_good_gear_passes_with_no_flag(evaluate, seed):
    rng = random.Random(seed)
    points, deviations = measured(rng.uniform(-0.011, 0.011), thinner=rng.choice([0, 0.04]), seed=seed)
    drift = np.linspace(0, 1, 48)
    blocks = [
        (["No."], np.arange(1, 49)),
        (["Tooth", "Side", "Helix"], np.column_stack(grid()[:3])),
        ("IJK", NORMALS),
        (["X nom", "Y nom", "Z nom"], NOMINAL),
        (["+Tol", "-Tol"], np.tile([0.05, -0.05], (48, 1))),
        (["Temp [°C]", "Time"], np.column_stack([20 + drift / 3, 300 * drift])),
        (["R", "Angle"], np.column_stack([np.hypot(*points.T[:2]), np.degrees(np.arctan2(*points.T[1::-1])) % 360])),
        rng.choice([(["Dev"], deviations), (["T"], -deviations), (["fn"], 1000 * deviations)]),
        (["dX", "dY", "dZ"], points - NOMINAL),
        (["3D distance"], np.abs(deviations)),
    ]
    place = rng.choice(["XYZ", ["X act", "Y act", "Z act"]])
    header, *rows = table((place, points), *rng.sample(blocks, rng.randrange(1, 5)))
    title = rng.choice([[], [["Design", "G-34"]], [["Nominal diameter 82.5"], ["Units: mm, degrees"]], [["Plan 7"]]])
    footer = rng.choice([[], [["2031-05-02"]], [["Checked by", "QA"]]])
    assert evaluate([*title, header, *rows, *footer], rng.choice([None, BUDGET])).verdict == "pass"
