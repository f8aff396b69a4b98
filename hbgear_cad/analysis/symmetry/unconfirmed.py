"""What the points take on trust from the design: at one height the hand, and at one radius which flank is which."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.analysis.symmetry.flanks import Probed, group_means, probed_of
from hbgear_cad.analysis.symmetry.half_pitch import AGREEING
from hbgear_cad.analysis.symmetry.misfit import WHICH_WAY_UP
from hbgear_cad.analysis.symmetry.nominal import Nominal
from hbgear_cad.analysis.symmetry.readings import Measurements, context_of
from hbgear_cad.analysis.symmetry.slopes import at_one_place, levelled_turns
from hbgear_cad.analysis.symmetry.sorting import PointStatus, SortedPoints, sort_points
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.gear import Hand

AS_WELL = 0.9
"""Another reading fits as well if it can use this share of the points."""
BETTER = 0.9
"""Another reading fits better if it leaves less than this share of the form error."""
SAME_LEAD = math.radians(1)
"""Normals show the design's helix if their slope is this near its own."""
SAME_OFFSET = 1e-4
"""In mm."""
_TURNED_OVER = (1, -1, -1)


def hand_rivals(probed: Probed, measured: Measurements, max_deviation: float) -> list[Rival]:
    """A machine that probes along the normal moves Z with the error, and the wrong hand then hides part of that."""
    assert measured.points is not None
    nominal, teeth = probed.nominal, probed.nominal.part.teeth
    if 2 * math.sin(teeth.beta_b) * _spread(probed, probed.points[:, 2]) > max_deviation:
        return []
    way_out = f"Check the design and --part, and probe each helix at two heights. {WHICH_WAY_UP}"
    miss = _miss_of_normals(probed, measured)
    if miss is not None:
        text = f"The file's normals are of another helix than the design's, by {math.degrees(miss):.0f}°. {way_out}"
        return [Rival(math.inf, text)] if miss > SAME_LEAD else []
    readings = _with_other_hand(nominal, measured.points, max_deviation)
    sizes = [_levelled(each) for each in readings if len(each.rows) >= AS_WELL * len(probed.rows)]
    text = (
        "The points lie at one height on each helix, so they fit as well with the other hand on top, and the gear "
        f"would then not pass. {way_out} The normals I, J and K would settle it too."
    )
    return [Rival(max(sizes), text)] if sizes else []


def other_helix_rivals(probed: Probed, measured: Measurements, max_deviation: float) -> list[Rival]:
    """A gear that lay upside down fits a design whose hand was changed to suit, but has its helices exchanged."""
    assert measured.points is not None
    if probed.nominal.part.deviation.mirrored:
        return []
    gear, placed = _of_other_hand(probed.nominal), measured.points * _TURNED_OVER
    other = probed_of(gear, placed, sort_points(gear, placed, max_deviation))
    if len(other.rows) < AS_WELL * len(probed.rows) or _form_error(other) >= BETTER * _form_error(probed):
        return []
    text = (
        "The points fit better with the modifications of the upper and lower helices exchanged, and the gear would "
        f"then not pass. Check that the design's hand and modifications are the drawing's. {WHICH_WAY_UP}"
    )
    return [Rival(_levelled(other), text)]


def _form_error(probed: Probed) -> float:
    """In radians: the root mean square of what the helices do not share."""
    turn, _ = levelled_turns(probed)
    return float(np.sqrt(np.mean(turn**2)))


def _of_other_hand(nominal: Nominal) -> Nominal:
    part = nominal.part
    teeth = part.teeth.changed(hand=Hand(part.gear.hand).other)
    return replace(nominal, part=replace(part, profile=replace(part.profile, teeth=teeth)))


def _with_other_hand(nominal: Nominal, points: Floats, max_deviation: float) -> Iterator[Probed]:
    """The gear may lie the other way up, or the design may have the wrong hand. Its sides may be exchanged as well."""
    for gear, placed in ((nominal, points * _TURNED_OVER), (_of_other_hand(nominal), points)):
        found = sort_points(gear, placed, max_deviation)
        if (found.status == PointStatus.USED).any():
            yield (probed := probed_of(gear, placed, found))
            if exchanged := _exchanged(probed, placed, found, max_deviation):
                yield probed_of(gear, placed, exchanged)


