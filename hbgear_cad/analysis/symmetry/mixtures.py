"""Points of several runs or several gears, whose mean could hide one that fails, or halve every error."""

from __future__ import annotations

import math

import numpy as np

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.analysis.symmetry.flanks import Probed, group_means
from hbgear_cad.analysis.symmetry.origin import SAME_PLACE, is_nominal, runs
from hbgear_cad.analysis.symmetry.readings import MOST_LEFT_OUT, Measurements, context_of
from hbgear_cad.analysis.symmetry.sorting import PointStatus, SortedPoints
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.geometry.part import SIDES
from hbgear_cad.model.table_source import line_list

MOST_REPEATED = 100_000
"""More points than this are a scan, and are not searched for repeated runs."""
CUTS = 15
"""Evenly spaced through a file's rows."""
STANDS_OUT = 4
"""Times the other flanks' scatter. Chance gives that to under one flank in 10,000, with three points to a helix."""


def mixture_rivals(probed: Probed, measured: Measurements, found: SortedPoints) -> list[Rival]:
    return [
        *_repeated_runs(probed, measured),
        *_groups(probed, measured),
        *_split_wholes(probed, measured),
        *_visits(probed, measured),
        *_uneven_flank(probed),
        *_outvoted(probed, measured, found),
    ]


def _outvoted(probed: Probed, measured: Measurements, found: SortedPoints) -> list[Rival]:
    """A run that differs much from two others is left out as off the surface, like a stray point."""
    is_off = found.status == PointStatus.OFF_SURFACE
    off, used = np.bincount(found.patch[is_off], minlength=probed.counts.size), probed.counts.ravel()
    crowded = (off >= 3) & (used > 0) & (off >= MOST_LEFT_OUT * (off + used))
    text = (
        "Too many points of one flank lie off the others to be strays, and they may be the ones that count: "
        f"{line_list(measured.lines[is_off & crowded[found.patch]])}. Measure it again, and keep one run."
    )
    return [Rival(math.inf, text)] if crowded.any() else []


def _repeated_runs(probed: Probed, measured: Measurements) -> list[Rival]:
    """A run over one helix of a flank is set against the mean of the other."""
    if len(probed.rows) > MOST_REPEATED:
        return []
    teeth = probed.nominal.part.teeth
    sets, worst = runs(probed.points, probed.patch, teeth.module), 0.0
    overall = group_means(probed.patch, probed.turn, probed.counts.size).reshape(-1, 2)
    for run in sets:
        patch, turn = probed.patch[run], probed.turn[run]
        is_whole = 4 * len(run) > len(sets[0]) and len(np.unique(patch % 2)) == 2
        if is_whole and is_nominal(probed.points[run], patch, turn, probed.nominal.arm):
            raise measured.error(
                "mixes measured points with nominal ones, which have no error at all: "
                f"{line_list(measured.lines[probed.rows[run]])}. Delete those, or add a column that says nominal or "
                "actual in each row."
            )
        means = _patch_means(probed, run)
        worst = max(worst, _largest_offset(probed, np.where(np.isnan(means), overall, means)))
    text = (
        f"Places are probed up to {len(sets)} times, and the result is their mean. One run alone gives "
        f"{teeth.units.length(2 * worst, 4)}. Keep the run that counts, and give each gear its own file."
    )
    return [Rival(worst, text)] if sets else []


def _groups(probed: Probed, measured: Measurements) -> list[Rival]:
    """Each set of rows that the file tells apart must pass by itself, on the flanks of which it has both helices."""
    found = []
    parts = np.searchsorted(np.array(context_of(measured).part_lines, np.int64), measured.lines)
    for name, labels in (measured.groups | ({"their titles": parts} if np.ptp(parts) else {})).items():
        labels = labels[probed.rows]
        sets = [np.flatnonzero(labels == label) for label in np.unique(labels)]
        if (lines := measured.lines[probed.rows[_half_probed(probed, sets)]]).size:
            found.append(_on_one_helix(name, lines))
        worst = max(_largest_offset(probed, _patch_means(probed, each)) for each in sets)
        text = (
            f"The result is the mean of rows that are told apart by {name}. One set alone gives "
            f"{probed.nominal.part.teeth.units.length(2 * worst, 4)}. Give each gear or run its own file."
        )
        found.append(Rival(worst, text))
    return found


