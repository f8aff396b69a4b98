import csv
import runpy
from pathlib import Path

import pytest

from tests.support.designs import EXAMPLES

GEAR, POINTS, BUDGET = (EXAMPLES / f"symmetry_{name}" for name in ("gear.toml", "points.csv", "budget.toml"))
MEASURED = (GEAR, POINTS, "--probe-radius", 0.5)


def test_the_simulation_makes_the_example_file_and_finds_its_errors(hbgear):
    result = runpy.run_path(EXAMPLES / "symmetry_simulation.py")["result"]
    assert (result.apex_offset_mm, result.apex_runout_mm) == pytest.approx((0.008, 0.006), abs=0.0005)
    assert Path(POINTS.name).read_text() == POINTS.read_text()


@pytest.mark.parametrize(
    ("tolerance", "verdict", "status"), [(0.05, "pass", 0), (0.02, "undecided", 1), (0.01, "fail", 1)]
)
def test_the_published_example(hbgear, tolerance, verdict, status):
    files = EXAMPLES / "symmetry_large_gear.toml", EXAMPLES / "symmetry_angles.csv"
    result = hbgear("symmetry", *files, "--budget", BUDGET, "--tolerance", tolerance, "--json")
    assert (result.exit_code, result.data["verdict"]) == (status, verdict)
    assert result.data["symmetry_error_mm"] == pytest.approx(0.018138, abs=1e-6)
    assert result.data["expanded_uncertainty_mm"] == pytest.approx(0.0042, abs=5e-5)


def test_table_plot_and_csv(hbgear):
    result = hbgear("symmetry", *MEASURED, "-o", "é.svg", "-o", "offsets.csv")
    assert result.exit_code == 0
    assert "noise biases it upward" in result.stdout
    assert "at tooth 9" in Path("é.svg").read_text(encoding="utf-8")
    rows = list(csv.DictReader(Path("offsets.csv").read_text().splitlines()))
    assert [float(row["offset_mm"]) for row in rows[::2]] == pytest.approx([0.008, 0.011, 0.008, 0.005], abs=0.001)


@pytest.mark.parametrize("name", ["plan.csv", "plan.xyz"])
def test_a_plan_reads_back_as_a_perfect_gear(hbgear, name):
    assert hbgear("symmetry", GEAR, "--plan", name, "--teeth", 6, "--json").data["files"] == [name]
    assert Path(name).read_text().startswith("XYZIJK    METRIC\n" if "xyz" in name else "Name,X,Y,Z,I,J,K\n")
    data = hbgear("symmetry", GEAR, name, "--json").data
    assert (data["symmetry_error_mm"], data["points_used"], data["verdict"]) == (pytest.approx(0, abs=1e-6), 72, None)


def test_strays_are_listed_by_their_line(hbgear):
    Path("points.csv").write_text(POINTS.read_text() + "bore;10;0;20\n")
    result = hbgear("symmetry", GEAR, "points.csv", "--probe-radius", 0.5, "--json")
    assert result.data["unused"][0]["lines"] == [52]
    assert "line 52" in result.stderr


def test_the_report_carries_the_verdict(hbgear):
    Path("budget.toml").write_text('[[components]]\nname = "<b>probe</b>"\nvalue_um = 1')
    options = ("--probe-radius", 0.5, "--tolerance", 0.01, "--budget", "budget.toml")
    result = hbgear("report", GEAR, "--points", POINTS, *options, "-o", "page.html")
    page = Path("page.html").read_text(encoding="utf-8")
    assert result.exit_code == 1
    assert all(
        text in page
        for text in (
            "Apex symmetry",
            "It is beyond the tolerance",
            "tooth 9, left",
            "Read symmetry_points.csv",
            "&lt;b&gt;probe",
        )
    )
    assert "--tolerance is for measured points" in hbgear("report", GEAR, "--tolerance", 0.01).stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((GEAR,), "Give one of the two"),
        ((*MEASURED, "--plan", "a.csv"), "Give one of the two"),
        ((GEAR, "--plan", "a.csv", "--tolerance", 1), "--tolerance is for evaluating"),
        ((GEAR, "--plan", "a.csv", "--probe-radius", 9), "--probe-radius is 9 mm"),
        ((GEAR, "--plan", "a.csv", "--teeth", 0), "--teeth is 0"),
        ((*MEASURED, "--teeth", 2), "are for --plan"),
        ((*MEASURED, "--tolerance", "nan"), "--tolerance is nan"),
        ((*MEASURED, "--tolerance", -1), "--tolerance is -1"),
        ((*MEASURED, "--max-deviation", "inf"), "--max-deviation is inf"),
        ((*MEASURED, "--units", "yards"), "--units is 'yards'"),
        ((*MEASURED, "--units", "inch", "-o", "a.png"), "would fit if they were in mm"),
        ((*MEASURED, "--budget", EXAMPLES / "pinion.toml"), "pinion.toml: gear is not a known key"),
        ((GEAR, "absent.csv"), "absent.csv does not exist"),
    ],
)
def test_bad_input(hbgear, arguments, words):
    result = hbgear("symmetry", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr
    assert not list(Path().iterdir())


def test_straight_teeth_have_no_apex(hbgear):
    Path("spur.toml").write_text(GEAR.read_text().replace("30.0", "0"))
    result = hbgear("symmetry", "spur.toml", POINTS)
    assert result.exit_code == 2
    assert "no apex" in result.stderr


def test_the_points_are_never_overwritten(hbgear):
    Path("points.csv").write_bytes(POINTS.read_bytes())
    assert hbgear("symmetry", GEAR, "points.csv", "-o", "./points.csv").exit_code == 2
    assert Path("points.csv").read_bytes() == POINTS.read_bytes()


@pytest.mark.parametrize("name", ["plan.csv", "plan.xyz"])
def test_a_plan_replaces_only_a_plan(hbgear, name):
    assert [hbgear("symmetry", GEAR, "--plan", name, "--teeth", teeth).exit_code for teeth in (2, 3)] == [0, 0]
    *lines, last = Path(name).read_text().splitlines()
    cells = last.split(",")
    cells[-5] = f"{float(cells[-5]) + 0.002:.7f}"
    for readings in (POINTS.read_text(), "\n".join([*lines, ",".join(cells)])):
        Path(name).write_text(readings)
        result = hbgear("symmetry", GEAR, "--plan", name)
        assert (result.exit_code, "is not a probing plan" in result.stderr) == (2, True)
        assert Path(name).read_text() == readings
