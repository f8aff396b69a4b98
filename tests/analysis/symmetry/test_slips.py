"""Readings and sizes that are not what they are given as."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import hbgear_cad as hb
from tests.support.designs import EXAMPLES, reference
from tests.support.point_files import DESIGN, measured
from tests.support.probing import grid, helicoid

PITCH = 360 / 34
GOOD = measured(0.004)[0]
PAIR = hb.Design(gear=DESIGN.gear, groove=DESIGN.groove, mate=hb.Mate(teeth=97))
FILES = EXAMPLES / "symmetry_gear.toml", EXAMPLES / "symmetry_points.csv", "--probe-radius", 0.5


def rows(*angles, **place):
    return [hb.AngleDifference(angle_difference=angle, **place) for angle in angles]


def said(result):
    return " ".join(result.warnings)


@pytest.mark.parametrize(
    ("stagger", "pitches", "verdict"),
    [
        *((0, pitches, "withheld") for pitches in (1, -1, 8, 17)),
        *((0, pitches, "pass") for pitches in (0, 34, -34)),
        *((0.3, pitches, "pass") for pitches in (-0.3, 0.7, 33.7)),
        *((0.3, pitches, "withheld") for pitches in (-1.3, 1.7)),
        (-0.5, -0.5, "pass"),
        (-0.5, 1.5, "withheld"),
        (1, 0, "pass"),
    ],
)
def test_whole_pitches_are_no_small_offset(stagger, pitches, verdict):
    design, readings = reference(stagger=stagger), rows(pitches * PITCH - np.sign(pitches) * 0.002 + 0.001)
    assert hb.evaluate_symmetry(design, readings, tolerance=0.03).verdict == verdict
    assert ("whole pitches" in said(hb.evaluate_symmetry(design, readings))) == (verdict == "withheld")


@pytest.mark.parametrize("sides", [["left"] * 6, ["left", "right"] * 3])
def test_differences_from_their_mean(tmp_path, sides):
    def verdict(angles, **options):
        lines = [f"{side},{angle:.5f}" for side, angle in zip(sides, angles, strict=True)]
        (tmp_path / "a.csv").write_text("\n".join(["flank,angle difference [deg]", *lines]))
        return hb.evaluate_symmetry(DESIGN, hb.load_measurements(tmp_path / "a.csv", **options), tolerance=0.03).verdict

    angles = np.array([0.00413, 0.00127, -0.00231, 0.00352, 0.00089, -0.00144])
    means = np.array([angles[np.array(sides) == side].mean() for side in sides])
    assert [verdict(angles), verdict(angles - means)] == ["pass", "withheld"]
    assert verdict(angles - means, harmless="2") == "pass"


@pytest.mark.parametrize("column", [1, 2], ids=["side", "helix"])
def test_a_nominal_half_with_one_point_to_a_flank(column):
    places = grid(radii=[39.4], across=[0.5])
    errors = np.random.default_rng(1).normal(0.003, 0.001, 16) / 39.4
    for is_measured, verdict in ((True, "pass"), (places[column] > 0, "withheld")):
        points = helicoid(DESIGN, *places, turn=0.3 + errors * is_measured).round(4)
        result = hb.evaluate_symmetry(DESIGN, points, tolerance=0.03)
        assert (result.verdict, "is the plan" in said(result)) == (verdict, verdict == "withheld")


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        (("--tolerance", 30), 2, "for 30 µm, give 0.03"),
        (("--tolerance", 3.15), 2, "can read over 6.283 mm"),
        (("--tolerance", 300), 2, "30um"),
        (("--tolerance", "50um"), 0, "tolerance of 0.05 mm"),
        (("--tolerance", 2), 1, "write 2mm"),
        (("--tolerance", "2mm"), 0, "unusually wide"),
        (("--tolerance", 0.05, "--max-deviation", 20), 1, "--max-deviation is 20 mm"),
    ],
)
def test_limits_in_another_unit(hbgear, options, status, words):
    result = hbgear("symmetry", *FILES, *options)
    assert (result.exit_code, words in result.output) == (status, True)


def test_thousandths_of_an_inch_and_the_balls_size():
    with pytest.raises(hb.InputError, match=r"write 0\.005in"):
        hb.evaluate_symmetry(replace(DESIGN, units="inch"), GOOD, tolerance=5)
    with pytest.raises(hb.InputError, match="no such ball"):
        hb.evaluate_symmetry(DESIGN, rows(0.001), probe_radius=50)
    centres = helicoid(DESIGN, *grid(), ball=0.1)
    assert "not the diameter" in said(hb.evaluate_symmetry(DESIGN, centres, probe_radius=0.2))
    assert "diameter" not in said(hb.evaluate_symmetry(DESIGN, centres, probe_radius=0.1))


@pytest.mark.parametrize(
    ("units", "values", "verdict"),
    [
        ("mm", [0.004], "withheld"),
        ("mm", [0.001], "pass"),
        ("mm", [1, 0.004], "withheld"),
        ("mm", [1, 0.05, 0], "pass"),
        ("inch", [0.0002], "withheld"),
    ],
)
def test_a_budget_in_another_unit(units, values, verdict):
    """The symmetry error is 24.9 µm, which leaves 5.1 µm for k = 2."""
    budget = hb.UncertaintyBudget(components=[hb.UncertaintyComponent(name="A", value_um=each) for each in values])
    result = hb.evaluate_symmetry(replace(DESIGN, units=units), rows(0.021), tolerance=0.03, budget=budget)
    assert result.verdict == verdict


def test_each_gear_is_named_with_its_teeth(hbgear):
    hb.save(PAIR, "pair.toml")
    Path("a.csv").write_text("angle difference [deg]\n0.0151\n")
    given = "pair.toml", "--tolerance", 0.03
    assert "--part gear (34 teeth) or --part mate (97 teeth)" in hbgear("symmetry", *given, "a.csv").stderr
    assert "of the gear (34 teeth) is" in hbgear("symmetry", *given, "a.csv", "--part", "gear").stdout
    hbgear("report", *given, "--points", "a.csv", "--part", "mate")
    assert "The mate (97 teeth) as measured" in Path("pair.html").read_text(encoding="utf-8")
    assert "of the mate (97 teeth)" in hbgear("symmetry", "pair.toml", "--plan", "p.csv", "--part", "mate").stdout
    with pytest.raises(hb.InputError, match=r"gear \(sun, \d+ teeth\) or --part mate \(planet, \d+ teeth\) or --part"):
        hb.plan_probing(hb.load(EXAMPLES / "planetary_stage.toml"), part="wheel")


def test_readings_of_the_other_gear_are_told_so():
    points = helicoid(reference(teeth=97, hand="left"), *grid(radii=(111, 112, 113)))
    for readings in (rows(0.001, radius=112), rows(0.001, tooth=60), points):
        with pytest.raises(hb.InputError, match=r"would with --part mate \(97 teeth\)"):
            hb.evaluate_symmetry(PAIR, readings)
    with pytest.raises(hb.InputError, match=r"--units sets them\.$"):
        hb.evaluate_symmetry(PAIR, rows(0.001, radius=300))


def test_rows_that_a_formula_left_at_zero(tmp_path):
    def verdict(angles, **options):
        (tmp_path / "a.csv").write_text("\n".join(["angle difference [deg]", *(f"{each:.4f}" for each in angles)]))
        return hb.evaluate_symmetry(DESIGN, hb.load_measurements(tmp_path / "a.csv", **options), tolerance=0.03).verdict

    measured = [0.0041, 0.0033, 0.0052, 0.0029]
    assert [verdict(measured + [0] * count) for count in (1, 4)] == ["pass", "withheld"]
    assert verdict(measured + [0] * 4, harmless="6-9") == "pass"
    assert verdict([0.0001, 0, -0.0002, 0, 0.0002, 0.0001, 0]) == "pass"
