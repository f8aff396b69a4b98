"""All readings share one datum, and both helices of a flank are of one part. The zone ends at 0.015 mm."""

import numpy as np
import pytest

import hbgear_cad as hb
from tests.formats.measurements.test_unread import GOOD, POINTS, evaluate, workbook
from tests.support.point_files import DESIGN, NOMINAL, NORMALS, measured, table, write

RADIUS, HALF = float(np.hypot(*NOMINAL[0, :2])), DESIGN.groove.width / 2


def rows_of(points):
    return table(("XYZ", points.round(5)))


def walls(name, middle, ways=(1, -1), radius=RADIUS):
    return [[f"{name} {n}", radius * (-1) ** n, 0.0, middle + way * HALF] for way in ways for n in range(2)]


@pytest.mark.parametrize(("error", "verdict"), [(0.001, "pass"), (0.009, "withheld")])
@pytest.mark.parametrize(("is_stated", "chosen"), [(True, "Run 1"), (False, "Run 2")])
def test_a_datum_error_holds_for_every_sheet(tmp_path, chosen, error, verdict, is_stated):
    first = rows_of(measured(0.0)[0])
    first = [[f"Z offset {error}"], *first] if is_stated else [*first, *walls("Wall", -error)]
    path = workbook(tmp_path, {"Run 1": first, "Run 2": rows_of(measured(0.009, seed=1)[0])})
    assert evaluate(path, sheet=chosen).verdict == verdict


@pytest.mark.parametrize(("middle", "verdict"), [(0.0, "pass"), (-0.02, "withheld")])
def test_a_sheet_of_walls_is_weighed_though_declared_harmless(tmp_path, middle, verdict):
    path = workbook(tmp_path, {"Run 1": POINTS, "Groove": [POINTS[0], *walls("Wall", middle, radius=0.8 * RADIUS)]})
    assert evaluate(path, sheet="Run 1", harmless="sheet3").verdict == verdict
    assert evaluate(path, sheet="Run 1").verdict == verdict


@pytest.mark.parametrize(("noise", "verdict"), [(0.0004, "pass"), (0.0, "withheld"), (0.005, "withheld")])
def test_another_sheet_is_judged_as_the_chosen_one(tmp_path, noise, verdict):
    errors = noise * np.outer(np.random.default_rng(0).choice([-1, 1], 16), [1, -2, 1]).ravel()  # No flank moves.
    errors += np.random.default_rng(1).normal(0, min(noise, 0.0004), 48)
    path = workbook(tmp_path, {"Run 1": POINTS, "Run 2": rows_of(NOMINAL + errors[:, None] * NORMALS)})
    budget = hb.UncertaintyBudget(components=[hb.UncertaintyComponent(name="Probe", value_um=0.5, applies_to="point")])
    points = hb.load_measurements(path, sheet="Run 1")
    assert hb.evaluate_symmetry(DESIGN, points, tolerance=0.03, budget=budget).verdict == verdict


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ("DATSET/FA(MID),ZDIR,ZORIG", "pass"),
        ("DATSET/FA(BORE),ZDIR,XORIG,YORIG,FA(MID),ZORIG", "pass"),
        ("TRANS/XORIG,FA(BORE),ZORIG,FA(MID),YORIG,FA(BORE)", "pass"),
        ("DATSET/FA(APEX),ZDIR,ZORIG", "withheld"),
        ("DATSET/DAT(MID),ZDIR,FA(TOP),ZORIG", "withheld"),
        ("DATSET/ZORIG", "withheld"),
        ("DATSET/TRMATX,1,0,0,0,1,0,0,0,1,0,0,0.02", "withheld"),
        ("TRANS/ZORIG,F(MID)", "withheld"),
        ("TRANS/ZORIG,FA(GROOVE_WALL)", "withheld"),
        ("TRANS/ZORIG,FA(BORE_MID)", "withheld"),
        ("TRANS/ZORIG,FA(PLN_NUTMITTE_1)", "pass"),
        ("TRANS/ZORIG,FA(MID_TEETH)", "withheld"),
        ("TRANS/ZORIG,FA(MITTE_VERZ)", "withheld"),
        ("TRANS/ZORIG,FA(MID_BF)", "withheld"),
        ("DATSET/FA(CYL_TEETH),ZDIR,FA(MID),ZORIG", "withheld"),
        ("ROTATE/XAXIS,FA(PLN_BF),ZDIR\nD(B)=TRANS/ZORIG,FA(MID)", "withheld"),
    ],
)
def test_the_origin_of_z(tmp_path, statement, verdict):
    read = [f"FA(P{number})=FEAT/POINT,CART,{x:.4f},{y:.4f},{z:.4f}" for number, (x, y, z) in enumerate(GOOD)]
    (tmp_path / "out.dmo").write_text("\n".join([f"D(A)={statement}", *read]))
    assert evaluate(tmp_path / "out.dmo").verdict == verdict


