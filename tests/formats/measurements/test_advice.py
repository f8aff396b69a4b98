"""A flag chooses what is reported. It silences no readings, and no advice leads a failing gear to a pass."""

import random
import re

import numpy as np
import openpyxl
import pytest

import hbgear_cad as hb
from tests.support.point_files import DESIGN, NAMES, NOMINAL, NORMALS, measured, table, write

XI_PER_MM = np.degrees(2 * np.tan(np.radians(30)) / 39.26)
"""By f = r ξ / tan β, where f is twice the offset."""
TEETH = [1, 9, 18, 26]
PLACES = (np.array(TEETH) - 1) * 360 / 34 - 0.01
FLANKS = [f"T{1 + index // 12}-{'LR'[index // 6 % 2]}-{'UL'[index // 3 % 2]}-{1 + index % 3}" for index in range(48)]
GOOD, BAD = 0.004, 0.025
PAIR = "[gear]\nteeth=23\nnormal_module=3\nhelix_angle=28\nhelix_width=40\n[groove]\nwidth=30\n[mate]\nteeth=97\n"


def xi(shift):
    return XI_PER_MM * (shift + np.array([0.0003, -0.0002, 0.0001, -0.0004]))


def angles(names, *columns):
    return [["Tooth", *names], *([tooth, *row] for tooth, row in zip(TEETH, np.array(columns).T.tolist(), strict=True))]


def two_columns_of_angles(rng, shift):
    names = rng.choice(["Left [deg],Right [deg]", "LF,RF", "Diff LF,Diff RF", "xi drive,xi coast", "xi,xi", "xi,B"])
    return {"A": angles(names.split(","), *rng.sample([xi(GOOD), xi(shift)], 2))}


def polar_angles(rng, shift):
    names = rng.choice(["phi upper [deg],phi lower [deg]", "Winkel oben,Winkel unten", "phi 1 [deg],phi 2 [deg]"])
    return {"A": angles(names.split(","), PLACES % 360, (PLACES - xi(shift)) % 360)}


def polar_angles_beside_a_difference(rng, shift):
    names = ["xi", "phi upper 2", "phi lower 2"]
    return {"A": angles(names, xi(GOOD), PLACES, PLACES - xi(shift))}


def two_tables_side_by_side(rng, shift):
    one, other = angles(["xi"], xi(GOOD)), angles(["xi"], xi(shift))
    if shift == BAD and rng.random() < 0.5:  # Only the rows by which it is longer fail.
        one, other = [*one, *[["", ""]] * 4], [*one, *other[1:]]
    return {"A": [[*left, "", *right] for left, right in zip(one, other, strict=True)]}


def two_sheets(rng, shift):
    name = rng.choice(["xi", "Left [deg]", None])
    tables = [angles([name], xi(each)) if name else table(("XYZ", measured(each)[0])) for each in (GOOD, shift)]
    return dict(zip(("First", "Second"), rng.sample(tables, 2), strict=True))


def two_sets_of_points(rng, shift):
    sets = rng.sample([measured(GOOD, seed=1)[0], measured(shift)[0]], 2)
    if rng.random() < 0.3:
        return {"A": table(*(([f"{axis} {run}"], sets[run][:, at]) for at, axis in enumerate("XYZ") for run in (0, 1)))}
    names = rng.choice([("XYZ", "XYZ"), (["X1", "Y1", "Z1"], ["X2", "Y2", "Z2"]), ("XYZ", ["X raw", "Y raw", "Z raw"])])
    return {"A": table(*zip(names, sets, strict=True))[rng.randrange(2) :]}


def taught_points(rng, shift):
    name, factor = rng.choice([("T", 1), ("Dev", 1), ("Dev [µm]", 1000), ("Q", 1000)])
    return {"A": table(("XYZ", measured(0, seed=1)[0]), ("IJK", NORMALS), ([name], factor * measured(shift)[1]))}


