"""The uncertainty of the symmetry error, after the GUM."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from scipy.special import ndtr, stdtrit

from hbgear_cad.analysis.symmetry.apexes import Apexes
from hbgear_cad.analysis.symmetry.results import ApexOffset, BudgetLine
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.findings import (
    Finding,
    warning,
)
from hbgear_cad.model.inspection import AppliesTo, UncertaintyBudget, UncertaintyComponent


@dataclass(frozen=True)
class Uncertainty:
    """The components of a budget, on a gear whose base helix angle, in radians, is `beta_b`."""

    components: tuple[UncertaintyComponent, ...]
    coverage_factor: float
    beta_b: float

    def lines(self, place: ApexOffset) -> tuple[BudgetLine, ...]:
        """Each source's share in twice this offset."""
        shares = ((each.name, each.standard_uncertainty_um, self._sensitivity(each, place)) for each in self.components)
        return tuple(BudgetLine(name, value, factor, value * factor) for name, value, factor in shares)

    def combined(self, place: ApexOffset) -> float:
        """The standard uncertainty of twice this offset, in mm."""
        return math.hypot(*(line.contribution_um for line in self.lines(place))) / 1000

    def with_scatter(self, scatter_mm: float) -> Uncertainty:
        """With the points' scatter as an error that does not average out, since it may come of two runs or parts."""
        scatter = UncertaintyComponent(
            name="Scatter of the points", value_um=min(1000 * scatter_mm, 1e4), applies_to="point", averages=False
        )
        return replace(self, components=(*self.components, scatter))

    def expanded(self, place: ApexOffset) -> float:
        """The expanded uncertainty of this offset, in mm."""
        return self.coverage_factor * self.combined(place) / 2

    def _sensitivity(self, component: UncertaintyComponent, place: ApexOffset) -> float:
        """Moving a flank by d along its normal moves it by d / sin β_b along Z, and both helices are probed."""
        if component.applies_to == AppliesTo.RESULT:
            return 1.0
        variance = 1 / place.upper_points + 1 / place.lower_points if component.averages else 2.0
        return math.sqrt(variance) / math.sin(self.beta_b)


def assess(budget: UncertaintyBudget | None, apexes: Apexes, teeth: Teeth) -> tuple[Uncertainty | None, list[Finding]]:
    """The user's budget or, with none, what the points' own scatter shows; and a warning if either falls short."""
    scatter_um, beta_b = 1000 * (apexes.scatter or 0.0), teeth.beta_b
    if budget is not None:
        stated = Uncertainty(budget.components, budget.coverage_factor, beta_b)
        fewest = min(apexes.offsets, key=lambda place: min(place.upper_points, place.lower_points))
        seen = scatter_um * math.sqrt(1 / fewest.upper_points + 1 / fewest.lower_points) / math.sin(beta_b)
        allowed = 2 if apexes.degrees_of_freedom >= 10 else 4  # A few points may scatter more by chance.
        if seen <= allowed * 1000 * stated.combined(fewest):
            return stated, []
        return stated, [
            warning(
                "scatter_over_budget",
                teeth.name,
                f"The points scatter by {scatter_um:.2f} µm about their flanks, which alone is over twice what the "
                "budget allows for. Check that they are of one gear and one run, and add the flanks' form error to "
                'the budget, with applies_to = "point".',
            )
        ]
    if apexes.scatter is None:
        return None, [
            warning("no_budget", teeth.name, "No uncertainty budget is given, so the result is taken as exact.")
        ]
    component = UncertaintyComponent(name="Scatter of the points", value_um=min(scatter_um, 1e4), applies_to="point")
    student = float(stdtrit(apexes.degrees_of_freedom, ndtr(2.0)))
    return Uncertainty((component,), student, beta_b), [
        warning(
            "no_budget",
            teeth.name,
            "No uncertainty budget is given, so the uncertainty is that of the points' scatter alone. "
            "It leaves out the errors of the machine and the datum.",
        )
    ]
