"""Points with other numbers beside them may be nominal ones, and those numbers the deviations. The design tells."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.analysis.symmetry.flanks import Probed
from hbgear_cad.analysis.symmetry.readings import Measurements, OtherPlaces, SpareColumn, context_of
from hbgear_cad.geometry.numerics import Floats

LARGEST = 0.25
"""Times the module: a column whose typical value is larger holds no deviations."""
FEWEST_FLANKS = 4
"""The offsets of fewer flanks could agree with a column by chance."""


def deviation_rivals(probed: Probed, columns: Sequence[SpareColumn]) -> list[Rival]:
    """For each column, the largest offset that there would be if it held deviations that are yet to be added.

    A column that repeats the points' own errors shows the points to be the measured ones. The others may then be
    another run's or another part's deviations, and are judged in place of those errors.
    """
    if not columns:
        return []
    limit, offsets = LARGEST * probed.nominal.part.teeth.module, probed.offsets(probed.errors)
    normals, added, instead = probed.normals(), np.zeros(len(columns)), np.zeros(len(columns))
    as_vectors = np.zeros(len(columns))  # They count even if a part of them repeats the points' own errors.
    own: dict[int, float] = {}
    extremes, weighed = [], set()
    for first, column in enumerate(columns):
        may_lack_sign = column.values.min() >= 0
        for scale in column.scales:
            values = [each.values[probed.rows] * scale for each in columns[first : first + 3]]
            if np.median(np.abs(values[0])) > limit:
                continue
            weighed.add(first)
            extremes += [values[0]] * column.is_extreme
            if may_lack_sign and _are_distances(probed, values[0]):
                own[first] = 0.0
            changes = [probed.largest_offsets(values[0])] if may_lack_sign else []
            instead[first] = max(instead[first], np.max([*changes, np.abs(probed.offsets(values[0]))]))
            for along_normal, count in _readings(values, normals):
                change = np.abs(probed.offsets(along_normal))
                if _repeats(probed, along_normal) or _repeats(probed, -along_normal):
                    own = dict.fromkeys(range(first, first + count), float(change.max())) | own
                if count == 1 or np.median(np.abs(values[count - 1])) <= limit:
                    changes.append(change)
                    if count == 3 and (first not in own or _is_along(values, normals)):
                        as_vectors[first] = max(as_vectors[first], change.max())
            added[first] = max(added[first], (np.abs(offsets) + np.max(changes, axis=0)).max())
    text = "The points may be nominal ones: with an unused column as their deviations, the gear would not pass. "
    worst = added.tolist()
    if own:
        text = "With an unused column as the deviations, in place of the points' own, the gear would not pass. "
        worst = [max(own.get(index, offset), as_vectors[index]) for index, offset in enumerate(instead)]
    rivals = []
    for index, (offset, column) in enumerate(zip(worst, columns, strict=True)):
        unknown = ""
        if column.if_unrelated and index not in own and (column.is_unknown or index not in weighed):
            unknown = f"An unused column of numbers is not understood. {column.if_unrelated}"
        rivals.append(Rival(offset, text + ("" if own else column.if_added) + column.advice, unknown))
    if extremes:
        advice = next(column.advice for column in columns if column.is_extreme)
        text = f"At the extremes under Min and Max, the gear would not pass. {advice}"
        rivals.append(Rival(_worst_between(probed, np.array(extremes)), text))
    return rivals


def direction_rivals(probed: Probed, measured: Measurements) -> list[Rival]:
    """Deviations that were added in a wrong direction lose a part of their size, so they are tried along the normal.

    A single deviation always is. A vector is if it lies along the normal with the sign of dY or dZ turned.
    """
    context = context_of(measured)
    if context.added is None:
        return []
    added, normals = context.added[probed.rows].T, probed.normals()
    rest = probed.errors - (added * normals).sum(axis=0)
    if context.normals is not None:
        sense = np.sign((added[:2] * normals[:2]).sum(axis=0))
        tried = [rest + sense * np.linalg.norm(added, axis=0)]
    else:
        tried = [rest + way * each for each in _turned(probed, added, normals) for way in (1, -1)]
    text = (
        "The deviations, or the normals I J K, do not point along the flanks' normals, and along those the gear would "
        "not pass. Check the signs of their Y and Z parts, or export the actual points."
    )
    return [Rival(float(np.abs(probed.offsets(errors)).max()), text) for errors in tried]


def _turned(probed: Probed, added: Floats, normals: Floats) -> Iterator[Floats]:
    """The deviations along the normal, with the signs that suit each helix best. Nothing if they suit as they are."""
    own = (added * normals).sum(axis=0)
    best = own.copy()
    for here in (probed.patch % 2 == 0, probed.patch % 2 == 1):
        for signs in np.array([(1, 1, -1), (1, -1, 1), (1, -1, -1)]):
            turned = added[:, here] * signs[:, None]
            along = (turned * normals[:, here]).sum(axis=0)
            if np.abs(along).sum() > 1.01 * np.abs(best[here]).sum() and _is_along([*turned], normals[:, here]):
                best[here] = along
    if not np.array_equal(best, own):
        yield best


def place_rivals(probed: Probed, others: Sequence[OtherPlaces]) -> list[Rival]:
    """The largest offset that there would be with the points where the file's other columns put them."""
    if not others:
        return []
    normals = probed.normals().T
    return [
        Rival(_worst_between(probed, probed.errors + (each.shifts[:, probed.rows] * normals).sum(axis=2)), each.text)
        for each in others
    ]