@pytest.mark.parametrize(
    ("label", "values", "verdict"),
    [
        ("Serial", ("17", "18"), "withheld"),
        ("Workpiece", ("A17", "A18"), "withheld"),
        ("Date", ("2031-04-03", "2031-04-04"), "withheld"),
        ("Date", ("2031-04-03 10:00", "2031-04-03 10:20"), "pass"),
        ("Part", ("upper", "lower"), "pass"),
        ("Order", ("4711", "4712"), "withheld"),
        ("Drawing", ("A17", "A18"), "withheld"),
        ("Program", ("P17", "P18"), "withheld"),
        ("Program", ("P17 upper", "P17 lower"), "pass"),
        ("Stylus", ("S1", "S2"), "pass"),
    ],
)
@pytest.mark.parametrize("is_title", [True, False])
def test_a_label_for_each_helix(tmp_path, label, values, verdict, is_title):
    rows = [] if is_title else [[label, *POINTS[0]]]
    for value, way in zip(values, (1, -1), strict=True):
        helix = [row for row in POINTS[1:] if way * row[3] > 0]
        rows += [[f"{label}: {value}"], POINTS[0], *helix] if is_title else [[value, *row] for row in helix]
    assert evaluate(write(tmp_path / "p.csv", rows)).verdict == verdict


@pytest.mark.parametrize("name", ["Einstich", "Gap", "Inner face"])
@pytest.mark.parametrize(("middle", "verdict"), [(0.0, "pass"), (0.9, "withheld")])
def test_other_names_of_a_wall(tmp_path, name, middle, verdict):
    path = write(tmp_path / "p.csv", [*POINTS, *walls(name, middle, ways=(1,))])
    assert evaluate(path, harmless="column1,50-51" if middle else None).verdict == verdict


def test_teeth_across_the_columns(tmp_path):
    with pytest.raises(hb.InputError, match="Transpose the table"):
        evaluate(write(tmp_path / "a.csv", [["tooth", 1, 10, 19], ["xi left", 0.002, 0.003, -0.001]]))


@pytest.mark.parametrize(
    ("feature", "verdict"), [("CYL1", "pass"), ("PLN_TOP_FACE", "pass"), ("PLN_TEETH", "withheld")]
)
def test_the_feature_that_sets_the_axis(tmp_path, feature, verdict):
    read = [f"P=FEAT/POINT,CARTESIAN\nTHEO/<0,0,0>\nACTL/<{x:.4f},{y:.4f},{z:.4f}>" for x, y, z in GOOD]
    (tmp_path / "run.txt").write_text(
        "\n".join([f"ALIGNMENT/LEVEL,ZPLUS,{feature}", "ALIGNMENT/TRANS,ZAXIS,MID", *read])
    )
    assert evaluate(tmp_path / "run.txt").verdict == verdict


@pytest.mark.parametrize(
    ("machine", "verdict"), [("Prismo", "pass"), ("Offline", "withheld"), ("Simulator", "withheld")]
)
def test_a_machine_that_measured_nothing(tmp_path, machine, verdict):
    assert evaluate(write(tmp_path / "p.csv", [[f"Machine: {machine}"], *POINTS])).verdict == verdict


@pytest.mark.parametrize(("reading", "verdict"), [(0.035, "withheld"), (9.5, "pass")])
def test_a_later_block_with_no_unit_of_its_own(tmp_path, reading, verdict):
    first = [["Angles in arcsec"], ["tooth", "xi"], [1, 11.3], [10, -8.4]]
    second = [["tooth", "xi"], [19, reading], [28, 0.9 * reading]]  # The zone ends at 0.025°, or 90".
    assert evaluate(write(tmp_path / "a.csv", [*first, *second])).verdict == verdict


def test_a_later_block_of_deviations_with_no_unit_of_its_own(tmp_path):
    good, bad = 1000 * measured(0.004)[1], measured(0.025)[1]
    heading, *rows = table(("XYZ", NOMINAL), ("IJK", NORMALS), (["Dev"], np.append(good[:42], bad[42:])[:, None]))
    with pytest.raises(hb.InputError, match=r"line 46.*too small for µm"):
        evaluate(write(tmp_path / "p.csv", [["Deviations in µm"], heading, *rows[:42], heading, *rows[42:]]))


