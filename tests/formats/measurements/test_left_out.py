"""No pass rests on points that were dropped, on a unit that was assumed, or on a run that was cut short."""

import numpy as np
import pytest

import hbgear_cad as hb
from hbgear_cad.layout import lay_out
from tests.formats.measurements.test_accounted_for import WALL, dmis, vouched
from tests.formats.measurements.test_other_readings import outcome
from tests.formats.measurements.test_unread import ANGLES, GOOD, POINTS, evaluate, workbook
from tests.support.point_files import DESIGN, NOMINAL, NORMALS, measured, table, write
from tests.support.probing import grid, helicoid

ROOT = lay_out(DESIGN).gear.teeth.root_circle_radius


def batch(last):
    parts = [*(measured(0.003, seed=seed)[0] for seed in range(7)), last]
    return [["Serial", *"XYZ"], *([f"N{n}", *point] for n, part in enumerate(parts) for point in part.tolist())]


@pytest.mark.parametrize("seed", range(8))
def test_one_bad_part_of_a_batch_wherever_it_lies(tmp_path, seed):
    rng = np.random.default_rng(seed)
    points = measured(0.03, thinner=rng.choice([0, 0.12, -0.2]))[0]
    turned = (points[:, 0] + 1j * points[:, 1]) * np.exp(1j * rng.choice([0.002, 0.006, 0.02]))
    points = np.column_stack(
        [turned.real + rng.choice([0, 0, 400]), turned.imag, points[:, 2] + rng.choice([0, 0, 150])]
    )
    assert outcome(tmp_path, batch(points))[0] in ("withheld", "fail", "refused")


def test_a_part_that_is_undecided_alone_does_not_pass_in_a_batch(tmp_path):
    budget = hb.UncertaintyBudget(components=[hb.UncertaintyComponent(name="Datum", value_um=4)])
    close = measured(0.012)[0]
    for readings, verdict in ((batch(GOOD), "pass"), (table(("XYZ", close)), "undecided"), (batch(close), "withheld")):
        points = hb.load_measurements(write(tmp_path / "file.csv", readings))
        assert hb.evaluate_symmetry(DESIGN, points, tolerance=0.03, budget=budget).verdict == verdict


def test_each_part_needs_both_helices(tmp_path):
    assert outcome(tmp_path, batch(GOOD))[0] == "pass"
    verdict, text = outcome(tmp_path, batch(GOOD[GOOD[:, 2] > 0]))
    assert (verdict, "one helix only" in text) == ("withheld", True)


def test_parts_at_other_places_are_told_apart_by_their_titles(tmp_path):
    bad, others = measured(0.017)[0], np.delete(measured(0.002)[0], np.s_[::3], axis=0)
    lines = [f"FA(Q{n})=FEAT/POINT,CART,{x:.4f},{y:.4f},{z:.4f}" for n, (x, y, z) in enumerate(bad[::3])]
    result = evaluate(dmis(tmp_path, "PS(B)=PARTSN/'208'", *lines, points=others))
    assert result.verdict == "withheld"
    assert any("their titles" in text for text in result.warnings)


@pytest.mark.parametrize(("shift", "verdict"), [(0, "pass"), (0.2, "withheld"), (1.5, "withheld")])
@pytest.mark.parametrize("depth", [1, 5])
def test_walls_however_far_off(tmp_path, shift, verdict, depth):
    walls = [[f"P{90 + side}", ROOT - depth, 0.0, side * WALL + shift] for side in (1, -1)]
    assert outcome(tmp_path, [*POINTS, *walls, ["P99", ROOT / 3, 0.0, WALL + 7.0]])[0] == verdict


def test_a_run_that_was_cut_short(tmp_path):
    path = dmis(tmp_path)
    path.write_text(path.read_text().removesuffix("ENDFIL"))
    assert vouched(path) == ("withheld", "pass")


@pytest.mark.parametrize(
    "text", ["Tolerance 0.0005 in", 'Tolerance .0005"', "Uncertainty [inch] 0.00004", "Limit (in)"]
)
def test_another_unit_anywhere_refuses_an_unstated_one(tmp_path, text):
    rows = table(("XYZ", NOMINAL), ("IJK", NORMALS), (["Dev"], measured(0.03)[1] / 25.4))
    for placed in ([[text], *rows], [*rows, [text]]):
        verdict, message = outcome(tmp_path, placed)
        assert (verdict, "speaks of inch" in message) == ("refused", True)


def test_deviations_that_may_be_no_signed_ones(tmp_path):
    deviations = measured(0.004)[1]
    sizes = np.append(-0.0002, np.abs(deviations[1:]))
    plan = (("XYZ", NOMINAL), ("IJK", NORMALS))
    assert "no sign" in outcome(tmp_path, table(*plan, (["Dev"], sizes)))[1]
    limits = (["Tol"], np.full(len(sizes), 0.01))
    assert "excess" in outcome(tmp_path, table(*plan, limits, (["Error"], deviations)))[1]
    assert outcome(tmp_path, [["Uncertainty 2 µm"], *table(*plan, limits, (["Dev"], deviations))])[0] == "pass"


def test_a_unit_as_a_currency(tmp_path):
    measured = hb.load_measurements(workbook(tmp_path, {"Data": ANGLES}, [("B", "0.000\\ [$rad-407]")]))
    assert measured.angle_differences[0].angle_difference == pytest.approx(0.171887, rel=1e-5)  # 0.003 rad.


