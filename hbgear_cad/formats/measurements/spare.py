"""What the columns beside the points might hold: deviations from them, or further points. Their values tell."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from hbgear_cad.formats.measurements.harmless import SMALLEST_SIZE
from hbgear_cad.formats.measurements.vocabulary import NORMAL, Role, has_other_unit, is_beside_the_point, meaning
from hbgear_cad.formats.tables.cells import MM_IN, length_unit, words
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.model.units import MM_PER_INCH

NEAR = 0.02
"""Times the size of the coordinates: two values this close may be one point's, as planned and as measured."""
SIDE_BY_SIDE = (
    "has points of different places side by side. Put them under each other, in one set of columns X, Y and Z."
)
AGREEMENT = 0.002
"""In mm: columns that differ by less are one quantity, rounded in two ways."""
UNCLEAR_FROM = 0.1
"""Deviations that are all smaller than this are not in µm, since no machine resolves them. Larger ones may be."""
MOST_SETS = 6
"""Of coordinates whose columns take turns, as in X1 X2 Y1 Y2 Z1 Z2."""
FEW = 3
"""A column with no more different values than this may be a label or a limit."""


def normal_columns(table: Floats, names: Sequence[str], free: Sequence[int]) -> list[list[int]]:
    """The sets of three `free` columns that hold unit vectors. `table` has a row for each column."""
    said = {meaning(names[index]).quantity: index for index in reversed(free)}
    headed = [[said[name] for name in NORMAL]] if said.keys() >= {*NORMAL} else []
    found: list[list[int]] = []
    for trio in (*headed, *_trios(free)):
        is_new = not any(index in each for each in found for index in trio)
        if is_new and _mostly(np.abs(np.linalg.norm(table[trio], axis=0) - 1), 0.02):
            found.append(trio)
    return found


def repeats_a_coordinate(values: Floats, place: Floats, *, polar: bool) -> bool:
    """Whether a column holds a coordinate of the same points, or of their nominal ones, in any system and unit."""
    first, second, z = place
    lengths, angles = [first, z, np.abs(z)], []
    if polar:
        angles = [second, np.degrees(second)]
        lengths += [first * part(np.radians(angle)) for angle in angles for part in (np.cos, np.sin)]
    else:
        angles = [np.degrees(np.arctan2(second, first))]
        lengths += [second, np.hypot(first, second), 2 * np.hypot(first, second)]
    return any(
        _mostly(np.abs(values * factor - length) - NEAR * np.abs(length), 0)
        for length in lengths
        for factor in (1, MM_PER_INCH, 1 / MM_PER_INCH)
    ) or any(
        _mostly(np.abs((turned - angle + 180) % 360 - 180), 0.5)
        for angle in angles
        for turned in (values, np.degrees(values))
    )


def is_harmless_column(values: Floats, name: str) -> bool:
    """Whether a heading is known to stand over something other than a reading, and the numbers bear that out.

    `name` is empty for a column with no heading.
    """
    values = values[np.isfinite(values)]
    is_whole, role = bool((values == np.round(values)).all()), meaning(name).role
    is_counted = len(values) > 2 and bool((np.diff(values) == 1).all())
    if has_other_unit(name) or is_counted or not values.size:
        return True
    if not name:
        return is_whole and _are_labels(values)
    if is_extreme(name) or not {"out", "outtol", "exceed"}.isdisjoint(words(name)) or role == Role.DEVIATION:
        return not values.any()
    if not is_beside_the_point(name) or "%" in name:
        return False
    if role == Role.TOLERANCE:
        return len(np.unique(values)) <= FEW
    if re.search(r"(?i)uncert|unsicher|u95|time|zeit|probe|taster", name):
        return bool(values.min() >= 0)
    return bool((values.min() >= -1 and is_whole and not length_unit(name)) or values.min() >= SMALLEST_SIZE)


def is_extreme(name: str) -> bool:
    """Whether a heading may be that of the least or the most of several runs, and is not said to be a limit's."""
    named = set(words(name))
    is_limit = any(word.startswith(("tol", "limit", "grenz")) for word in named)
    return bool(named & {"min", "max", "minimum", "maximum"}) and not is_limit and not has_other_unit(name)


def limit_pair(columns: Mapping[int, Floats], names: Callable[[int], str]) -> list[int]:
    """A Min and a Max that are constant and opposite are limits. The `columns` are less any nominal value."""
    pair = [index for index in columns if is_extreme(names(index))]
    if len(pair) != 2:
        return []
    low, high = (np.clip(np.nan_to_num(columns[index]), -1e9, 1e9) for index in pair)
    return pair if np.ptp(low) < AGREEMENT / 10 and np.abs(low + high).max() < AGREEMENT / 10 else []


