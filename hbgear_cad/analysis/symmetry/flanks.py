"""The points that are used, and what any deviations of theirs do to the flanks' offsets."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hbgear_cad.analysis.symmetry.nominal import Nominal
from hbgear_cad.analysis.symmetry.sorting import PointStatus, SortedPoints
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.geometry.part import HELICES, SIDES


@dataclass(frozen=True)
class Probed:
    """`rows` are the points' indices among all that were given; `patch` and `turn` are as in SortedPoints.

    `rates` has, for each flank, the radians by which its helices turn apart for each mm of offset.
    """

    nominal: Nominal
    rows: Ints
    points: Floats
    patch: Ints
    turn: Floats
    rates: Floats

    @cached_property
    def sides(self) -> Ints:
        return np.take(SIDES, self.patch // 2 % 2)

    @cached_property
    def errors(self) -> Floats:
        """How far each point lies out of the nominal material, in mm."""
        return self.sides * self.turn * self.nominal.arm

    @cached_property
    def counts(self) -> Ints:
        """Shape (flanks of the gear, 2): the points on the upper and the lower helix."""
        return np.bincount(self.patch, minlength=2 * len(self.rates)).reshape(-1, 2)

    def offsets(self, deviations: Floats) -> Floats:
        """The offset of each probed flank, in mm, from deviations along the normals."""
        upper, lower = self._offset_shares(self.sides * deviations)
        return lower - upper

    def largest_offsets(self, sizes: Floats) -> Floats:
        """The most that deviations of these sizes and of unknown sign could give."""
        return np.abs(self._offset_shares(sizes)).sum(axis=0)

    def spread(self, deviations: Floats) -> float:
        """Their root mean square, less what a rotation and a tooth thickness account for."""
        side = self.patch // 2 % 2
        return float(np.sqrt(np.mean((deviations - group_means(side, deviations)[side]) ** 2)))

    def normals(self) -> Floats:
        """Shape (3, n): the involute helicoid's normals, out of the material. They touch the base cylinder."""
        teeth, (x, y, z) = self.nominal.part.teeth, self.points.T
        pressure = np.arccos(np.minimum(teeth.base_radius / np.hypot(x, y), 1))
        heading = np.arctan2(y, x) + self.sides * (np.pi / 2 - teeth.outward * pressure)
        along = -self.sides * teeth.hand * np.where(z < 0, -1, 1) * np.sin(teeth.beta_b)
        return np.array([np.cos(heading) * np.cos(teeth.beta_b), np.sin(heading) * np.cos(teeth.beta_b), along])

    def _offset_shares(self, values: Floats) -> Floats:
        probed = self.counts.all(axis=1)
        means = group_means(self.patch, values, self.counts.size).reshape(-1, 2)
        return means[probed].T / (self.nominal.arm * self.rates[probed])


def probed_of(nominal: Nominal, points: Floats, found: SortedPoints) -> Probed:
    """The used ones among these sorted points."""
    rows = np.flatnonzero(found.status == PointStatus.USED)
    patch, (x, y, z) = found.patch[rows], points[rows].T
    rates = _flank_rates(nominal, patch, np.hypot(x, y), np.abs(z))
    return Probed(nominal, rows, points[rows], patch, found.turn[rows], rates.ravel())


def _flank_rates(nominal: Nominal, patch: Ints, radius: Floats, height: Floats) -> Floats:
    """By [tooth, side]: the sum over both helices of the mean rate of twist at the points."""
    teeth, excess = nominal.part.teeth, np.zeros(len(patch))
    for side, helix in () if nominal.part.deviation.is_zero else np.ndindex(2, 2):
        here = patch % 4 == 2 * side + helix
        excess[here] = nominal.twist_rate(HELICES[helix], SIDES[side], radius[here], height[here]) - teeth.twist_rate
    return (teeth.twist_rate + group_means(patch, excess, 4 * teeth.count)).reshape(-1, 2, 2).sum(axis=2)


def group_means(groups: Ints, values: Floats, count: int = 0) -> Floats:
    """The mean of each group; 0 for an empty one."""
    return np.bincount(groups, values, count) / np.maximum(np.bincount(groups, minlength=count), 1)