def _worst_between(probed: Probed, errors: Floats) -> float:
    """Each point may have the error of any row. A shift along Z gives one helix its least and the other its most."""
    least, most, faces_up = errors.min(axis=0), errors.max(axis=0), probed.normals()[2] > 0
    return max(float(np.abs(probed.offsets(np.where(up, most, least))).max()) for up in (faces_up, ~faces_up))


def _readings(values: list[Floats], normals: Floats) -> Iterator[tuple[Floats, int]]:
    """Deviations along the normal that the first column may stand for, and how many columns each takes."""
    yield values[0], 1
    yield values[0] * normals[2], 1  # A move along Z.
    yield values[0] / normals[2], 1  # The Z part of a move along the normal.
    for count in range(2, len(values) + 1):  # dX and dY, and dZ too.
        yield np.sum(values[:count] * normals[:count], axis=0), count


def _is_along(values: list[Floats], normals: Floats) -> bool:
    """Whether three columns point along the normals, as dX, dY and dZ do and chance neighbours do not."""
    return bool(np.abs(np.sum(values * normals, axis=0)).sum() > 0.95 * np.linalg.norm(values, axis=0).sum())


def _repeats(probed: Probed, deviations: Floats) -> bool:
    """Point by point or, where the machine's nominal flank has another form than the design's, flank by flank."""
    rest = probed.errors - deviations
    if probed.spread(rest) < probed.spread(probed.errors) / 2:
        return True
    before, after = probed.offsets(probed.errors), probed.offsets(rest)
    return len(before) >= FEWEST_FLANKS and bool(np.linalg.norm(after) < np.linalg.norm(before) / 4)


def _are_distances(probed: Probed, sizes: Floats) -> bool:
    """Whether the sizes are the points' own errors with no sign, given some rotation and tooth thickness."""
    misfit = 0.0
    for side in np.unique(probed.sides):
        size, error = sizes[probed.sides == side], probed.errors[probed.sides == side]
        error = error - error.mean()
        fitted = (size**2 - error**2) @ error / max(2 * error @ error, 1e-30)  # From size² = (error + shift)².
        misfit += min(np.sum((np.abs(error + shift) - size) ** 2) for shift in (fitted, size.mean(), -size.mean()))
    return bool(np.sqrt(misfit / len(sizes)) < probed.spread(probed.errors) / 2)