def _split_wholes(probed: Probed, measured: Measurements) -> list[Rival]:
    """A part, a run or a set-up needs both helices of each of its flanks, even if another has the missing one."""
    context, found = context_of(measured), []
    wholes = {name: labels for name, labels in measured.groups.items() if name in context.whole_groups}
    wholes["their titles"] = np.searchsorted(np.array(context.whole_lines, np.int64), measured.lines)
    for name, labels in wholes.items():
        places = labels[probed.rows] * probed.counts.size + probed.patch
        if (is_alone := ~np.isin(places ^ 1, places)).any():
            found.append(_on_one_helix(name, measured.lines[probed.rows[is_alone]]))
    return found


def _on_one_helix(name: str, lines: Ints) -> Rival:
    text = (
        f"One of the sets of rows that are told apart by {name} has flanks with points on one helix only: "
        f"{line_list(lines)}. Measure both helices, and give each gear or run its own file."
    )
    return Rival(math.inf, text)


def _half_probed(probed: Probed, sets: list[Ints]) -> Ints:
    """The points of flanks that one set has on one helix, and another on both.

    A set's first and last flanks do not count, since a new page may cut through them.
    """
    helices = np.array([np.isfinite(_patch_means(probed, each)).sum(axis=1) for each in sets])
    is_half = (helices == 1) & (helices == 2).any(axis=0)
    found = []
    for half, rows in zip(is_half, sets, strict=True):
        flanks = probed.patch[rows] // 2
        found.append(rows[half[flanks] & (flanks != flanks[0]) & (flanks != flanks[-1])])
    return np.concatenate(found)


