"""Angles fit any gear and any places, so what their file says of those must be heeded."""

import json

import numpy as np
import pytest
from typer.testing import CliRunner

import hbgear_cad as hb
from hbgear_cad.cli.main import app
from tests.formats.measurements.test_unread import ANGLES, beside, evaluate
from tests.support.point_files import DESIGN, write
from tests.support.probing import helicoid

PAIR = "[gear]\nteeth=34\nnormal_module=2\nhelix_angle=30\nhelix_width=24\n[mate]\nteeth=103\n[groove]\nwidth=40\n"
LARGER = [["tooth", "xi"], [1, 0.009], [2, 0.011], [3, 0.008]]
"""By f = r ξ / tan β, 0.013 mm on the pinion and 0.040 mm on the wheel."""


def verdict(tmp_path, rows, **choices):
    return evaluate(write(tmp_path / "file.csv", rows, ";"), **choices).verdict


@pytest.mark.parametrize(
    ("title", "own", "other"),
    [
        *((each, 34, 103) for each in ("z = {}", "z={}", "Z={}", "{} teeth", "Bauteil: Rad z={}", "Zähnezahl {}")),
        *((each, 39.3, 118.9) for each in ("Radius: {}", "R = {}", "Measuring radius: {} mm", "Messradius {}")),
        ("Radius: {}", 1.547, 4.681),
        ("Pitch diameter: {}", 78.52, 237.87),
        ("Pressure angle: {}", 20, 25),
        ("Height: {}", 26, 120),
        ("Width: {}", 24, 90),
    ],
)
def test_a_stated_size_must_be_the_gears(tmp_path, title, own, other):
    assert verdict(tmp_path, [[title.format(own)], *ANGLES]) == "pass"
    assert verdict(tmp_path, [[title.format(other)], *ANGLES]) == "withheld"
    assert verdict(tmp_path, [[title.format(other)], *ANGLES], harmless="1") == "pass"


@pytest.mark.parametrize("title", ["Ball diameter 10", "4 teeth", "Messprotokoll Rad"])
def test_titles_that_say_nothing_of_the_gears_size(tmp_path, title):
    assert verdict(tmp_path, [[title], *ANGLES]) == "pass"


@pytest.mark.parametrize(("name", "own", "other"), [("Name", "T23", "T53"), ("Diameter", 78.5, 237.9)])
def test_a_size_in_a_column(tmp_path, name, own, other):
    for cell, expected in ((own, "pass"), (other, "withheld")):
        assert verdict(tmp_path, beside(ANGLES, [name], [cell] * 4), columns="angle_difference=2") == expected


def test_a_pair_needs_its_part_named(tmp_path):
    (tmp_path / "pair.toml").write_text(PAIR)
    design = hb.load(tmp_path / "pair.toml")

    def judged(rows, tolerance=0.02, **part):
        measured = hb.load_measurements(write(tmp_path / "file.csv", rows))
        return hb.evaluate_symmetry(design, measured, tolerance=tolerance, **part).verdict

    assert judged(LARGER, 0.05) == "pass"
    assert judged([["z = 34"], *LARGER]) == judged(beside(LARGER, ["radius"], [39.3] * 3)) == "pass"
    assert judged([["Module 2"], *LARGER]) == "withheld"
    assert [judged(LARGER), judged(LARGER, part="gear"), judged(LARGER, part="mate")] == ["withheld", "pass", "fail"]
    command = ["symmetry", str(tmp_path / "pair.toml"), str(tmp_path / "file.csv"), "--tolerance", "0.02", "--json"]
    for flags, expected in (([], "withheld"), (["--part", "gear"], "pass")):
        result = json.loads(CliRunner().invoke(app, [*command, *flags]).stdout)
        assert (result["verdict"], result["part"]) == (expected, "gear")
    command = ["report", str(tmp_path / "pair.toml"), "--points", str(tmp_path / "file.csv"), "--tolerance", "0.02"]
    result = json.loads(CliRunner().invoke(app, [*command, "-o", str(tmp_path / "page.html"), "--json"]).stdout)
    assert "symmetry_not_passed" in [each["code"] for each in result["findings"]]


@pytest.mark.parametrize(
    ("names", "equal", "unequal"),
    [
        (["Z upper", "Z lower"], (26.0, -26.002), (26.0, -26.03)),
        (["height", "Höhe unten"], (26.0, 26.002), (26.0, 25.97)),
        (["Z1 [in]", "Z2 [in]"], (1.0, -1.0001), (1.0, -1.0012)),
        (["A", "B"], (26.0, -26.002), (26.0, -26.03)),
        (["R upper", "R lower"], (39.3, 39.302), (39.3, 39.35)),
        (["R upper", "R lower"], (39.3, 39.3), (118.9, 118.9)),
        (["Δz"], (0.002,), (-0.03,)),
    ],
)
def test_unequal_places_are_weighed(tmp_path, names, equal, unequal):
    for values, expected in ((equal, "pass"), (unequal, "withheld")):
        rows = beside(ANGLES, names, *([each] * 4 for each in values))
        assert verdict(tmp_path, rows) == verdict(tmp_path, rows, columns="angle_difference=2") == expected


def test_unequal_radii_count_as_much_as_they_hide(tmp_path):
    """A gear with f = 0.03 mm reads nearly nothing if the lower point lies further out by the right amount."""
    (x, y, _), (u, v, _) = (helicoid(DESIGN, 0, 1, helix, r, 0.5)[0] for helix, r in ((1, 39.3), (-1, 39.34)))
    hidden = abs(np.arctan2(y, x) - np.arctan2(v, u)) * 39.26 / np.tan(np.radians(30))
    rows = [["R upper", "R lower", "xi"], *([39.3, 39.34, each] for each in (3e-5, -19e-5, 4e-5))]
    measured = hb.load_measurements(write(tmp_path / "file.csv", rows))
    verdicts = [hb.evaluate_symmetry(DESIGN, measured, tolerance=share * hidden).verdict for share in (0.98, 1.02)]
    assert verdicts == ["withheld", "pass"]


@pytest.mark.parametrize(("name", "factor"), [("xi [']", 60), ('xi ["]', 3600), ("xi (upper - lower)", 1)])
def test_headings_of_angles(tmp_path, name, factor):
    result = evaluate(write(tmp_path / "file.csv", [[name], [0.003 * factor], [0.005 * factor]], ";"))
    assert result.verdict == "pass"
    assert result.symmetry_error_mm == pytest.approx(39.26 * np.radians(0.005) / np.tan(np.radians(30)), rel=1e-3)


@pytest.mark.parametrize(
    "top", [[["xi [m°]"]], [["xi µ°"]], [['xi ["]']], [["Winkel in m°"], ["xi"]], [["Abgelesen in Rad"], ["xi"]]]
)
def test_units_that_could_be_misread(tmp_path, top):
    with pytest.raises(hb.InputError, match=r"unit|heading"):
        verdict(tmp_path, [*top, [0.003], [0.005]])