def _exchanged(probed: Probed, points: Floats, found: SortedPoints, max_deviation: float) -> SortedPoints | None:
    """The points with left and right exchanged, if they lie at one radius and fit as well that way."""
    nominal = probed.nominal
    turns = nominal.part.teeth.involute_half_angle(np.hypot(probed.points[:, 0], probed.points[:, 1]))
    if 2 * nominal.arm * _spread(probed, turns) > max_deviation:
        return None
    other = sort_points(nominal, points, max_deviation, sides=1 - found.patch // 2 % 2)
    if np.count_nonzero(other.status == PointStatus.USED) < AS_WELL * len(probed.rows):
        return None
    return replace(other, ambiguous=found.ambiguous, may_be_out_of_step=found.may_be_out_of_step)


def with_sides_settled(
    probed: Probed, measured: Measurements, found: SortedPoints, max_deviation: float
) -> tuple[SortedPoints, list[Finding], list[Rival], list[Rival]]:
    """It matters which side the points are on: the radius moves with the error, and modifications have a sign.

    The file's normals settle that. Its names only say which reading is reported, since shops name the sides both ways.
    Without normals, the other reading is both a rival to a pass and an excuse from a failure.
    """
    assert measured.points is not None
    nominal, teeth = probed.nominal, probed.nominal.part.teeth
    exchanged = _exchanged(probed, measured.points, found, max_deviation)
    if exchanged is None:
        return found, [], [], []
    other = probed_of(nominal, measured.points, exchanged)
    if abs(_largest(other) - _largest(probed)) < SAME_OFFSET:
        return found, [], [], []
    by_normal, by_name = _agreement(probed, measured)
    if abs(by_normal) >= AGREEING:
        return found if by_normal > 0 else exchanged, [], [], []
    if by_name <= -AGREEING:
        found, probed, other = exchanged, other, probed
    size = teeth.units.length(2 * _largest(other), 4)
    text = f"The points lie at one radius. With left and right flanks exchanged, the symmetry error is {size}."
    matters = _largest(other) > _largest(probed) + SAME_OFFSET or not nominal.part.deviation.mirrored
    way_out = "Probe at two radii, or export the normals I, J and K."
    doubt = Rival(_levelled(other), f"The gear would not pass with left and right exchanged. {way_out}")
    excuse = Rival(_largest(other), f"The gear would not fail with left and right exchanged. {way_out}")
    return found, [warning("flanks_ambiguous", teeth.name, text)] * matters, [doubt], [excuse]


def _largest(probed: Probed) -> float:
    return float(np.abs(probed.offsets(probed.errors)).max())


def _levelled(probed: Probed) -> float:
    """The largest offset, with both helices brought to one place."""
    rivals, _ = at_one_place(probed, 0.0)
    return rivals[0].offset_mm if rivals else _largest(probed)


def _spread(probed: Probed, values: Floats) -> float:
    """Their root mean square about the mean of each flank and helix."""
    return float(np.sqrt(np.mean((values - group_means(probed.patch, values)[probed.patch]) ** 2)))


def _agreement(probed: Probed, measured: Measurements) -> tuple[float, float]:
    """By the normals and by the names: +1 if all give the sides as they were found, and -1 if all give the others."""
    stated = context_of(measured).sides
    if stated is None:
        return 0.0, 0.0
    ours, theirs = stated.among(measured.lines[probed.rows])
    left = 1 if probed.nominal.part.flank_name(1) == "left" else -1
    votes = [probed.sides[ours] * sides[theirs] for sides in (stated.by_normal, left * stated.by_name)]
    by_normal, by_name = (float(each.mean()) if each.size else 0.0 for each in votes)
    return by_normal, by_name


def _miss_of_normals(probed: Probed, measured: Measurements) -> float | None:
    """In radians, from the design's helix. None if the file has no normals, or only directions across the axis."""
    stated = context_of(measured).sides
    if stated is None:
        return None
    ours, theirs = stated.among(measured.lines[probed.rows])
    slopes, (x, y, z) = stated.slopes[theirs], probed.points[ours].T
    if not (tells := np.nan_to_num(slopes) != 0).any():
        return None
    designed = -np.arctan(probed.nominal.part.teeth.twist_rate * np.sign(z) * np.hypot(x, y))
    return float(np.median(np.abs(slopes - designed)[tells]))