def _visits(probed: Probed, measured: Measurements) -> list[Rival]:
    """A file that leaves a flank and comes back to it may have gone on to another part, whatever its labels say.

    Each visit to one helix is set against the same visit to the other or, if their numbers differ, against its mean.
    """
    visit = np.append(0, np.cumsum(np.diff(probed.patch) != 0))
    sizes = np.bincount(visit)
    patch = probed.patch[np.cumsum(sizes) - 1]
    visits = np.bincount(patch, minlength=probed.counts.size)
    if visits.max() < 2:
        return []
    if np.median(sizes) < 2:
        return _ends(probed, measured)
    order = np.argsort(patch, kind="stable")
    patch, means = patch[order], group_means(visit, _levelled(probed, visit))[order]
    first, other = np.cumsum(visits) - visits, patch ^ 1
    against = group_means(probed.patch, probed.turn, visits.size)[other]
    matched = np.flatnonzero(visits[patch] == visits[other])
    against[matched] = means[matched - first[patch[matched]] + first[other[matched]]]
    offsets = np.abs((means - against) / probed.rates[patch // 2])
    lines = measured.lines[probed.rows[visit == order[np.argmax(offsets)]]]
    text = (
        "The file comes back to the same flanks, and the result is the mean of all visits. That in "
        f"{line_list(lines)} gives {probed.nominal.part.teeth.units.length(2 * offsets.max(), 4)}. Give each gear or "
        "run its own file or, if all is one run, list each flank's points together."
    )
    return [Rival(float(offsets.max()), text)]


def _ends(probed: Probed, measured: Measurements) -> list[Rival]:
    """Where a flank's points are not listed together, the rows before any cut, or after it, may be one part's.

    Only flanks with two or more points on each helix count. With fewer, the scatter's uncertainty covers a mixture.
    """
    size, rivals = probed.counts.size, []
    turn = _levelled(probed, probed.patch)
    for cut in np.linspace(0, len(turn), CUTS + 2).astype(int)[1:-1]:
        for rows in (slice(cut), slice(cut, None)):
            patch, lines = probed.patch[rows], measured.lines[probed.rows[rows]]
            means = np.where(np.bincount(patch, minlength=size) > 1, group_means(patch, turn[rows], size), np.nan)
            if worst := _largest_offset(probed, means.reshape(-1, 2)):
                text = (
                    f"The result is the mean of all rows, and lines {lines[0]} to {lines[-1]} alone give "
                    f"{probed.nominal.part.teeth.units.length(2 * worst, 4)}. Give each gear or run its own file or, "
                    "if all is one run, list each flank's points together."
                )
                rivals.append(Rival(worst, text))
    return sorted(rivals, key=lambda each: each.offset_mm)[-1:]


def _levelled(probed: Probed, visit: Ints) -> Floats:
    """The turns, less the slopes of profile and helix that all teeth share. Each flank keeps its mean.

    A slope is taken within the visits if they show it, since between them it may be the step to another part.
    None is taken in a direction in which the places hardly spread: there they differ by their own errors.
    """
    x, y, z = probed.points.T
    table = np.column_stack([np.hypot(x, y), z, probed.turn])
    in_visit, in_flank = (
        table - np.column_stack([group_means(sets, each)[sets] for each in table.T]) for sets in (visit, probed.patch)
    )
    turn, least = probed.turn.copy(), SAME_PLACE * probed.nominal.part.teeth.module
    for kind in np.unique(probed.patch % 4):
        here = probed.patch % 4 == kind
        slope, directions = np.zeros(2), np.eye(2)
        for centred in (in_visit[here], in_flank[here]):
            places, rest = centred[:, :2], centred[:, 2]
            across = places @ directions
            variances, axes = np.linalg.eigh(across.T @ across / len(across))
            directions, is_spread = directions @ axes, variances > least**2
            wide, directions = directions[:, is_spread], directions[:, ~is_spread]
            slope += wide @ ((rest - places @ slope) @ places @ wide / (len(places) * variances[is_spread]))
        turn[here] -= in_flank[here, :2] @ slope
    return turn


def _uneven_flank(probed: Probed) -> list[Rival]:
    """A flank that scatters far more than the rest may hold two runs. Its offset is uncertain by that scatter."""
    part, paired = probed.nominal.part, probed.counts.all(axis=1)
    residuals = probed.errors - group_means(probed.patch, probed.errors)[probed.patch]
    squares = np.bincount(probed.patch // 2, residuals**2, len(probed.rates))[paired]
    freedom = probed.counts[paired].sum(axis=1) - 2
    if np.count_nonzero(freedom) < 3:
        return []
    scatter = np.sqrt(squares / np.maximum(freedom, 1))
    stands_out = scatter > STANDS_OUT * np.median(scatter[freedom > 0])
    reach = stands_out * (np.abs(probed.offsets(probed.errors)) + scatter / math.sin(part.teeth.beta_b))
    worst = int(np.argmax(reach))
    tooth, side = divmod(int(np.flatnonzero(paired)[worst]), 2)
    text = (
        f"The points of tooth {tooth + 1}'s {part.flank_name(SIDES[side])} flank scatter by "
        f"{1000 * scatter[worst]:.1f} µm, far more than the others, and their mean may hide a failure. Measure it "
        "again, and keep one run."
    )
    return [Rival(float(reach[worst]), text)] if stands_out.any() else []


def _patch_means(probed: Probed, chosen: Ints) -> Floats:
    """Shape (flanks, 2): the mean turn of these points on each helix, or NaN."""
    patch, size = probed.patch[chosen], probed.counts.size
    means = np.where(np.bincount(patch, minlength=size), group_means(patch, probed.turn[chosen], size), np.nan)
    return means.reshape(-1, 2)


def _largest_offset(probed: Probed, means: Floats) -> float:
    return float(np.nan_to_num(np.abs((means[:, 1] - means[:, 0]) / probed.rates)).max())