@pytest.mark.parametrize("row", [["Range", 0.04], ["Mean", 0.02], ["Std dev", 0.015]])
def test_a_summary_of_other_readings(tmp_path, row):
    assert outcome(tmp_path, [*ANGLES, row])[0] == "withheld"


@pytest.mark.parametrize(("last", "verdict"), [("", "pass"), ("DIM D99= LOCATION OF POINT A99 UNITS=MM", "withheld")])
def test_a_pc_dmis_report(tmp_path, last, verdict):
    lines = ["PART NAME : SUN", "STATS COUNT : 3"]
    for number, (planned, actual) in enumerate(zip(NOMINAL, GOOD, strict=True)):
        lines += [f"DIM D{number}= LOCATION OF POINT A{number}  UNITS=MM", "AX NOMINAL MEAS DEV"]
        lines += [f"{axis} {a:.4f} {b:.4f} {b - a:.4f}" for axis, a, b in zip("XYZ", planned, actual, strict=True)]
    (tmp_path / "report.txt").write_text("\n".join([*lines, last]))
    assert evaluate(tmp_path / "report.txt").verdict == verdict


def test_one_flag_vouches_for_all_the_lines(tmp_path):
    rows = [*POINTS, *([f"macro {letter * 4} returned"] for letter in "abcdefghijklmnopqrst")]
    assert vouched(write(tmp_path / "file.csv", rows)) == ("withheld", "pass")


def elsewhere(shift, seed):
    """The same flanks, each time at other places."""
    rng, (*flanks, radius, across) = np.random.default_rng(seed), grid()
    points = helicoid(DESIGN, *flanks, radius + rng.uniform(-0.4, 0.4, 48), across + rng.uniform(-0.1, 0.1, 48))
    return rng.normal(points + np.array([0, 0, shift]), 0.0003)


@pytest.mark.parametrize(("last", "verdict"), [(0.002, "pass"), (0.04, "withheld")])
def test_parts_that_only_their_order_or_their_nest_tells_apart(tmp_path, last, verdict):
    parts = np.array([elsewhere(last if seed == 7 else 0.002, seed) for seed in range(8)])
    assert hb.evaluate_symmetry(DESIGN, np.vstack(parts), tolerance=0.03).verdict == verdict
    rows = ([number % 8, *point] for number, point in enumerate(np.vstack(parts.swapaxes(0, 1)).tolist()))
    assert outcome(tmp_path, [["Nest", *"XYZ"], *rows])[0] == verdict


def test_one_gear_probed_level_by_level_with_its_helix_angle_off():
    levels = [(-1, 0.8), (-1, 0.5), (-1, 0.2), (1, 0.2), (1, 0.5), (1, 0.8)]
    radii = np.linspace(38.5, 40.0, 12)
    points = [
        helicoid(DESIGN, tooth, side, helix, radii, across, turn=0.0005 * across)
        for helix, across in levels
        for tooth in (0, 9, 17)
        for side in (1, -1)
    ]
    noisy = np.random.default_rng(0).normal(np.vstack(points), 0.0003)
    assert hb.evaluate_symmetry(DESIGN, noisy, tolerance=0.03).verdict == "pass"


@pytest.mark.parametrize(("turn", "verdict"), [(0, "pass"), (0.005, "withheld")])
def test_a_point_at_a_tooths_end_must_continue_its_flank(turn, verdict):
    points = np.vstack([GOOD, helicoid(DESIGN, 0, 1, 1, 39, 0.9999, turn=turn)])
    result = hb.evaluate_symmetry(DESIGN, points, tolerance=0.03)
    assert (result.verdict, len(result.unused)) == (verdict, 1)


def test_a_part_with_no_readings(tmp_path):
    assert vouched(write(tmp_path / "file.csv", [["Part 1"], *POINTS, ["Part 2"]])) == ("withheld", "pass")
    assert outcome(tmp_path, [["Part 1"], *POINTS, ["Part 1"]])[0] == "pass"
    for lines in (["PS(B)=PARTSN/'208'", "F(P1)=FEAT/POINT,CART,39,0,9"], ["MEAS/POINT,F(Q1),1"]):
        path = dmis(tmp_path)
        path.write_text(path.read_text().replace("ENDFIL", "\n".join([*lines, "ENDFIL"])))
        assert evaluate(path).verdict == "withheld"


@pytest.mark.parametrize(("label", "own", "other"), [("Teeth", 34, 51), ("Module", 2, 3), ("Helix angle", 30, 15)])
def test_angles_of_another_gear(tmp_path, label, own, other):
    assert outcome(tmp_path, [[label, own], *ANGLES])[0] == "pass"
    assert vouched(write(tmp_path / "file.csv", [[label, other], *ANGLES])) == ("withheld", "withheld")


@pytest.mark.parametrize(("unit", "verdict"), [("deg", "pass"), ("rad", "withheld")])
def test_an_angle_that_is_rounded_to_nothing(tmp_path, unit, verdict):
    assert outcome(tmp_path, [["tooth", f"xi [{unit}]"], [1, "0.000"]])[0] == verdict


def test_a_file_with_only_a_scan_of_the_bore_is_refused(tmp_path):
    (tmp_path / "out.dmo").write_text("UNITS/MM,ANGDEC\nFA(BORE)[1]=FEAT/GCURVE,CART,PTDATA,5,0,10\nENDFIL\n")
    with pytest.raises(hb.InputError, match="has only scans, and none lies on the teeth"):
        hb.evaluate_symmetry(DESIGN, hb.load_measurements(tmp_path / "out.dmo"))
