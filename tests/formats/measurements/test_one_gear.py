"""One gear, whose symmetry error is 0.04 mm by construction, gives that figure or none, however it is written."""

import random
import re

import numpy as np
import pytest

import hbgear_cad as hb
from tests.support import point_files
from tests.support.point_files import ACTUAL, DESIGN, DEVIATIONS, NOMINAL, NORMALS, SHIFT, table, write

TRUE = pytest.approx(2 * SHIFT, abs=2e-4)


def evaluate(path, tolerance=0.03, **choices):
    return hb.evaluate_symmetry(DESIGN, hb.load_measurements(path, **choices), tolerance=tolerance)


def codes(result):
    return {finding.code for finding in result.findings}


def saved(rng, path, layout, words, *, states_unit=True):
    scale, title = rng.choice([(1, []), (1, [["Gear 7, lot 12"], []]), (1 / 25.4, [["Units: inch"]] * states_unit)])
    separator, decimal = rng.choice([",.", ";,", ";.", "\t.", "\t,", "|.", (None, ".")])
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    return write(path, title + layout(rng, words, scale), separator, decimal, encoding, places=6 + (scale < 1))


@pytest.mark.parametrize("layout", point_files.COMMON)
def test_common_layouts_are_read(tmp_path, layout):
    for seed in range(12):
        rng = random.Random(seed)
        result = evaluate(saved(rng, tmp_path / f"{seed}.dat", layout, rng.choice(point_files.ROLES)))
        assert (result.symmetry_error_mm, result.verdict, result.points_used) == (TRUE, "fail", 48), seed
        assert "table_read" in codes(result)


@pytest.mark.parametrize("layout", point_files.COMMON)
def test_any_layout_gives_the_true_result_or_none(tmp_path, layout):
    """In words that the reader does not know, with no unit, with no headings, or parted by blanks."""
    for seed in range(20):
        rng = random.Random(seed)
        path = tmp_path / f"{seed}.dat"
        if seed % 4 == 0:
            write(path, layout(rng, rng.choice(point_files.ROLES), 1)[rng.randrange(2) :], "\t")
            path.write_text(path.read_text(encoding="utf-8").replace("\t", " "), encoding="utf-8")
        else:
            saved(rng, path, layout, rng.choice(point_files.FOREIGN), states_unit=False)
        try:
            result = evaluate(path)
        except hb.InputError:
            continue
        assert result.verdict == "withheld" or (result.symmetry_error_mm, result.verdict) == (TRUE, "fail"), seed


@pytest.mark.parametrize("layout", point_files.TREACHEROUS)
def test_a_layout_that_hides_the_error_never_passes(tmp_path, layout):
    budget = hb.UncertaintyBudget(components=[hb.UncertaintyComponent(name="Machine", value_um=2)])
    for seed in range(24):
        rng = random.Random(seed)
        path = saved(rng, tmp_path / f"{seed}.dat", layout, rng.choice(point_files.ROLES))
        try:
            result = hb.evaluate_symmetry(DESIGN, hb.load_measurements(path), tolerance=0.03, budget=budget)
        except hb.InputError:
            continue
        true = pytest.approx(2 * SHIFT, abs=0.002)
        assert result.verdict == "withheld" or (result.symmetry_error_mm, result.verdict) == (true, "fail"), seed


@pytest.mark.parametrize(
    "rows",
    [
        table(("XYZ", NOMINAL), (["U", "V", "W"], ACTUAL)),
        table(("XYZ", NOMINAL), ("XYZ", ACTUAL)),
        table(("XYZ", NOMINAL), ("IJK", NORMALS), ("XYZ", ACTUAL))[1:],
        table(("XYZ", NOMINAL), ("IJK", NORMALS), (["Deviation"], 1000 * DEVIATIONS)),
    ],
)
def test_the_flag_that_a_refusal_offers_gives_the_true_result(hbgear, tmp_path, rows):
    files = hb.save(DESIGN, tmp_path / "gear.toml"), write(tmp_path / "points.csv", rows)
    refused = hbgear("symmetry", *files)
    assert refused.exit_code == 2
    offer = re.findall(r"--columns (\S+\w)", refused.stderr)[-1]
    assert hbgear("symmetry", *files, "--columns", offer, "--json").data["symmetry_error_mm"] == TRUE


def test_the_result_says_what_was_read(tmp_path):
    rows = table(("XYZ", NOMINAL), (["Xm", "Ym", "Zm"], ACTUAL), (["Force"], DEVIATIONS))
    result = evaluate(write(tmp_path / "points.xlsx", rows, None))
    assert result.source == hb.TableSource(
        sheet="Sheet",
        columns={"x": "Xm", "y": "Ym", "z": "Zm"},
        units=dict.fromkeys("xyz", "mm"),
        units_stated=False,
        unused_columns=("X", "Y", "Z", "Force"),
    )
    assert any("not used: 'Force'" in text for text in result.warnings)
    assert evaluate(tmp_path / "points.xlsx", columns={"x": "X", "y": 3, "z": "z"}).verdict == "withheld"