@pytest.mark.parametrize(("middle", "verdict"), [(0.001, "pass"), (-0.02, "withheld")])
@pytest.mark.parametrize(
    "features",
    [
        "MID=FEAT/PLANE,POLAR\nACTL/<0,0,{z}>,<0,0,1>",
        "GROOVE=FEAT/WIDTH,CARTESIAN\nACTL/<0,0,{z}>,<0,0,1>,20",
        "WALL_U=FEAT/CIRCLE,CARTESIAN\nACTL/<0,0,{up}>,<0,0,1>,50",
        "LIN1=FEAT/LINE,CARTESIAN\nACTL/<{r},0,{up}>,<1,0,0>\nLIN2=FEAT/LINE,CARTESIAN\nACTL/<{r},0,{down}>,<1,0,0>",
        "FA(SLOT1)=FEAT/PARPLN,INNER,MIDPL,CART,0,0,{z},0,0,1,20",
        "FA(PLN1)=FEAT/PLANE,POL,0,0,{z},0,0,1",
        "FA(WALL_U)=FEAT/LINE,UNBND,CART,{r},0,{up},1,0,0,0,0,1",
        "FA(WALL_L)=FEAT/GCURVE,CART,0,0,-10,0,0,1,PTDATA,{r},0,{down},0,{r},{down}",
        "FA(S1)[1]=FEAT/GCURVE,CART,PTDATA,{r},0,{up}\nFA(S2)[1]=FEAT/GCURVE,CART,PTDATA,{r},0,{down}",
        "FA(GROOVE_MID)[1]=FEAT/GSURF,CART,PTDATA,{r},0,{z}",
    ],
)
def test_any_feature_may_locate_the_groove(tmp_path, features, middle, verdict):
    form = "FA(P{})=FEAT/POINT,CART,{:.4f},{:.4f},{:.4f}"
    if not features.startswith("FA("):
        form = "P{}=FEAT/POINT,CARTESIAN\nTHEO/<0,0,0>\nACTL/<{:.4f},{:.4f},{:.4f}>"
    lines = [form.format(number, *point) for number, point in enumerate(GOOD)]
    lines.append(features.format(r=round(RADIUS - 3, 2), z=middle, up=middle + HALF, down=middle - HALF))
    (tmp_path / "run.txt").write_text("\n".join(lines))
    assert evaluate(tmp_path / "run.txt").verdict == verdict


@pytest.mark.parametrize(
    ("features", "verdict"),
    [
        (["FA(MID)=FEAT/PLANE,CART,0,0,-0.007,0,0,1"], "pass"),
        (["FA(BORE)=FEAT/CYLNDR,INNER,CART,0,0,0,0.00005,0,1,30"], "pass"),
        (
            ["FA(MID)=FEAT/PLANE,CART,0,0,-0.007,0,0,1", "FA(BORE)=FEAT/CYLNDR,INNER,CART,0,0,0,0.00005,0,1,30"],
            "withheld",
        ),
        (["FA(MID)=FEAT/PLANE,CART,0,0,0.014,0,0,1", "FA(MID)=FEAT/PLANE,CART,0,0,-0.013,0,0,1"], "withheld"),
    ],
)
def test_errors_of_the_set_up_add_whatever_their_signs(tmp_path, features, verdict):
    read = [f"FA(P{number})=FEAT/POINT,CART,{x:.4f},{y:.4f},{z:.4f}" for number, (x, y, z) in enumerate(GOOD)]
    (tmp_path / "out.dmo").write_text("\n".join([*features, *read]))
    assert evaluate(tmp_path / "out.dmo").verdict == verdict


@pytest.mark.parametrize(("error", "verdict"), [(0.002, "pass"), (0.007, "withheld")])
def test_a_stated_error_adds_to_a_stated_result(tmp_path, error, verdict):
    rows = [[f"Z offset {error} mm"], *POINTS, ["Apex offset: 0.011 mm"]]
    assert evaluate(write(tmp_path / "p.csv", rows)).verdict == verdict


@pytest.mark.parametrize("names", [["I", "J", "K", "Dev"], ["dX", "dY", "dZ"], ["dZ"]])
@pytest.mark.parametrize(("middle", "verdict"), [(0.001, "pass"), (-0.02, "withheld")])
def test_a_sheet_of_nominal_walls_with_their_deviations(tmp_path, names, middle, verdict):
    rows = []
    for row in walls("Wall", 0.0, radius=0.8 * RADIUS):
        way = -np.sign(row[3])
        rows.append([*row, *{4: [0, 0, way, way * middle], 3: [0, 0, middle], 1: [middle]}[len(names)]])
    path = workbook(tmp_path, {"Run 1": POINTS, "Groove": [[*POINTS[0], *names], *rows]})
    assert evaluate(path, sheet="Run 1", harmless="sheet3").verdict == verdict


@pytest.mark.parametrize(("size", "verdict"), [(0.004, "pass"), (0.025, "withheld")])
def test_a_profile_of_the_apex_and_a_ball_written_as_a_code(tmp_path, size, verdict):
    read = [f"FA(P{number})=FEAT/POINT,CART,{x:.4f},{y:.4f},{z:.4f}" for number, (x, y, z) in enumerate(GOOD)]
    (tmp_path / "out.dmo").write_text("\n".join([*read, f"TA(APEX)=TOL/PROFS,0.001,{size},INTOL"]))
    assert evaluate(tmp_path / "out.dmo").verdict == verdict
    rows = [["Probe: D2.000"], *POINTS[:25], [f"Probe: D{2 - 2 * size:.3f}"], *POINTS[25:]]
    assert evaluate(write(tmp_path / "p.csv", rows)).verdict == verdict


@pytest.mark.parametrize(("size", "verdict"), [(1.002, "pass"), (1.06, "withheld")])
def test_numbered_probes_of_two_sizes(tmp_path, size, verdict):
    rows = [["Probe 1 diameter: 1.000"], *POINTS[:25], [f"Probe 2 diameter: {size}"], *POINTS[25:]]
    assert evaluate(write(tmp_path / "p.csv", rows)).verdict == verdict