def other_coordinates(values: Floats, name: str, points: Floats, size: float) -> Floats | None:
    """How far a column that nearly repeats a coordinate moves the points, in mm. `size` is its unit, in mm.

    The shape is (n, 3). None if the column is no X, Y, Z, radius or polar angle of theirs.
    """
    points = np.clip(points, -1e9, 1e9)
    x, y, z = points.T
    radius, angle, zero = np.maximum(np.hypot(x, y), 1e-9), np.arctan2(y, x), np.zeros(len(x))
    values, moves = np.clip(values, -1e9, 1e9), []
    for scale in {MM_IN[length_unit(name) or "mm"], size}:
        moves += [np.outer(values * scale - own, axis) for own, axis in zip((x, y, z), np.eye(3), strict=True)]
        moves += [np.outer(values * scale * np.sign(z) - z, (0, 0, 1))]
        moves += [(values * scale / each / radius - 1)[:, None] * points * (1, 1, 0) for each in (1, 2)]
    for turned in (values, np.radians(values)):
        moves.append(((turned - angle + np.pi) % (2 * np.pi) - np.pi)[:, None] * np.column_stack([-y, x, zero]))
    best = min((np.nan_to_num(each) for each in moves), key=lambda each: float(np.abs(each).sum()))
    return best if _mostly(np.linalg.norm(best, axis=1) - NEAR * radius, 0) else None


def has_points_beside(table: Floats, place: Sequence[int], free: Sequence[int]) -> bool:
    """Whether three `free` columns hold other places on the gear: as far from the axis, and yet not these points."""
    own = table[list(place)]
    radius = np.hypot(own[0], own[1])
    return any(
        _mostly(np.abs(np.hypot(other[0], other[1]) - radius) - 0.1 * radius, 0)
        and _mostly(np.abs(np.abs(other[2]) - np.abs(own[2])) - 0.5 * np.abs(own[2]), 0)
        and _mostly(2 * NEAR * radius - np.linalg.norm(other - own, axis=0), 0)
        for other in (table[trio] for trio in _trios(free))
    )


def sets_of_places(own: Floats, columns: Mapping[int, Floats], *, polar: bool) -> list[list[int]]:
    """Each three `columns` that lie as far from the axis and the middle plane as the `own` ones, of shape (3, n).

    They stand next to each other, or take turns with other sets.
    """

    def sizes(place: Floats) -> Floats:
        first, second, z = np.clip(place, -1e9, 1e9)
        return np.array([np.abs(first) if polar else np.hypot(first, second), np.abs(z)])

    (radius, height), indices = sizes(own), list(columns)
    found: list[list[int]] = []
    for stride in range(1, MOST_SETS):
        for trio in (trio for start in range(stride) for trio in _trios(indices[start::stride])):
            other = sizes(np.array([columns[index][: own.shape[1]] for index in trio]))
            is_alike = _mostly(np.abs(other[0] - radius) - 0.1 * radius, 0) and _mostly(other[1] - 3 * height.max(), 0)
            is_alike = is_alike and _mostly(height.min() / 3 - other[1], 0)
            if is_alike and not any(index in each for each in found for index in trio):
                found.append(trio)
    return found


def reads_as_deviations(values: Floats, name: str) -> bool:
    """Whether a column's heading or its numbers are so like deviations that --harmless does not set it aside."""
    if is_extreme(name) or any(meaning(word).role == Role.DEVIATION for word in words(name)):
        return True
    is_small = np.abs(values).max() < UNCLEAR_FROM
    return len(np.unique(values)) > FEW and bool(is_small or length_unit(name) or values.min() < 0 < values.max())


def _are_labels(values: Floats) -> bool:
    """Whole numbers that count the rows or name their sets: they are few, or rise, or seldom change."""
    steps = np.diff(values)
    is_counted = (steps >= 0).all() or np.mean(steps == 1) >= 0.5
    return bool(len(np.unique(values)) <= 2 or is_counted or np.mean(steps == 0) >= 0.65)


def _trios(free: Sequence[int]) -> Iterator[list[int]]:
    return (list(free[start : start + 3]) for start in range(len(free) - 2))


def _mostly(values: Floats, limit: float) -> bool:
    """Whether nine in ten of the values that are numbers lie under the limit."""
    known = values[np.isfinite(values)]
    return bool(known.size and np.mean(known < limit) >= 0.9)
