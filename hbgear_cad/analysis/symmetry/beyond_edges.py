"""Points beyond the design's flanks that lie on their continued surface. The real flank may reach that far."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.analysis.symmetry.flanks import Probed, group_means
from hbgear_cad.analysis.symmetry.left_out import vouch
from hbgear_cad.analysis.symmetry.nominal import wrapped
from hbgear_cad.analysis.symmetry.readings import Measurements, context_of
from hbgear_cad.analysis.symmetry.sorting import GATE, PointStatus, SortedPoints, group_medians, on_either_side
from hbgear_cad.analysis.symmetry.unmeasured import on_the_teeth
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.model.table_source import line_list

ABOVE_TIP = 1.0
"""Times the module: how much higher than designed a real tooth may be."""
FEWEST_SCANNED = 3
"""On one flank and helix. Fewer points of a scan or feature may be those of a face or a tip, near its edge."""


def beyond_edge_rivals(
    probed: Probed, measured: Measurements, found: SortedPoints, max_deviation: float
) -> list[Rival]:
    """The gear must also pass with those points counted: in the groove, past the face, above the tip or in the root."""
    lines, points, is_single = _not_used(probed, measured, found)
    patch, turn, is_near = _on_nearest_flank(probed, points)
    lines, is_single, patch, turn = lines[is_near], is_single[is_near], patch[is_near], turn[is_near]

    used, size = probed.counts.ravel(), probed.counts.size
    middles = np.where(used > 0, group_means(probed.patch, probed.turn, size), group_medians(patch, turn, size))
    agrees = np.abs(turn - middles[patch]) * probed.nominal.arm <= max_deviation
    # A flank with no used point is shown only by points that mostly agree. Those of a face or a tip run across it.
    is_shown = group_means(patch, agrees.astype(float), size) > 0.5
    is_shown &= np.bincount(patch, agrees * np.where(is_single, FEWEST_SCANNED, 1), size) >= FEWEST_SCANNED
    counts = agrees & ((used > 0) | is_shown)[patch]
    lines, patch, turn = lines[counts], patch[counts], turn[counts]
    if not lines.size:
        return []

    is_paired = (used + np.bincount(patch, minlength=size)).reshape(-1, 2).min(axis=1) > 0
    upper, lower = group_means(np.append(probed.patch, patch), np.append(probed.turn, turn), size).reshape(-1, 2).T
    offsets = (is_paired * np.abs((lower - upper) / probed.rates))[patch // 2]
    worst = patch // 2 == patch[np.argmax(offsets)] // 2
    where = "Points beyond the design's flanks lie on their continued surface"
    way_out = "Give the design its real groove.width, helix_width and tip, or probe within its flanks"
    error = probed.nominal.part.teeth.units.length(2 * offsets.max(), 4)
    text = (
        f"{where}, and with them the symmetry error is {error}: {line_list(np.unique(lines[worst]))}. {way_out}. "
        "If they are not on a flank, delete them."
    )
    rivals = [Rival(float(offsets.max()), text)]
    vouched = context_of(measured).vouched
    alone = np.array([line for line in np.unique(lines[~is_paired[patch // 2]]).tolist() if line not in vouched])
    if alone.size:
        text = (
            f"{where}, on one helix only: {line_list(alone)}. {way_out}, on both helices. If they are not on a flank, "
            f"{vouch(measured, alone)}"
        )
        rivals.append(Rival(math.inf, text))
    return rivals


def _not_used(probed: Probed, measured: Measurements, found: SortedPoints) -> tuple[Ints, Floats, NDArray[np.bool_]]:
    """The lines and places of such points at the teeth's radii, and whether each is a single point or a feature's."""
    assert measured.points is not None
    nominal, teeth, context = probed.nominal, probed.nominal.part.teeth, context_of(measured)
    is_left = (found.status != PointStatus.USED) & ~np.isin(measured.lines, context.middle_lines)
    lines, points = measured.lines[is_left], measured.points[is_left]
    for others in (context.scans, measured.stray_points):
        if others is not None:
            is_off = ~on_the_teeth(nominal, others.points, measured.points)
            lines, points = np.append(lines, others.lines[is_off]), np.vstack([points, others.points[is_off]])
    is_single = np.arange(len(lines)) < np.count_nonzero(is_left)
    radius, height = np.hypot(points[:, 0], points[:, 1]), np.abs(points[:, 2])
    low, high = sorted((teeth.root_circle_radius, teeth.tip_radius + teeth.outward * ABOVE_TIP * teeth.module))
    here = (radius > max(low, teeth.base_radius)) & (radius < high) & (height < nominal.part.face_width)
    return lines[here], points[here], is_single[here]


def _on_nearest_flank(probed: Probed, points: Floats) -> tuple[Ints, Floats, NDArray[np.bool_]]:
    """Each point's patch and turn, as in SortedPoints, and whether it is near enough to be that flank's."""
    teeth, lower, each = probed.nominal.part.teeth, (points[:, 2] < 0).astype(np.int64), np.arange(len(points))
    phases = group_means(probed.patch % 4, probed.turn / teeth.pitch_angle, 4).reshape(2, 2)  # By [side, helix].
    is_probed = probed.counts.reshape(-1, 2, 2).any(axis=0)
    phases = np.where(is_probed, phases, phases[::-1])
    turns, _ = on_either_side(probed.nominal, points, lower)
    apart = wrapped(turns - phases[:, lower], 1)
    side = np.argmin(np.abs(apart), axis=0)
    turn = phases[side, lower] + apart[side, each]
    tooth = np.round(turns[side, each] - turn).astype(np.int64) % teeth.count
    return 4 * tooth + 2 * side + lower, turn * teeth.pitch_angle, np.abs(apart[side, each]) <= GATE
