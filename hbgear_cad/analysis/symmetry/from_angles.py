"""Apex offsets from the polar angles of corresponding points."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hbgear_cad.analysis.symmetry.apexes import Apexes, ErrorSource, Rival
from hbgear_cad.analysis.symmetry.from_points import unused_points
from hbgear_cad.analysis.symmetry.helix_angles import continued_offset, flank_slopes, pooled_slope
from hbgear_cad.analysis.symmetry.left_out import MOST_STRAYS, stray_rivals
from hbgear_cad.analysis.symmetry.misfit import flank_span
from hbgear_cad.analysis.symmetry.nominal import Nominal, wrapped
from hbgear_cad.analysis.symmetry.readings import Measurements, context_of
from hbgear_cad.analysis.symmetry.relative_angles import from_one_tooth, from_their_mean, never_filled_in, pitches_apart
from hbgear_cad.analysis.symmetry.results import ApexOffset
from hbgear_cad.analysis.symmetry.rounding import rounding_rival
from hbgear_cad.analysis.symmetry.sorting import PointStatus
from hbgear_cad.analysis.symmetry.stated_sizes import contradictions
from hbgear_cad.analysis.symmetry.summed_errors import with_summed_errors
from hbgear_cad.analysis.symmetry.unit_slips import too_small_rivals
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.geometry.part import HELICES, LOWER, SIDES, UPPER
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.inspection import AngleDifference
from hbgear_cad.model.table_source import line_list

FEWEST_FLAWLESS = 3
"""So many rows with no error at all are a form that was never filled in. One or two may be chance."""
NEXT_FLANK = 0.25
"""In pitches: polar angles that differ by more may be those of another flank."""


def from_angles(nominal: Nominal, measured: Measurements) -> Apexes:
    """One offset for each row. A helix turns at one rate at every radius, so the radius drops out."""
    part, teeth, rows = nominal.part, nominal.part.teeth, measured.angle_differences
    _check_rows(nominal, measured)
    radius, height = _places(nominal, rows)
    sides = np.array([1 if row.flank == part.flank_name(1) else -1 for row in rows])

    designed, rates = np.empty((2, len(rows)))
    for side in SIDES:
        upper, lower = (nominal.place(helix, side, radius, height) for helix in (UPPER, LOWER))
        designed[sides == side] = (upper.angle - lower.angle)[sides == side]
        here = sides == side
        rates[here] = sum(nominal.twist_rate(helix, side, radius[here], height[here]) for helix in HELICES)
    whole_excess = np.radians([row.angle_difference for row in rows]) - designed
    excess = wrapped(whole_excess, teeth.pitch_angle)

    status = row_status(nominal, rows)
    used = status == PointStatus.USED
    if not used.any():
        raise measured.error(
            f"has no row on a flank. {flank_span(part)}. Check the design, and the units: --units sets them."
        )
    rates[[row.flank is None for row in rows]] = 2 * teeth.twist_rate
    offsets = tuple(
        ApexOffset(
            tooth=row.tooth,
            flank=row.flank and str(row.flank),
            offset_mm=-float(angle / rate),
            radius_mm=row.radius,
            height_mm=row.height and abs(row.height),
        )
        for row, angle, rate, on_flank in zip(rows, excess, rates, used, strict=True)
        if on_flank
    )
    slope, continued = None, 0.0
    if all(row.tooth is not None and row.height is not None for row in rows):
        flanks = 2 * (np.array([row.tooth for row in rows]) - 1) + (sides > 0)
        slope = pooled_slope(flanks[used], height[used], excess[used], part.helix_width)
        slopes = flank_slopes(part, flanks[used], height[used], excess[used])
        continued = continued_offset(teeth, offsets, flanks[used], slopes)
    sizes = np.abs(excess / rates)
    lost = measured.lines[sizes > sizes[used].max()]
    text = f"Rows that lie off the flanks have larger offsets than any on them. Check {line_list(lost)}."
    largest, hidden = sizes[used].max(), np.radians(context_of(measured).angle_step) / 2 / np.abs(rates).min()
    perfect = np.radians(rows[0].angle_difference) - excess[0]
    findings = [warning("flanks_lost", teeth.name, text)] if lost.size else []
    return Apexes(
        offsets,
        unused_points(measured, status),
        None if slope is None else teeth.hand * slope,
        continued_offset=continued,
        incomplete=bool(lost.size),
        flawless=len(rows) >= FEWEST_FLAWLESS and bool(sizes.max() < 1e-9),
        rivals=with_summed_errors(
            teeth.units,
            *stray_rivals(nominal, measured.strays, largest, hidden, perfect),
            rounding_rival(largest + hidden),
            *_another_gear(nominal, measured),
            *_at_unequal_places(nominal, measured, sizes + hidden, rates, used),
            *_in_radians(nominal, measured),
            *(from_one_tooth(measured) or never_filled_in(measured)),
            *from_their_mean(measured),
            *too_small_rivals(measured, sizes),
        ),
        findings=(*findings, *_larger_columns(nominal, measured, largest, perfect)),
        doubts=pitches_apart(part, measured, whole_excess),
    )


def _larger_columns(nominal: Nominal, measured: Measurements, largest: float, perfect: float) -> list[Finding]:
    """A warning for each unused column of angles, such as the other flank's, that is worse than the reported one."""
    teeth, found = nominal.part.teeth, []
    for stray in (each for each in measured.strays if each.column):
        (rival,) = stray_rivals(nominal, [stray], 0.0, 0.0, perfect)
        if (figure := teeth.units.length(2 * rival.offset_mm, 4)) != teeth.units.length(2 * largest, 4):
            text = (
                f"The result leaves out {stray.column}, which gives a larger symmetry error: {figure}. If it is the "
                "other flank's, choose both columns, as left and right."
            )
            found += [warning("columns_unused", teeth.name, text)] * bool(rival.offset_mm > largest)
    return found[:MOST_STRAYS]


