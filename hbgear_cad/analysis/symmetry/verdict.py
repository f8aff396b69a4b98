"""The verdict on a measured symmetry, and the grounds on which it is withheld."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from hbgear_cad.analysis.symmetry.apexes import Apexes
from hbgear_cad.analysis.symmetry.readings import MOST_LEFT_OUT, Measurements, context_of
from hbgear_cad.analysis.symmetry.results import ApexOffset, SymmetryVerdict
from hbgear_cad.analysis.symmetry.uncertainty import Uncertainty, assess
from hbgear_cad.analysis.symmetry.unit_slips import budget_rivals
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.inspection import UncertaintyBudget

FAR_LOOSER = 20
"""A tolerance of so many times the file's own looks like a slip of unit, of which the least is 25.4 times."""


class Weighed(NamedTuple):
    uncertainty: Uncertainty | None
    offsets: tuple[ApexOffset, ...]
    verdict: SymmetryVerdict | None
    about_verdict: list[Finding]
    about_budget: list[Finding]


def weigh(
    teeth: Teeth, measured: Measurements, apexes: Apexes, budget: UncertaintyBudget | None, tolerance: float | None
) -> Weighed:
    """Gives each offset its uncertainty, and judges them."""
    uncertainty, about_budget = assess(budget, apexes, teeth)
    offsets = apexes.offsets
    if uncertainty:
        offsets = tuple(replace(each, expanded_uncertainty_mm=uncertainty.expanded(each)) for each in offsets)
    if uncertainty and budget is not None:
        apexes = replace(apexes, rivals=(*apexes.rivals, *budget_rivals(teeth, uncertainty, offsets)))
    over_budget = False
    if uncertainty and tolerance and any(each.code == "scatter_over_budget" for each in about_budget):
        larger = uncertainty.with_scatter(min(apexes.scatter or 0.0, apexes.levelled_scatter or math.inf))
        over_budget = any(abs(each.offset_mm) + larger.expanded(each) > tolerance / 2 for each in offsets)
    verdict, about_verdict = judge(teeth.name, measured, apexes, offsets, tolerance, over_budget=over_budget)
    return Weighed(uncertainty, offsets, verdict, about_verdict, about_budget)


def judge(
    part: str,
    measured: Measurements,
    apexes: Apexes,
    offsets: Sequence[ApexOffset],
    tolerance: float | None,
    *,
    over_budget: bool,
) -> tuple[SymmetryVerdict | None, list[Finding]]:
    """Measurements that are not of this gear get no verdict. Those that can be read another way get no pass.

    Nor do those with a reading missing, or that are `over_budget`: their scatter could take a flank out of the zone.
    """
    unsound = _unsound(part, measured, apexes)
    doubts = [warning("reading_in_doubt", part, text) for text in (*measured.doubts, *apexes.doubts)]
    if tolerance is None:
        return None, unsound + doubts
    limit = tolerance / 2 - min(each.expanded_uncertainty_mm or 0.0 for each in offsets)
    texts = [each.text if each.offset_mm > max(limit, 0) else each.otherwise for each in apexes.rivals]
    texts += _tighter_in_the_file(measured, offsets, tolerance)
    rivals = [warning("reading_in_doubt", part, text) for text in dict.fromkeys(texts) if text]
    if unsound:
        return SymmetryVerdict.WITHHELD, unsound + doubts + rivals
    verdict, findings = _by_flanks(part, offsets, tolerance)
    outside = tolerance / 2 + min(each.expanded_uncertainty_mm or 0.0 for each in offsets)
    excuses = [warning("reading_in_doubt", part, each.text) for each in apexes.excuses if each.offset_mm <= outside]
    if verdict == SymmetryVerdict.FAIL and excuses:
        return SymmetryVerdict.UNDECIDED, excuses + doubts
    if verdict != SymmetryVerdict.PASS:
        return verdict, findings + doubts
    doubts += rivals
    if measured.missing:
        text = (
            f"The file has no value for {measured.missing} of its readings, and the worst may be among them. Measure "
            "them, or delete the rows that are not meant to be readings."
        )
        doubts.append(warning("reading_in_doubt", part, text))
    if doubts or over_budget:
        return SymmetryVerdict.WITHHELD, doubts
    return SymmetryVerdict.UNDECIDED if apexes.incomplete else SymmetryVerdict.PASS, []


def _tighter_in_the_file(measured: Measurements, offsets: Sequence[ApexOffset], tolerance: float) -> list[str]:
    error = 2 * max(abs(each.offset_mm) for each in offsets)
    return [
        f"{place} states a tolerance that is {width:g} mm wide, which the gear would not meet. The one given is "
        f"{tolerance / width:.0f} times that: check its unit. If the file's is of something else, delete it."
        for width, place in context_of(measured).tolerances
        if width < error and FAR_LOOSER * width <= tolerance
    ][:1]


def _unsound(part: str, measured: Measurements, apexes: Apexes) -> list[Finding]:
    found = []
    absent = measured.missing - context_of(measured).placeholders + context_of(measured).set_aside
    left_out, total = absent + sum(len(each.lines) for each in apexes.unused), absent + len(measured.lines)
    left_out, total = left_out - apexes.on_bore_or_face, total - apexes.on_bore_or_face
    if left_out > MOST_LEFT_OUT * total:
        text = (
            f"{left_out} of {total} readings are left out or missing, and over {MOST_LEFT_OUT:.0%} allow no verdict. "
            "Check that the design is this gear's, with its module and groove, and check the probe radius and the "
            "units. Remove any points that are not meant to lie on the flanks."
        )
        found.append(warning("much_left_out", part, text))
    if apexes.flawless:
        text = (
            "The readings have no error at all, beyond their rounding: they are the plan, not a measurement. Export "
            "the actual values, or choose their columns."
        )
        found.append(warning("points_are_nominal", part, text))
    return found


def _by_flanks(part: str, offsets: Sequence[ApexOffset], tolerance: float) -> tuple[SymmetryVerdict, list[Finding]]:
    """Every flank is judged with its own uncertainty, since one with few points is known less well."""

    def judged(place: ApexOffset) -> SymmetryVerdict:
        excess, doubt = abs(place.offset_mm) - tolerance / 2, place.expanded_uncertainty_mm or 0.0
        if excess <= -doubt:
            return SymmetryVerdict.PASS
        return SymmetryVerdict.FAIL if excess > doubt else SymmetryVerdict.UNDECIDED

    worst = max(offsets, key=lambda each: abs(each.offset_mm))
    for verdict in (SymmetryVerdict.FAIL, SymmetryVerdict.UNDECIDED):
        if deciding := next((place for place in offsets if judged(place) == verdict), None):
            text = f"The verdict rests on tooth {deciding.tooth}'s {deciding.flank} flank, which is not the worst one."
            return verdict, [] if judged(worst) == verdict else [warning("verdict_not_at_worst", part, text)]
    return SymmetryVerdict.PASS, []
