"""Parts of a gear that have points in the file, and yet no measurement that counts."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree
from scipy.special import chdtr

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.analysis.symmetry.flanks import Probed, group_means
from hbgear_cad.analysis.symmetry.mixtures import MOST_REPEATED
from hbgear_cad.analysis.symmetry.nominal import Nominal
from hbgear_cad.analysis.symmetry.origin import FINEST, ROUNDING, SAMPLE, rounding_step
from hbgear_cad.analysis.symmetry.readings import Measurements, context_of
from hbgear_cad.analysis.symmetry.sorting import PointStatus, SortedPoints
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.geometry.part import UPPER
from hbgear_cad.model.table_source import line_list
from hbgear_cad.model.units import MM_PER_INCH

OVER_CHANCE = 4
"""Times the flanks that would equal their nominal points by chance, as they may in a coarsely rounded file."""
CHANCE = 1e-3
"""That any part of a measured gear scatters so much less than the rest as to be taken for the plan."""
FEWEST_IN_ANOTHER_UNIT = 2


def unmeasured_rivals(probed: Probed, measured: Measurements, found: SortedPoints) -> list[Rival]:
    rivals = []
    if (planned := np.union1d(_copied(probed, measured), _flawless(probed, measured))).size:
        text = (
            "Part of the gear has no error at all, and is the plan, not a measurement: "
            f"{line_list(measured.lines[probed.rows[planned]])}. Measure those points, or export more decimals."
        )
        rivals.append(Rival(math.inf, text))
    rivals += _without_planned(probed, measured)
    if (copies := _whole_patches(probed, _mirrored(probed))).size:
        text = (
            "The two helices of a flank have the very same points, so one was copied from the other: "
            f"{line_list(measured.lines[probed.rows[copies]])}. Measure both, or export more decimals."
        )
        rivals.append(Rival(math.inf, text))
    if (lines := _in_another_unit(probed, measured, found)).size >= FEWEST_IN_ANOTHER_UNIT:
        text = f"Points that are left out would lie on the teeth in another unit: {line_list(lines)}. Give all in one."
        rivals.append(Rival(math.inf, text))
    if (lines := _unread_on_the_teeth(probed, measured)).size:
        text = (
            f"Scans or other features have points on the teeth, and were not read: {line_list(lines)}. Export them as "
            "single points or in a table of X Y Z or, if they do not count, delete them."
        )
        rivals.append(Rival(math.inf, text))
    return rivals


def on_the_teeth(nominal: Nominal, points: Floats, read: Floats) -> NDArray[np.bool_]:
    """Marks the points at the flanks' radius and height, other than those that were `read` already."""
    points = np.clip(np.nan_to_num(points), -1e9, 1e9)
    place = nominal.place(UPPER, 1, np.hypot(points[:, 0], points[:, 1]), np.abs(points[:, 2]))
    is_new = np.isinf(KDTree(read).query(points, distance_upper_bound=FINEST)[0])
    return place.in_profile & place.in_width & is_new


def _unread_on_the_teeth(probed: Probed, measured: Measurements) -> Ints:
    if measured.stray_points is None or measured.points is None:
        return np.empty(0, np.int64)
    here = on_the_teeth(probed.nominal, measured.stray_points.points, measured.points)
    vouched = context_of(measured).vouched
    return np.array([line for line in np.unique(measured.stray_points.lines[here]) if line not in vouched])


def _copied(probed: Probed, measured: Measurements) -> Ints:
    """The points of each flank of a helix on which all equal the file's own nominal ones."""
    if measured.as_planned is None:
        return np.empty(0, np.int64)
    return _whole_patches(probed, measured.as_planned[probed.rows])


def _mirrored(probed: Probed) -> NDArray[np.bool_]:
    """Marks the points that the other helix repeats to the last digit."""
    if len(probed.rows) > MOST_REPEATED:
        return np.zeros(len(probed.rows), bool)
    return np.isfinite(KDTree(probed.points).query(probed.points * (1, 1, -1), distance_upper_bound=FINEST / 100)[0])