def row_status(nominal: Nominal, rows: Sequence[AngleDifference]) -> Ints:
    """The PointStatus of each."""
    return _status(nominal, *_places(nominal, rows))


def _places(nominal: Nominal, rows: Sequence[AngleDifference]) -> tuple[Floats, Floats]:
    """Each row's radius and height: the flank's middle, where it gives none."""
    part = nominal.part
    middle = (part.profile.form_radius + part.teeth.tip_radius) / 2
    radius = np.array([middle if row.radius is None else row.radius for row in rows])
    return radius, np.abs([part.height(UPPER, 0.5) if row.height is None else row.height for row in rows])


def _status(nominal: Nominal, radius: Floats, height: Floats) -> Ints:
    """The table may give the ball's centre or its contact, which lie up to one probe radius apart."""
    part = nominal.part
    low, high = sorted((part.profile.form_radius, part.teeth.tip_radius))
    off_width = np.abs(height - part.height(UPPER, 0.5)) > part.helix_width / 2 + nominal.probe_radius
    off_profile = np.abs(radius - (low + high) / 2) > (high - low) / 2 + nominal.probe_radius
    return np.select([off_width, off_profile], [PointStatus.OFF_WIDTH, PointStatus.OFF_PROFILE])


def _another_gear(nominal: Nominal, measured: Measurements) -> list[Rival]:
    teeth = nominal.part.teeth
    return [
        Rival(
            np.inf,
            f"{each.place} gives {each.size.value} as {each.value:g}, which does not suit the {teeth.name}, with "
            f"{teeth.count} teeth and a reference diameter of {teeth.units.length(2 * teeth.reference_radius)}. Check "
            f"that the design and --part are this gear's. {each.way_out}",
        )
        for each in contradictions(nominal, measured)[:MOST_STRAYS]
    ]


def _at_unequal_places(
    nominal: Nominal, measured: Measurements, sizes: Floats, rates: Floats, used: NDArray[np.bool_]
) -> list[Rival]:
    """The flank turns between unequal heights or radii. That is added to the offsets' `sizes`, whatever its sign.

    The file does not tell whether the machine has allowed for it.
    """
    teeth, texts, total = nominal.part.teeth, [], sizes.copy()
    for each in context_of(measured).unequal_places:
        radius, height = _places(nominal, measured.angle_differences)
        if each.place is not None:
            radius, height = (radius, each.place) if each.in_height else (each.place, height)
        if each.in_height:
            shift = each.apart / 2
        else:
            slope = np.sqrt(np.maximum(radius**2 - teeth.base_radius**2, 0)) / (teeth.base_radius * radius.clip(1e-9))
            shift = each.apart * slope / np.abs(rates)
        shift = np.where((_status(nominal, radius, height) == PointStatus.USED) & np.isfinite(shift), shift, np.inf)
        total += shift
        texts += [each.text] if shift.any() else []
    largest = float(total[used].max())
    error = largest - float(sizes[used].max())
    return [Rival(largest, text, source=ErrorSource.PLACES, error=error) for text in texts]


def _in_radians(nominal: Nominal, measured: Measurements) -> list[Rival]:
    """Polar angles in radians, whose difference was read in degrees."""
    context, pitch = context_of(measured), nominal.part.teeth.pitch_angle
    if (polar := context.polar_angles) is None:
        return []
    unit = _unit_of_steps(polar, [row.tooth for row in measured.angle_differences], pitch)
    if unit is None and not context.angle_unit_stated:
        # In radians these would lie on several flanks; in degrees they would all crowd into a few degrees from X.
        unit = "rad" if np.ptp(polar) > NEXT_FLANK * pitch and np.abs(polar).max() < 4 * np.pi else None
    text = (
        "The polar angles step from tooth to tooth as radians do, but their differences were read in degrees. Put "
        "the unit in the headings, as in xi [rad] or phi upper [deg]."
    )
    return [Rival(np.inf, text)] if unit == "rad" else []


def _unit_of_steps(polar: Floats, teeth: list[int | None], pitch: float) -> str | None:
    """The unit in which the angles step by one pitch for each tooth, if the teeth's numbers show one."""
    if None in teeth or len(set(teeth)) < 2:
        return None
    places = pitch * np.array(teeth)

    def spread(angles: Floats) -> float:
        return float(1 - np.abs(np.exp(1j * angles).mean()))

    in_radians, in_degrees = (min(spread(each - places), spread(each + places)) for each in (polar, np.radians(polar)))
    if in_radians < min(in_degrees, spread(polar)) / 2:
        return "rad"
    return "deg" if in_degrees < min(in_radians, spread(np.radians(polar))) / 10 else None


def _check_rows(nominal: Nominal, measured: Measurements) -> None:
    deviation, count = nominal.part.deviation, nominal.part.teeth.count
    uneven = not deviation.mirrored
    unlike = [deviation.maps[UPPER, side] - deviation.maps[LOWER, side] for side in SIDES]
    by_radius = bool(max(np.ptp(each, axis=0).max() for each in unlike) > 1e-9)
    for line, row in zip(measured.lines, measured.angle_differences, strict=True):
        if (row.tooth or 0) > count:
            raise measured.error(f"line {line}: tooth is {row.tooth}, but the gear has {count}. Check the design.")
        if uneven and (row.flank is None or row.height is None or (by_radius and row.radius is None)):
            raise measured.error(
                f"line {line}: give the flank{', the radius' * by_radius} and the height. The design's helices have "
                "different modifications, which cannot be taken out without them."
            )
