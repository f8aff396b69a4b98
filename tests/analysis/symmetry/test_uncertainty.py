import math

import numpy as np
import pytest

import hbgear_cad as hb
from tests.support.designs import reference
from tests.support.probing import grid, helicoid

DESIGN = reference()
SIN_BASE_HELIX = 0.5 * math.cos(math.radians(20))
SHIFTED = helicoid(DESIGN, *grid()) + np.array([0, 0, 0.01])


def budget(*components):
    return hb.UncertaintyBudget(components=[hb.UncertaintyComponent(name="source", **each) for each in components])


PUBLISHED = budget(
    {"value_um": 1.3, "distribution": "uniform"}, {"value_um": 1.6}, {"value_um": 2.0, "distribution": "uniform"}
)


def test_published_budget():
    result = hb.evaluate_symmetry(DESIGN, SHIFTED, budget=PUBLISHED)
    assert [line.contribution_um for line in result.budget] == pytest.approx([0.75, 1.6, 1.15], abs=0.005)
    assert result.combined_uncertainty_mm == pytest.approx(0.00211, abs=5e-6)
    assert result.expanded_uncertainty_mm == pytest.approx(0.0042, abs=5e-5)


@pytest.mark.parametrize(
    ("component", "expected"),
    [
        ({"coverage_factor": 2}, 0.5),
        ({"distribution": "triangular"}, np.random.default_rng(0).triangular(-1, 0, 1, 100_000).std()),
        ({"distribution": "u_shaped"}, np.sin(np.arange(100_000)).std()),
        ({"applies_to": "point", "averages": False}, math.sqrt(2) / SIN_BASE_HELIX),
        ({"applies_to": "point"}, math.sqrt(2 / 3) / SIN_BASE_HELIX),
    ],
)
def test_kinds_of_component(component, expected):
    (line,) = hb.evaluate_symmetry(DESIGN, SHIFTED, budget=budget({"value_um": 1} | component)).budget
    assert line.contribution_um == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("tolerance", "verdict"),
    [(0.0243, "pass"), (0.0241, "undecided"), (0.0159, "undecided"), (0.0157, "fail"), (None, None)],
)
def test_the_verdict_keeps_clear_of_the_uncertainty(tolerance, verdict):
    assert hb.evaluate_symmetry(DESIGN, SHIFTED, budget=PUBLISHED, tolerance=tolerance).verdict == verdict


def test_a_flank_with_few_points_can_hold_back_the_verdict():
    many = helicoid(DESIGN, *grid(radii=np.linspace(38.3, 40.6, 25), across=np.linspace(0.2, 0.8, 25))) + np.array(
        [0, 0, 0.01]
    )
    few = helicoid(DESIGN, 3, 1, np.array([1, -1]), 39, 0.5) + np.array([0, 0, 0.009])
    options = {"budget": budget({"value_um": 1, "applies_to": "point"}), "tolerance": 0.022}
    assert hb.evaluate_symmetry(DESIGN, many, **options).verdict == "pass"
    result = hb.evaluate_symmetry(DESIGN, np.vstack([many, few]), **options)
    assert result.verdict == "undecided"
    assert "tooth 4's left flank" in result.warnings[-1]


@pytest.mark.parametrize(("count", "stated"), [(1, True), (3, True), (12, True), (3, False)])
def test_the_stated_uncertainty_covers_the_truth_95_times_in_100(count, stated):
    """Over 4080 flanks, a true 95.45% shows as 94.3% to 96.6%."""
    rng, covered = np.random.default_rng(count), []
    places = grid(range(34), radii=np.linspace(38.3, 40.6, count), across=np.linspace(0.2, 0.8, count))
    exact = helicoid(DESIGN, *places, ball=0.5) + np.array([0, 0, 0.007])
    noise = budget({"value_um": 1.5, "applies_to": "point"}) if stated else None
    for _ in range(60):
        result = hb.evaluate_symmetry(DESIGN, rng.normal(exact, 0.0015), probe_radius=0.5, budget=noise)
        covered += [abs(each.offset_mm - 0.007) <= each.expanded_uncertainty_mm for each in result.offsets]
    assert len(covered) == 4080
    assert 0.943 < np.mean(covered) < 0.966


def test_a_budget_that_the_scatter_belies_is_warned_of():
    noisy = np.random.default_rng(0).normal(SHIFTED, 0.006)
    assert "budget allows for" in hb.evaluate_symmetry(DESIGN, noisy, budget=PUBLISHED).warnings[0]
    assert hb.evaluate_symmetry(DESIGN, SHIFTED, budget=PUBLISHED).warnings == ()
