"""Gives each measured point its flank, or the reason why it has none."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from hbgear_cad.analysis.symmetry.nominal import Nominal, wrapped
from hbgear_cad.analysis.symmetry.registration import register
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.geometry.part import HELICES, SIDES

GATE = 0.08
"""In pitches, a quarter of a module: no flank is taken to lie further than this from its fellows."""


class PointStatus(IntEnum):
    USED = 0
    OFF_WIDTH = 1
    OFF_PROFILE = 2
    OFF_SURFACE = 3
    UNPAIRED = 4


@dataclass(frozen=True)
class SortedPoints:
    """Arrays with one value for each point.

    `patch` is one flank on one helix, the flat index into an array [tooth, side, helix].
    `turn` is the angle, in radians, by which the point lies anticlockwise of its nominal flank.
    """

    status: Any
    patch: Ints
    turn: Floats
    ambiguous: bool = False
    may_be_out_of_step: bool = False


def sort_points(nominal: Nominal, points: Floats, max_deviation: float, sides: Ints | None = None) -> SortedPoints:
    """Sorts points of shape (n, 3). One more than `max_deviation` mm from its patch's median is off the surface.

    `sides` may give each point's side, as its index in SIDES.
    """
    teeth, lower = nominal.part.teeth, (points[:, 2] < 0).astype(np.int64)
    turns, statuses = on_either_side(nominal, points, lower)
    candidates = np.where(statuses == PointStatus.USED, turns, np.nan)
    if sides is not None:
        candidates[1 - sides, np.arange(len(points))] = np.nan
    on_helix = [(lower == index) & (statuses == PointStatus.USED).any(axis=0) for index in (0, 1)]
    if not all(mask.any() for mask in on_helix):
        status = np.where(on_helix[0] | on_helix[1], PointStatus.UNPAIRED, statuses.max(axis=0))
        return SortedPoints(status, lower, turns[0])
    found = register(*(candidates[:, mask] for mask in on_helix))

    phases, each = found.phases.copy(), np.arange(len(points))
    for refining in (True, False):  # The grid's phases are good to a few bins; the medians are exact.
        apart = wrapped(turns - phases[lower].T, 1)
        side = np.argmin(np.abs(apart), axis=0) if sides is None else sides
        apart, status = apart[side, each], statuses[side, each]
        status[(status == PointStatus.USED) & (np.abs(apart) > GATE)] = PointStatus.OFF_SURFACE
        near = status == PointStatus.USED
        if refining:
            phases += group_medians((2 * lower + side)[near], apart[near], 4).reshape(2, 2)

    turn = phases[lower, side] + apart
    tooth = np.round(turns[side, each] - turn).astype(np.int64) % teeth.count
    patch, turn = 4 * tooth + 2 * side + lower, turn * teeth.pitch_angle
    middle = group_medians(patch[near], turn[near], 4 * teeth.count)
    status[near & (np.abs(turn - middle[patch]) * nominal.arm > max_deviation)] = PointStatus.OFF_SURFACE

    counts = np.bincount(patch[status == PointStatus.USED], minlength=4 * teeth.count)
    on_other_helix = 4 * tooth + 2 * side + (1 - lower)
    status[(status == PointStatus.USED) & (counts[on_other_helix] == 0)] = PointStatus.UNPAIRED
    return SortedPoints(status, patch, turn, found.ambiguous, found.may_be_out_of_step)


def on_either_side(nominal: Nominal, points: Floats, lower: Ints) -> tuple[Floats, Any]:
    """Shape (2, n), for each side of tooth 0: the turn in pitches that brings it to the point, and the status there."""
    turns, statuses = np.empty((2, len(points))), np.empty((2, len(points)), dtype=np.int8)
    for index, helix in enumerate(HELICES):
        here = lower == index
        x, y, z = points[here].T
        radius, angle = np.hypot(x, y), np.arctan2(y, x)
        for row, side in enumerate(SIDES):
            place = nominal.place(helix, side, radius, z)
            turns[row, here] = (angle - place.angle) / nominal.part.teeth.pitch_angle
            statuses[row, here] = np.select(
                [~place.in_width, ~place.in_profile], [PointStatus.OFF_WIDTH, PointStatus.OFF_PROFILE]
            )
    return turns, statuses


def group_medians(groups: Ints, values: Floats, count: int) -> Floats:
    """The median of each of `count` groups; 0 for an empty one."""
    sizes = np.bincount(groups, minlength=count)
    pieces = np.split(values[np.argsort(groups.astype(np.int16), kind="stable")], np.cumsum(sizes)[:-1])  # Radix sort.
    return np.array([np.median(piece) if piece.size else 0.0 for piece in pieces])