def rows_of_coordinates(rng, shift):
    right = np.array(["-R-" in name for name in FLANKS])[:, None]
    runs, headings = [np.where(right, measured(shift)[0], measured(GOOD)[0])], ["actual"]
    if rng.random() < 0.5:
        runs, headings = [measured(GOOD, seed=1)[0], *runs], ["actual", rng.choice(["actual", "again"])]
    pattern, values = rng.choice(["{}-Value_{}", "{}_{}"]), np.stack([*runs, NOMINAL], axis=2).tolist()
    rows = [
        [pattern.format(axis, name), *each]
        for name, point in zip(FLANKS, values, strict=True)
        for axis, each in zip("XYZ", point, strict=True)
    ]
    return {"A": [["id", *headings, "nominal"], *rows]}


def rows_above_the_headings(rng, shift):
    good, other = rng.choice(
        [
            [table(("XYZ", measured(each)[0])) for each in (GOOD, shift)],
            [angles(["xi"], xi(GOOD)), angles(["xi"], xi(shift))],
        ]
    )
    return {"A": [*other[1:7], *good]}


READABLE = [
    two_columns_of_angles,
    polar_angles,
    polar_angles_beside_a_difference,
    two_tables_side_by_side,
    two_sheets,
    two_sets_of_points,
    taught_points,
    rows_of_coordinates,
]


def saved(tmp_path, sheets):
    if len(sheets) == 1:
        return write(tmp_path / "file.csv", sheets["A"], ";")
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(tmp_path / "file.xlsx")
    return tmp_path / "file.xlsx"


def answer(path, design=DESIGN, tolerance=0.03, part="gear", **flags):
    try:
        result = hb.evaluate_symmetry(design, hb.load_measurements(path, **flags), tolerance=tolerance, part=part)
    except hb.InputError as error:
        return "refused", str(error)
    return result.verdict, " ".join(result.warnings)


def verdicts_by_advice(path):
    """The verdict for each set of flags that a user can reach by typing back what is offered."""
    waiting, found = [()], {}
    while waiting:
        if (flags := waiting.pop()) not in found:
            found[flags], text = answer(path, **dict(flags))
            offers = re.findall(r"--(columns|harmless) ((?:\w+=\d|\d|column\d)[\w=:,-]*(?<=\w))", text)
            offers += [("sheet", name) for name in ("First", "Second") if "--sheet" in text]
            waiting += [tuple(sorted((dict(flags) | {flag: value}).items())) for flag, value in offers]
    return found


@pytest.mark.parametrize("layout", [*READABLE, rows_above_the_headings])
def test_no_advice_leads_a_failing_gear_to_a_pass(tmp_path, layout):
    for seed in range(8):
        found = verdicts_by_advice(saved(tmp_path, layout(random.Random(seed), BAD)))
        assert "pass" not in found.values(), (seed, found)


@pytest.mark.parametrize("layout", READABLE)
def test_advice_leads_a_good_gear_to_a_pass(tmp_path, layout):
    for seed in range(4):
        found = verdicts_by_advice(saved(tmp_path, layout(random.Random(seed), 0.006)))
        assert "pass" in found.values(), (seed, found)


def test_chosen_points_pass_beside_the_plan_and_not_beside_a_failing_run(tmp_path):
    actual = ["X act", "Y act", "Z act"]
    unrelated = (["Force", "Valid"], np.column_stack([np.linspace(0.14, 0.17, 48), np.arange(48) % 2]))
    rows = table(("ABC", NOMINAL), ("DEF", measured(0.008, thinner=0.04)[0]), unrelated)
    for harmless, verdict in ((None, "withheld"), ("column8", "withheld"), ("column8,column9", "pass")):
        assert answer(saved(tmp_path, {"A": rows}), columns="x=5,y=6,z=7", harmless=harmless)[0] == verdict
    rows = table(("XYZ", measured(0)[0]), (actual, measured(BAD)[0]))
    assert (
        answer(saved(tmp_path, {"A": rows}), columns="x=2,y=3,z=4", harmless="column5,column6,column7")[0] == "withheld"
    )


