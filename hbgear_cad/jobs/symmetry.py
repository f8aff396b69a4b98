"""From measurements to the symmetry error and its verdict."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import astuple, fields, replace
from pathlib import Path
from statistics import fmean

import numpy as np
from numpy.typing import ArrayLike

from hbgear_cad.analysis.symmetry.apexes import Apexes
from hbgear_cad.analysis.symmetry.from_angles import from_angles
from hbgear_cad.analysis.symmetry.from_points import settle
from hbgear_cad.analysis.symmetry.further_runs import further_rivals, with_shared_statements
from hbgear_cad.analysis.symmetry.given import as_measurements
from hbgear_cad.analysis.symmetry.helix_angles import continued_helices
from hbgear_cad.analysis.symmetry.naming import part_label
from hbgear_cad.analysis.symmetry.nominal import PROBE_RADIUS, Nominal, part_with_apex
from hbgear_cad.analysis.symmetry.other_parts import better_suited, other_part_rivals
from hbgear_cad.analysis.symmetry.readings import Measurements
from hbgear_cad.analysis.symmetry.results import ApexOffset, Symmetry, SymmetryVerdict, measured_teeth
from hbgear_cad.analysis.symmetry.stated_sizes import misnamed_rivals
from hbgear_cad.analysis.symmetry.unit_slips import check_sizes, wide_limits
from hbgear_cad.analysis.symmetry.unnamed import UNNAMED_PART
from hbgear_cad.analysis.symmetry.verdict import weigh
from hbgear_cad.formats.csv_table import write_csv
from hbgear_cad.formats.output import PLOT_SUFFIXES, PathLike, check_output, replacing
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.layout import Layout, lay_out
from hbgear_cad.memory import MB, require_memory
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.findings import (
    Finding,
    fail,
    note,
    warning,
)
from hbgear_cad.model.inspection import AngleDifference, Flank, UncertaintyBudget
from hbgear_cad.model.switch import switch
from hbgear_cad.model.table import Rule
from hbgear_cad.model.table_source import line_list
from hbgear_cad.wording.symmetry import conclusion

SYMMETRY_SUFFIXES = (".csv", *PLOT_SUFFIXES)
_LIMIT = Rule(
    float, "", unit="mm", low=1e-6, high=100, advice="A bare number is in mm: for µm, write a value such as 30um."
)


def evaluate_symmetry(
    design: Design,
    measurements: Measurements | Sequence[AngleDifference] | ArrayLike,
    *,
    tolerance: float | None = None,
    probe_radius: float = 0.0,
    compensated: bool = False,
    budget: UncertaintyBudget | None = None,
    max_deviation: float | None = None,
    part: str = UNNAMED_PART,
) -> Symmetry:
    """How symmetric a gear's two helices are about z = 0, from a file's rows, angle differences or (n, 3) points.

    Points are in the gear's frame, in any order and at any rotation about Z. With a `probe_radius` they are ball
    centres, unless `compensated`. `tolerance` is the whole width of the zone. A point further than `max_deviation`
    from the others on its flank is left out and listed; the default is 0.025 modules, and at least 0.02 mm.
    With no `part`, angle differences pass only if they would for each gear of the design that they could be of.
    """
    layout = lay_out(design)
    gear, findings = part_with_apex(layout, part)
    teeth, measured = gear.teeth, as_measurements(measurements)
    is_named, part = part is not UNNAMED_PART, teeth.name
    probe_radius = PROBE_RADIUS.check("probe_radius", probe_radius)
    compensated = switch("compensated", compensated)
    tolerance = None if tolerance is None else _LIMIT.check("tolerance", tolerance)
    limit = max(0.025 * teeth.module, 0.02) if max_deviation is None else _LIMIT.check("max_deviation", max_deviation)
    if not isinstance(budget, UncertaintyBudget | None):
        raise InputError("budget", f"is {shown(budget)}. Pass an UncertaintyBudget, as from load_uncertainty_budget.")
    check_sizes(teeth, tolerance, probe_radius)

    nominal = Nominal(gear, 0.0 if compensated else probe_radius)
    measured = with_shared_statements(nominal, layout.parts, measured)
    measured, apexes = _apexes(nominal, layout, measured, limit, is_named=is_named)

    def passes(sheet: Measurements, found: Apexes) -> bool:
        if sheet.points is None:
            found = replace(
                found, rivals=(*found.rivals, *other_part_rivals(nominal, layout, sheet, is_named=is_named))
            )
        return weigh(teeth, sheet, found, budget, tolerance).verdict == SymmetryVerdict.PASS

    further = further_rivals(nominal, layout.parts, measured, apexes, limit, passes)
    apexes = replace(apexes, rivals=(*apexes.rivals, *further))
    for text, is_bare in wide_limits(
        teeth, tolerance=tolerance, max_deviation=None if max_deviation is None else limit
    ):
        if is_bare:
            apexes = replace(apexes, doubts=(*apexes.doubts, text))
        else:
            findings = (warning("limit_implausible", part, text), *findings)
    uncertainty, offsets, verdict, about_verdict, about_budget = weigh(teeth, measured, apexes, budget, tolerance)
    worst = max(offsets, key=lambda each: abs(each.offset_mm))
    left, right = ([each.offset_mm for each in offsets if each.flank == flank] for flank in Flank)
    tooth_means = _tooth_means(offsets)
    angles = _helix_angles(teeth, apexes.twist_difference)
    result = Symmetry(
        symmetry_error_mm=2 * abs(worst.offset_mm),
        apex_offset_mm=fmean(each.offset_mm for each in offsets),
        apex_runout_mm=float(np.ptp(tooth_means)) if len(tooth_means) > 1 else None,
        expanded_uncertainty_mm=worst.expanded_uncertainty_mm and 2 * worst.expanded_uncertainty_mm,
        verdict=verdict,
        tolerance_mm=tolerance,
        worst=worst,
        left_offset_mm=fmean(left) if left else None,
        right_offset_mm=fmean(right) if right else None,
        helix_angle_difference_deg=math.degrees(angles[0] - angles[1]) if angles else None,
        cosine_error_mm=probe_radius * float(np.ptp(np.cos(angles))) if angles and probe_radius else None,
        scatter_mm=apexes.scatter,
        rotation_deg=apexes.rotation and math.degrees(apexes.rotation),
        combined_uncertainty_mm=uncertainty.combined(worst) if uncertainty else None,
        coverage_factor=uncertainty.coverage_factor if uncertainty else None,
        budget=uncertainty.lines(worst) if uncertainty else (),
        offsets=offsets,
        part=part,
        points_file=measured.path,
        probe_radius_mm=probe_radius,
        points_used=sum(each.upper_points + each.lower_points for each in offsets),
        unused=apexes.unused,
        source=measured.source,
        display_units=teeth.units,
        teeth=measured_teeth(teeth),
        part_label=part_label(layout, gear),
    )
    if verdict in (None, SymmetryVerdict.PASS):
        outcome = note("symmetry_measured", part, conclusion(result, in_finding=True), passed=verdict is not None)
    else:
        outcome = fail("symmetry_not_passed", part, conclusion(result, in_finding=True))
    continued = continued_helices(teeth, offsets, apexes.continued_offset, tolerance)
    others = (*findings, *measured.findings, *_findings(teeth, apexes), *continued, *about_budget)
    return replace(result, findings=(outcome, *about_verdict, *others))


def save_symmetry(result: Symmetry, path: PathLike) -> Path:
    """Writes the apex offsets as a table (.csv) or as a plot (.png, .svg, .pdf)."""
    target = check_output(path, SYMMETRY_SUFFIXES)
    with replacing(target) as draft:
        if draft.suffix == ".csv":
            write_csv(draft, [field.name for field in fields(ApexOffset)], map(astuple, result.offsets))
        else:
            require_memory("A plot", 0, "matplotlib")
            from hbgear_cad.report.figures import save_figure
            from hbgear_cad.report.symmetry import symmetry_figure

            save_figure(symmetry_figure(result), draft)
    return target


def _apexes(
    nominal: Nominal, layout: Layout, measured: Measurements, max_deviation: float, *, is_named: bool
) -> tuple[Measurements, Apexes]:
    """The readings as they were settled, and what they show of this gear, with an eye on the design's others."""
    if measured.points is not None:
        count = len(measured.points)
        require_memory(f"Evaluating {count:,} points", 30 * MB + 170 * count, way_out="Give fewer points.")
    try:
        if measured.points is None:
            apexes = from_angles(nominal, measured)
        else:
            measured, apexes = settle(nominal, measured, max_deviation)
    except InputError as error:
        if advice := better_suited(nominal, layout, measured, max_deviation):
            raise measured.error(f"{error.problem} {advice}") from None
        raise
    if measured.points is None:
        others = other_part_rivals(nominal, layout, measured, is_named=is_named)
        apexes = replace(apexes, rivals=(*apexes.rivals, *others))
    apexes = replace(apexes, rivals=(*apexes.rivals, *misnamed_rivals(nominal.part, layout.parts, measured)))
    may_miss = measured.points is None or apexes.unused
    if may_miss and (advice := better_suited(nominal, layout, measured, max_deviation)):
        apexes = replace(apexes, doubts=(*apexes.doubts, advice))
    return measured, apexes


