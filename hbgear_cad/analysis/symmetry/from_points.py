"""Apex offsets from X Y Z points."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from hbgear_cad.analysis.symmetry.apexes import Apexes
from hbgear_cad.analysis.symmetry.beyond_edges import beyond_edge_rivals
from hbgear_cad.analysis.symmetry.deviations import deviation_rivals, direction_rivals, place_rivals
from hbgear_cad.analysis.symmetry.flanks import Probed, group_means, probed_of
from hbgear_cad.analysis.symmetry.half_pitch import about_the_sides
from hbgear_cad.analysis.symmetry.helix_angles import continued_offset, flank_slopes, pooled_slope
from hbgear_cad.analysis.symmetry.left_out import left_out_rivals, on_bore_or_face, stray_rivals
from hbgear_cad.analysis.symmetry.misfit import check_fit, flank_span
from hbgear_cad.analysis.symmetry.mixtures import mixture_rivals
from hbgear_cad.analysis.symmetry.nominal import Nominal
from hbgear_cad.analysis.symmetry.origin import is_nominal
from hbgear_cad.analysis.symmetry.readings import Measurements, context_of
from hbgear_cad.analysis.symmetry.results import ApexOffset, UnusedPoints
from hbgear_cad.analysis.symmetry.rounding import hidden_by_rounding, rounding_rival
from hbgear_cad.analysis.symmetry.slopes import at_one_place, levelled_scatter
from hbgear_cad.analysis.symmetry.sorting import PointStatus, SortedPoints, sort_points
from hbgear_cad.analysis.symmetry.summed_errors import with_summed_errors
from hbgear_cad.analysis.symmetry.tilt import tilt_rivals
from hbgear_cad.analysis.symmetry.unconfirmed import hand_rivals, other_helix_rivals, with_sides_settled
from hbgear_cad.analysis.symmetry.unmeasured import on_the_teeth, unmeasured_rivals
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.geometry.part import SIDES
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.table_source import line_list

REASONS = {
    PointStatus.OFF_WIDTH: "in the groove, or at or beyond a tooth's end",
    PointStatus.OFF_PROFILE: "in the root or fillet, or at or beyond the tip",
    PointStatus.OFF_SURFACE: "too far from the flank's surface",
    PointStatus.UNPAIRED: "on a flank with no point on the other helix",
}


def settle(nominal: Nominal, measured: Measurements, max_deviation: float) -> tuple[Measurements, Apexes]:
    """Points that have no error, and come with deviations, are nominal and get them added."""
    measured = _with_scans(nominal, measured)
    apexes, summed = from_points(nominal, measured, max_deviation), measured.if_nominal
    if summed is None or not apexes.flawless:
        return measured, apexes
    if isinstance(summed, InputError):
        raise summed
    return summed, from_points(nominal, summed, max_deviation)


def _with_scans(nominal: Nominal, measured: Measurements) -> Measurements:
    """A scan of the bore or a hub is no reading, and so is not among those that are left out."""
    scans = context_of(measured).scans
    if scans is None or measured.points is None:
        return measured
    here = on_the_teeth(nominal, scans.points, measured.points)
    if not (here.any() or len(measured.points)):
        raise measured.error(
            f"has only scans, and none lies on the teeth. {flank_span(nominal.part)}. Check the design and the units, "
            "and that Z is the gear's axis, with 0 in the middle of the groove."
        )
    planned = measured.as_planned
    return replace(
        measured,
        lines=np.append(measured.lines, scans.lines[here]),
        points=np.vstack([measured.points, scans.points[here]]),
        as_planned=None if planned is None else np.append(planned, np.zeros(here.sum(), bool)),
    )


def from_points(nominal: Nominal, measured: Measurements, max_deviation: float) -> Apexes:
    """One offset for each flank that has points on both helices, from their mean turn on each."""
    assert measured.points is not None
    part, teeth = nominal.part, nominal.part.teeth
    found = sort_points(nominal, measured.points, max_deviation)
    check_fit(nominal, measured, found, max_deviation)
    probed = probed_of(nominal, measured.points, found)
    settled, about_exchange, exchanged, excuses = with_sides_settled(probed, measured, found, max_deviation)
    if settled is not found:
        found, probed = settled, probed_of(nominal, measured.points, settled)

    patch, turn, points, rates = probed.patch, probed.turn, probed.points, probed.rates.reshape(-1, 2)
    height, shape = np.abs(points[:, 2]), (teeth.count, 2, 2)
    counts = np.bincount(patch, minlength=4 * teeth.count).reshape(shape)
    turns = group_means(patch, turn, counts.size).reshape(shape)
    radii, heights = (
        group_means(patch // 2, values, counts.size // 2).reshape(-1, 2)
        for values in (np.hypot(points[:, 0], points[:, 1]), height)
    )
    offsets = [
        ApexOffset(
            tooth=tooth + 1,
            flank=part.flank_name(SIDES[side]).value,
            offset_mm=float((turns[tooth, side, 1] - turns[tooth, side, 0]) / rates[tooth, side]),
            upper_points=int(counts[tooth, side, 0]),
            lower_points=int(counts[tooth, side, 1]),
            radius_mm=float(radii[tooth, side]),
            height_mm=float(heights[tooth, side]),
        )
        for tooth, side in np.argwhere(counts[:, :, 0]).tolist()
    ]
    helices = (patch % 2 == 0, patch % 2 == 1)
    upper, lower = (pooled_slope(patch[here], height[here], turn[here], part.helix_width) for here in helices)
    of_upper, of_lower = (flank_slopes(part, patch[here] // 2, height[here], turn[here]) for here in helices)
    freedom = len(turn) - int(np.count_nonzero(counts))
    residuals = (turn - turns.ravel()[patch]) * nominal.arm
    lost = _lost_flanks(found, counts)
    findings = _thickness_warning(nominal, turns[counts.all(axis=(1, 2))])
    if lost:
        findings.append(
            warning(
                "flanks_lost",
                teeth.name,
                f"Flanks with no point on the surface of one helix have no offset here, and may be the worst: "
                f"{', '.join(f'tooth {flank // 2 + 1} {part.flank_name(SIDES[flank % 2])}' for flank in lost[:10])}"
                f"{' and more' if lost[10:] else ''}. Measure them on both helices.",
            )
        )
    flawless = not lost and is_nominal(points, patch, turn, nominal.arm)
    _check_normals(probed, measured, sides_are_known=not found.ambiguous)
    about_sides, wrongly_paired = about_the_sides(probed, measured, found)
    sizes, hidden = np.abs([each.offset_mm for each in offsets]), hidden_by_rounding(probed, measured)
    mixtures = () if flawless else mixture_rivals(probed, measured, found)
    beyond = () if lost else beyond_edge_rivals(probed, measured, found, max_deviation)
    levelled, about_places = at_one_place(probed, float(hidden.max()))
    return Apexes(
        offsets=tuple(sorted(offsets, key=lambda offset: (offset.tooth, offset.flank))),
        unused=unused_points(measured, found.status),
        twist_difference=None if upper is None or lower is None else teeth.hand * (upper - lower),
        continued_offset=continued_offset(teeth, offsets, np.flatnonzero(counts[:, :, 0]), of_upper.less(of_lower)),
        rotation=float(turns[:, :, 0][counts[:, :, 0] > 0].mean()),
        scatter=float(np.sqrt(residuals @ residuals / freedom)) if freedom else None,
        levelled_scatter=levelled_scatter(probed),
        degrees_of_freedom=freedom,
        incomplete=bool(lost),
        flawless=flawless,
        rivals=with_summed_errors(
            teeth.units,
            *(replace(each, offset_mm=each.offset_mm + hidden.max()) for each in mixtures),
            *(() if flawless else unmeasured_rivals(probed, measured, found)),
            *deviation_rivals(probed, measured.spare),
            *direction_rivals(probed, measured),
            *place_rivals(probed, measured.other_places),
            *(() if lost else left_out_rivals(probed, measured, found, max_deviation)),
            *(replace(each, offset_mm=each.offset_mm + hidden.max()) for each in beyond),
            *wrongly_paired,
            *exchanged,
            *hand_rivals(probed, measured, max_deviation),
            *other_helix_rivals(probed, measured, max_deviation),
            *levelled,
            *tilt_rivals(probed, measured, (sizes + hidden).max()),
            *stray_rivals(nominal, measured.strays, sizes.max(), hidden.max()),
            *(() if flawless else [rounding_rival((sizes + hidden).max())]),
        ),
        findings=(*findings, *about_exchange, *about_sides, *about_places),
        excuses=tuple(excuses),
        on_bore_or_face=int(on_bore_or_face(nominal, measured.points).sum()),
    )


def _check_normals(probed: Probed, measured: Measurements, *, sides_are_known: bool) -> None:
    """Along a normal that points inward, a positive deviation may be either more material or less."""
    normals = context_of(measured).normals
    if normals is None:
        return
    inward = (normals[probed.rows] * probed.normals().T).sum(axis=1) < 0
    if inward.any() and (sides_are_known or not inward.all()):
        raise measured.error(
            f"has normals that point into the material, so the deviations may have either sign: "
            f"{line_list(measured.lines[probed.rows][inward])}. Export the actual points, or normals that point out "
            "of the material, with deviations that are positive where there is too much of it."
        )


def unused_points(measured: Measurements, status: Any) -> tuple[UnusedPoints, ...]:
    listed = (UnusedPoints(reason, measured.lines[status == code]) for code, reason in REASONS.items())
    return tuple(entry for entry in listed if entry.lines.size)


def _lost_flanks(found: SortedPoints, counts: Ints) -> list[int]:
    """Flanks that were probed and yet have no offset, as flat indices into [tooth, side]."""
    off, unpaired = (
        np.bincount(found.patch[found.status == status], minlength=counts.size).reshape(-1, 2)
        for status in (PointStatus.OFF_SURFACE, PointStatus.UNPAIRED)
    )
    probed = (off > 1).all(axis=1) | unpaired.any(axis=1)
    return np.flatnonzero(probed & ~counts.reshape(-1, 2).any(axis=1)).tolist()


def _thickness_warning(nominal: Nominal, turns: Floats) -> list[Finding]:
    """Teeth far from their thickness betray a wrong probe radius. `turns` has the teeth with all four patches."""
    excess = float(np.mean(turns[:, 0] - turns[:, 1])) * nominal.arm if len(turns) else 0.0
    radius = max(nominal.probe_radius + excess / 2, 0.0)
    is_diameter = abs(2 * radius - nominal.probe_radius) < 0.2 * nominal.probe_radius
    if abs(excess) < 0.15 * nominal.part.teeth.module and not is_diameter:
        return []
    units = nominal.part.teeth.units
    return [
        warning(
            "thickness_off",
            nominal.part.teeth.name,
            f"The teeth measure {units.length(abs(excess))} {'thicker' if excess > 0 else 'thinner'} than designed, as "
            f"if the probe radius were {units.length(radius, 2)}. Give the radius for ball centres"
            f"{', not the diameter' if is_diameter else ''}, and none for surface points.",
        )
    ]