def _without_planned(probed: Probed, measured: Measurements) -> list[Rival]:
    """Points that were skipped keep their nominal place, and draw a flank's mean toward no error."""
    planned = _on_one_surface(probed, _rounding(probed, measured))
    if measured.as_planned is not None:
        planned |= measured.as_planned[probed.rows]
    if not planned.any():
        return []
    size = probed.counts.size
    rest = group_means(probed.patch[~planned], probed.errors[~planned], size)
    has_rest = np.bincount(probed.patch[~planned], minlength=size)[probed.patch] > 0
    worst = float(np.abs(probed.offsets(np.where(has_rest, rest[probed.patch], probed.errors))).max())
    lines = measured.lines[probed.rows[planned]]
    text = (
        f"Some points have no error at all, and may not have been probed: {line_list(lines)}. The others give "
        f"{probed.nominal.part.teeth.units.length(2 * worst, 4)}. Measure those points, or delete them."
    )
    return [Rival(worst, text)]


def _on_one_surface(probed: Probed, rounding: float) -> NDArray[np.bool_]:
    """Marks, on each side of the teeth, a crowd of errors that are alike but for rounding, amid a far wider scatter."""
    found, width = np.zeros(len(probed.rows), bool), 4 * rounding
    for side in np.unique(probed.sides):
        here = probed.sides == side
        errors = np.sort(probed.errors[here])
        counts = np.searchsorted(errors, errors + width, side="right") - np.arange(len(errors))
        by_chance = len(errors) * width / max(2.5 * errors.std(), width)
        if counts.max() > OVER_CHANCE * (by_chance + 1):
            least = errors[counts.argmax()]
            found |= here & (probed.errors >= least) & (probed.errors <= least + width)
    return found


def _rounding(probed: Probed, measured: Measurements) -> float:
    """The most that rounding scatters a point, in mm."""
    steps = (np.linalg.norm(step, axis=-1).max() for step in context_of(measured).deviation_steps)
    return ROUNDING * max([rounding_step(probed.points[:SAMPLE]), *steps])


def _whole_patches(probed: Probed, same: NDArray[np.bool_]) -> Ints:
    """The points of each flank of a helix on which all are marked, if chance would give far fewer such flanks."""
    counts = probed.counts.ravel()
    whole = group_means(probed.patch, same.astype(float), counts.size) == 1
    others = same[~whole[probed.patch]]
    by_chance = np.sum(others.mean() ** counts[counts > 0]) if others.size else 0.0
    return np.flatnonzero(whole[probed.patch] & (whole.sum() > OVER_CHANCE * by_chance))


def _flawless(probed: Probed, measured: Measurements) -> Ints:
    """The points of each part of the gear that scatters by its rounding alone, while the others do more.

    Scatter is taken within the flanks, and from tooth to tooth, which shows even with one point to a flank.
    """
    rounding = _rounding(probed, measured)
    patch, helix, side, all_teeth = probed.patch, probed.patch % 2, probed.patch // 2 % 2, probed.patch % 4
    within_flanks = _exact(probed.errors, rounding, patch, (helix, patch // 4, patch // 2, patch))
    return np.flatnonzero(within_flanks | _exact(probed.errors, rounding, all_teeth, (helix, side, all_teeth)))


def _exact(errors: Floats, rounding: float, groups: Ints, divisions: tuple[Ints, ...]) -> NDArray[np.bool_]:
    """Marks the sets of each division whose errors scatter too little about the means of their `groups`."""
    squares, shares = (errors - group_means(groups, errors)[groups]) ** 2, 1 - 1 / np.bincount(groups)[groups]
    found = np.zeros(len(squares), bool)
    for sets in divisions:
        sizes = np.bincount(sets)
        freedom = np.bincount(sets, shares)
        own = np.bincount(sets, squares)
        exact = (freedom >= 1) & (own <= freedom * rounding**2)
        if exact.any() and (rest := freedom[~exact].sum()) >= 1:
            chance = chdtr(np.maximum(freedom, 1), freedom * rounding**2 / (own[~exact].sum() / rest))
            found |= (exact & (chance * np.count_nonzero(sizes) < CHANCE))[sets]
    return found


def _in_another_unit(probed: Probed, measured: Measurements, found: SortedPoints) -> Ints:
    assert measured.points is not None
    off = np.flatnonzero(np.isin(found.status, (PointStatus.OFF_WIDTH, PointStatus.OFF_PROFILE)))
    (x, y, z), fits = measured.points[off].T, np.zeros(len(off), bool)
    for factor in (MM_PER_INCH, 1 / MM_PER_INCH, 1e3, 1e-3, 10, 0.1):
        place = probed.nominal.place(UPPER, 1, factor * np.hypot(x, y), factor * np.abs(z))
        fits |= place.in_profile & place.in_width
    return measured.lines[off[fits]]