def _tooth_means(offsets: Sequence[ApexOffset]) -> list[float]:
    by_tooth = defaultdict(list)
    for each in offsets:
        if each.tooth is not None:
            by_tooth[each.tooth].append(each.offset_mm)
    return [fmean(values) for values in by_tooth.values()]


def _helix_angles(teeth: Teeth, twist_difference: float | None) -> list[float]:
    """The upper and lower helix angles, with their measured difference shared equally about the nominal one."""
    if twist_difference is None:
        return []
    return [math.atan(math.tan(teeth.beta) + way * teeth.reference_radius * twist_difference / 2) for way in (1, -1)]


def _findings(teeth: Teeth, apexes: Apexes) -> list[Finding]:
    found = [
        warning("points_left_out", teeth.name, f"{len(each.lines)} left out, {each.reason}: {line_list(each.lines)}.")
        for each in apexes.unused
    ]
    found += apexes.findings
    pitches = abs(2 * teeth.twist_rate * fmean(each.offset_mm for each in apexes.offsets)) / teeth.pitch_angle
    if pitches > 0.1:
        found.append(
            warning(
                "helices_out_of_step",
                teeth.name,
                f"The helices are {pitches:.2f} of a pitch out of step. Check the design's stagger, and that z = 0 is "
                "the middle of the groove. An offset of whole pitches cannot be seen.",
            )
        )
    flanks = {each.flank for each in apexes.offsets}
    if len(flanks) == 1 and None not in flanks:
        found.append(
            warning(
                "one_side_measured",
                teeth.name,
                "Only one side of the teeth was measured. The other side's apex may lie elsewhere.",
            )
        )
    return found