@pytest.mark.parametrize("form", ["CART", "ANGDEC", "ANGDMS"])
def test_dmis(tmp_path, form):
    def fields(x, y, z):
        if form == "CART":
            return f"CART, {x / 25.4:.7f}, {y / 25.4:.7f}, $\n  {z / 25.4:.7f}"
        angle = np.degrees(np.arctan2(y, x))
        minutes, seconds = divmod(abs(angle) * 3600, 60)
        text = f"{'-' * int(angle < 0)}{minutes // 60:.0f}:{minutes % 60:.0f}:{seconds:.3f}"
        return f"POL,{np.hypot(x, y) / 25.4:.7f},{text if form == 'ANGDMS' else angle},{z / 25.4:.7f}"

    lines = [
        "$$ Gear 7",
        f"UNITS/INCH,{form.replace('CART', 'ANGDEC')}",
        "FA(BORE)=FEAT/CIRCLE,INNER,CART,0,0,0,0,0,1,1",
    ]
    for number, pair in enumerate(zip(NOMINAL, ACTUAL, strict=True)):
        lines += [
            f"{kind}(P{number}) = FEAT/POINT,{fields(*each)},0,0,1"
            for kind, each in zip(("F", "FA"), pair, strict=True)
        ]
    (tmp_path / "out.dmo").write_text("\n".join(lines))
    result = evaluate(tmp_path / "out.dmo")
    assert (result.symmetry_error_mm, result.points_used, result.source.units["z"]) == (TRUE, 48, "inch")
    assert any("line 3 of" in text for text in result.warnings)


def test_a_machines_text_report(tmp_path):
    blocks = [
        f"DIM LOC{number}= LOCATION OF POINT PNT{number}  UNITS=MM\nAX   NOMINAL   +TOL   -TOL   MEAS   DEV\n"
        + "".join(
            f"{axis}  {n:.5f}  0.050  0.050  {a:.5f}  {a - n:.5f}\n" for axis, n, a in zip("XYZ", *pair, strict=True)
        )
        for number, pair in enumerate(zip(NOMINAL, ACTUAL, strict=True))
    ]
    (tmp_path / "report.txt").write_text("\n".join(blocks))
    assert evaluate(tmp_path / "report.txt").symmetry_error_mm == TRUE


def test_points_that_were_never_filled_in_count_as_left_out(tmp_path):
    rows = table(("XYZ", NOMINAL), (["X act", "Y act", "Z act"], ACTUAL))
    result = evaluate(write(tmp_path / "points.csv", rows[:25] + [row[:4] for row in rows[25:]]), tolerance=0.1)
    assert (result.verdict, "much_left_out" in codes(result)) == ("withheld", True)


@pytest.mark.parametrize(("good", "bad"), [("", "out of tol"), ("in tolerance", "OUTTOL"), ("IN", "Fehler")])
def test_a_points_status_does_not_drop_it(tmp_path, good, bad):
    header, *rows = table(("XYZ", ACTUAL))
    rows = [[bad if number < 6 else good, *row] for number, row in enumerate(rows)]
    assert evaluate(write(tmp_path / "points.csv", [["Status", *header], *rows])).points_used == 48


def test_deviations_from_another_nominal_leave_no_pass(tmp_path):
    """The places are not the design's, and yet not the measured ones either."""
    places = NOMINAL + np.random.default_rng(0).normal(0, 0.001, NOMINAL.shape)
    result = evaluate(write(tmp_path / "points.csv", table(("XYZ", places), ("IJK", NORMALS), (["Dev"], DEVIATIONS))))
    assert (result.verdict, "reading_in_doubt" in codes(result)) == ("withheld", True)


def test_an_unknown_column_beside_angles_is_a_further_run(tmp_path):
    path = tmp_path / "angles.csv"
    path.write_text("tooth,xi,second run,Temp [°C]\n1,0.001,0.09,20.1\n9,0.002,0.001,20.2\n")
    assert evaluate(path).verdict == "withheld"
    assert evaluate(path, tolerance=0.001).verdict == "fail"
    assert [evaluate(path, columns=name).verdict for name in ("xi", "second run")] == ["withheld", "fail"]
    both = evaluate(path, columns="left=2,right=3")
    assert (len(both.offsets), both.worst.flank, both.verdict) == (4, "right", "fail")