def test_two_polar_angles_are_read_as_their_difference(tmp_path):
    path = saved(tmp_path, {"A": angles(["Angle lower", "Angle upper"], (PLACES - 0.03) % 360, PLACES + 0.02)})
    assert [row.angle_difference for row in hb.load_measurements(path).angle_differences] == pytest.approx([0.05] * 4)
    assert "--columns upper=3,lower=2" in answer(path, columns="angle_difference=2")[1]


@pytest.mark.parametrize("names", ["Left [deg],Right [deg]", "LF,RF", "Δφ Zug,Δφ Schub", "xi 1,xi 2"])
def test_both_flanks_are_offered_first(tmp_path, names):
    text = answer(saved(tmp_path, {"A": angles(names.split(","), xi(GOOD), xi(BAD))}))[1]
    assert re.findall(r"--columns (\S+)", text)[0] == "left=2,right=3"


def test_readings_that_are_vouched_for_count_as_left_out(tmp_path):
    rows = [*table(("XYZ", measured(BAD)[0]))[1:], *table(("XYZ", measured(GOOD)[0]))]
    verdict, text = answer(saved(tmp_path, {"A": rows}), harmless="1-48")
    assert (verdict, "48 of 96 readings" in text) == ("withheld", True)


@pytest.mark.parametrize(
    ("name", "part"),
    [
        *((each, "mate") for each in ("Bull gear", "Mate", "Wheel", "Großrad", "Gear 97T", "Rad z97", "Planet")),
        *((each, "gear") for each in ("Pinion", "Ritzel", "Gear 23T", "Sun wheel")),
        ("Ring", None),
    ],
)
def test_a_title_says_which_gear_it_is(tmp_path, name, part):
    (tmp_path / "pair.toml").write_text(PAIR)
    design, rows = hb.load(tmp_path / "pair.toml"), angles(["xi"], xi(0.001))[:3]
    for sheets in ({"A": [[f"Part: {name}"], *rows]}, {name: rows, "Notes": []}):
        path = saved(tmp_path, sheets)
        passed = [each for each in ("gear", "mate") if answer(path, design, part=each)[0] == "pass"]
        assert passed == [part] * bool(part)


@pytest.mark.parametrize(
    ("title", "tolerance", "verdict"),
    [
        ("Tolerance: 30 µm", 0.762, "withheld"),
        ("Tolerance ±0.015", 0.762, "withheld"),
        ("Tolerance ±0.03", 1.3, "pass"),
        ("Tolerance ±0.005", 0.08, "pass"),
    ],
)
def test_a_stated_tolerance_shows_a_slip_in_the_one_given(tmp_path, title, tolerance, verdict):
    rows = [[title], *table(("XYZ", measured(BAD)[0]))]
    assert answer(saved(tmp_path, {"A": rows}), tolerance=tolerance)[0] == verdict


@pytest.mark.parametrize(("height", "verdict"), [(-0.025, "withheld"), (0.002, "pass")])
def test_a_circle_in_the_groove_locates_its_middle(tmp_path, height, verdict):
    lines = [f"FA(NUT)=FEAT/CIRCLE,OUTER,CART,0,0,{height},0,0,1,69.5"]
    lines += [f"FA({n})=FEAT/POINT,CART,{x},{y},{z}" for n, (x, y, z) in zip(NAMES, measured(GOOD)[0], strict=True)]
    (tmp_path / "file.dmo").write_text("\n".join(lines))
    assert answer(tmp_path / "file.dmo")[0] == verdict


def test_minutes_and_seconds_under_a_heading_in_degrees(tmp_path):
    path = saved(tmp_path, {"A": [["xi [deg]"], ["2'31\""], ["-2.5'"], ["151''"]]})
    seconds = [3600 * row.angle_difference for row in hb.load_measurements(path).angle_differences]
    assert seconds == pytest.approx([151, -150, 151])
    assert "Give one number" in answer(saved(tmp_path, {"A": [["xi [deg]"], ["0.0041/0.0421"]]}))[1]
