"""What the numbers that were not used as readings would do to the verdict."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hbgear_cad.analysis.symmetry.apexes import ErrorSource, Rival
from hbgear_cad.analysis.symmetry.flanks import Probed, group_means
from hbgear_cad.analysis.symmetry.nominal import Nominal, wrapped
from hbgear_cad.analysis.symmetry.readings import Measurements, Stray, StrayKind, context_of
from hbgear_cad.analysis.symmetry.sorting import PointStatus, SortedPoints
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.model.table_source import line_list, line_runs
from hbgear_cad.model.units import MM_PER_INCH, Units

RESULT_UNITS = (1.0, 1e-3, MM_PER_INCH, MM_PER_INCH / 1000)
"""In mm."""
AGREEMENT = 0.1
"""The share by which a file's own result may differ from ours, as it does if it is worked out at another radius."""
MOST_STRAYS = 5
"""The worst so many texts are named."""
MOST_RUNS = 200
"""Of lines, in a flag that can still be typed."""
NEAR_WALL = 0.25
"""Times the module: a point off the flanks, and this close to a wall of the groove or its middle, was probed there."""
BODY = 2.0
"""Times the module: a point this far under the roots and the groove is on a bore, a hub or a face."""


def stray_rivals(
    nominal: Nominal, strays: Sequence[Stray], read: float, hidden: float, designed: float = 0.0
) -> list[Rival]:
    """Each as an offset. `designed` is the angle difference of a perfect gear, in radians.

    Those that add are summed, and put on top of the largest offset that was `read`, and what rounding has `hidden`.
    """
    teeth = nominal.part.teeth
    worst: dict[str, float] = {}
    added: dict[str, float] = {}
    for stray in strays:
        offsets, sizes = stray.values, added if stray.adds else worst
        if stray.kind == StrayKind.ANGLE:
            angles = np.radians(stray.values) - (0.0 if stray.adds else designed)
            offsets = wrapped(angles, 2 * np.pi) / (2 * teeth.twist_rate)
        elif stray.kind == StrayKind.DEVIATION:
            offsets = stray.values / np.sin(teeth.beta_b)
        elif stray.kind in (StrayKind.LENGTH, StrayKind.BARE_LENGTH):
            in_inches = stray.kind == StrayKind.BARE_LENGTH and teeth.units != Units.MM
            offsets = stray.values * (MM_PER_INCH if in_inches else 1) * max(1, 1 / (2 * np.sin(teeth.beta_b)))
        elif stray.kind == StrayKind.RESULT:
            offsets = _in_the_unit_that_agrees(stray, read, hidden)
        sizes[stray.text] = max(sizes.get(stray.text, 0.0), float(np.abs(offsets).max(initial=0)))
    error = sum(added.values())
    errors = [
        Rival(read + hidden + error, text, source=ErrorSource.STATED, error=error)
        for text, size in added.items()
        if size
    ]
    rivals = sorted((Rival(offset, text) for text, offset in worst.items()), key=lambda each: -each.offset_mm)
    return [*rivals[:MOST_STRAYS], *errors[:MOST_STRAYS]]


def _in_the_unit_that_agrees(result: Stray, read: float, hidden: float) -> Floats:
    """In mm, or infinite if the file's result is not ours in any unit: then the readings are not what they seem."""
    largest = np.abs(result.values).max(initial=0)
    slack = AGREEMENT * read + hidden
    agreeing = [unit for unit in RESULT_UNITS if abs(largest * unit - read) <= slack]
    return result.values * max(agreeing) if agreeing else np.array([np.inf])


def left_out_rivals(probed: Probed, measured: Measurements, found: SortedPoints, max_deviation: float) -> list[Rival]:
    """A point that was left out allows no pass, unless it is accounted for.

    It may continue its flank, be in the groove and be weighed, be on the body, or be vouched for. What locates the
    groove is weighed even then.
    """
    assert measured.points is not None
    nominal, context, z = probed.nominal, context_of(measured), measured.points[:, 2]
    middle = group_means(probed.patch, probed.turn, probed.counts.size)[found.patch]
    is_left = (found.status != PointStatus.USED) & (found.status != PointStatus.UNPAIRED)
    is_middle = is_left & np.isin(measured.lines, context.middle_lines)
    is_left &= ~is_middle
    is_off = is_left & (np.abs(found.turn - middle) * nominal.arm > max_deviation)
    in_groove = is_off & (_at_wall(nominal, z) | (np.abs(z) < NEAR_WALL * nominal.part.teeth.module))
    continues = ~is_off & (found.status != PointStatus.OFF_SURFACE) & (probed.counts.ravel()[found.patch] > 0)
    continues &= near_the_teeth(nominal, measured.points)
    is_unexplained = is_left & ~(continues | in_groove | _on_the_body(nominal, measured.points))
    is_unexplained[is_unexplained] = [line not in context.vouched for line in measured.lines[is_unexplained].tolist()]
    may_be_readings = bool(near_the_teeth(nominal, measured.points[is_unexplained]).any())
    rivals = _unexplained(measured, measured.lines[is_unexplained], may_be_readings=may_be_readings)
    rivals += _off_the_middle(probed, z[in_groove], measured.lines[in_groove], 0.0)
    rivals += _off_the_middle(probed, z[is_middle], measured.lines[is_middle], 0.0, may_be_walls=False)
    for on_walls in (is_left & np.isin(measured.lines, context.wall_lines), _in_two_planes(probed, measured, is_left)):
        if not in_groove[on_walls].all():
            rivals += _off_the_middle(probed, z[on_walls], measured.lines[on_walls], 0.0, are_walls=True)
    if (planes := context.planes) is not None:
        height, tilt = planes.points.T
        here = np.abs(height) < nominal.part.face_width / 2 - nominal.part.teeth.module  # The rest are faces and hubs.
        here &= ~np.isin(planes.lines, measured.lines)  # A scan of a flank, named after its tooth gap.
        named = np.isin(planes.lines, context.middle_lines)
        for some, walls in ((here & ~named, True), (named, False)):
            rise = tilt[some].max(initial=0) * nominal.part.teeth.reference_radius
            rivals += _off_the_middle(probed, height[some], planes.lines[some], rise, may_be_walls=walls)
    if (levels := context.levels) is not None:
        here = _at_wall(nominal, levels.points[:, 2]) & ~np.isin(levels.lines, measured.lines)
        here &= _over_the_floor(nominal, levels.points)
        rivals += _off_the_middle(probed, levels.points[here, 2], np.unique(levels.lines[here]), 0.0)
    return rivals


def _over_the_floor(nominal: Nominal, points: Floats) -> NDArray[np.bool_]:
    """Marks the points at the radii of the groove's walls. A deeper groove than designed is allowed for."""
    teeth, radius = nominal.part.teeth, np.hypot(points[:, 0], points[:, 1])
    low, high = sorted((nominal.part.groove_radius - teeth.outward * BODY * teeth.module, teeth.tip_radius))
    return np.asarray((radius > max(low, 0)) & (radius < high))


def _in_two_planes(probed: Probed, measured: Measurements, is_left: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The points left out between the helices, at the most usual height on each side of Z = 0, if both have one."""
    assert measured.points is not None
    z, reach = measured.points[:, 2], NEAR_WALL * probed.nominal.part.teeth.module
    between = is_left & (np.abs(z) > reach) & (np.abs(z) < np.abs(probed.points[:, 2]).min() - reach)
    between &= ~_on_the_body(probed.nominal, measured.points)
    found = np.zeros(len(z), bool)
    for way in (1, -1):
        heights = np.sort(way * z[between & (way * z > 0)])
        if not heights.size:
            return np.zeros(len(z), bool)
        near = np.searchsorted(heights, heights + reach) - np.searchsorted(heights, heights - reach)
        found |= between & (np.abs(way * z - heights[near == near.max()][-1]) <= reach)
    return found


def _on_the_body(nominal: Nominal, points: Floats) -> NDArray[np.bool_]:
    part, teeth, radius = nominal.part, nominal.part.teeth, np.hypot(points[:, 0], points[:, 1])
    depth = np.min([teeth.outward * (each - radius) for each in (teeth.root_circle_radius, part.groove_radius)], axis=0)
    beyond_rim = (teeth.outward < 0) & (radius > part.back_radius + BODY * teeth.module)
    # The groove may be deeper than designed.
    by_groove = np.abs(points[:, 2]) < part.groove_width / 2 + BODY * teeth.module
    by_groove &= depth < np.abs(radius - part.back_radius)
    return np.asarray((depth > BODY * teeth.module) & ~beyond_rim & ~by_groove)


def on_bore_or_face(nominal: Nominal, points: Floats) -> NDArray[np.bool_]:
    """Marks the points of the body that touch the design's bore, a ring's rim or a face. No lost reading does."""
    part, teeth, ball = nominal.part, nominal.part.teeth, nominal.probe_radius
    reach, radius = NEAR_WALL * teeth.module, np.hypot(points[:, 0], points[:, 1])
    on_back = (np.abs(radius - (part.back_radius - teeth.outward * ball)) < reach) & (radius > reach)
    on_face = np.abs(np.abs(points[:, 2]) - (part.face_width / 2 + ball)) < reach
    return np.asarray((on_back | on_face) & _on_the_body(nominal, points))


def near_the_teeth(nominal: Nominal, points: Floats) -> NDArray[np.bool_]:
    part, teeth = nominal.part, nominal.part.teeth
    reach = NEAR_WALL * teeth.module + nominal.probe_radius
    low, high = sorted((teeth.root_circle_radius, teeth.tip_radius))
    radius, height = np.hypot(points[:, 0], points[:, 1]), np.abs(points[:, 2])
    in_width = (height > part.groove_width / 2 - reach) & (height < part.face_width / 2 + reach)
    return np.asarray(in_width & (radius > low) & (radius < high + reach))


def _unexplained(measured: Measurements, lines: Ints, *, may_be_readings: bool) -> list[Rival]:
    """They may be another part's, a damaged tooth's, or those of a groove's wall that is far from its place."""
    text = (
        f"Points were left out, and the gear may fail on them: {line_list(lines)}. Give each part its own file, "
        "measure them again, or count those near a flank with a larger --max-deviation. If they are known to be false, "
        f"or are not meant for the flanks, {'delete them.' if may_be_readings else vouch(measured, lines)}"
    )
    return [Rival(math.inf, text)] if lines.size else []


def _off_the_middle(
    probed: Probed, z: Floats, lines: Ints, rise: float, *, may_be_walls: bool = True, are_walls: bool = False
) -> list[Rival]:
    """`z` are heights of the groove's walls or middle. One wall alone is taken to be half the groove's width off it."""
    if not z.size:
        return []
    nominal = probed.nominal
    middle = _middle(nominal, z, (_at_wall(nominal, z) & may_be_walls) | are_walls)
    length = nominal.part.teeth.units.length
    problem = (
        f"What was measured in the groove puts its middle at Z = {length(middle, 4)}{', and tilted' * bool(rise)}, "
        "and with that error the gear would not pass"
    )
    if may_be_walls and not are_walls and abs(middle) > nominal.part.groove_width / 4:
        problem = f"What was measured at Z = {length(middle, 4)} is neither the groove's middle nor one of its walls"
        if z.min() < -nominal.part.groove_width / 4 and z.max() > nominal.part.groove_width / 4:
            problem = (
                f"What was measured in the groove puts its middle at Z = {length((z.max() + z.min()) / 2, 4)} and its "
                f"walls {length(np.ptp(z), 4)} apart, and that is too far from the design to be weighed"
            )
    text = (
        f"{problem}: {line_list(lines)}. Align Z = 0 with the groove's middle. If they are of something else, "
        "delete them."
    )
    error = abs(middle) + rise  # Whatever its sign, since another part or tooth may have the other.
    largest = float(np.abs(probed.offsets(probed.errors)).max())
    return [Rival(largest + error, text, source=ErrorSource.GROOVE, error=error)]


def datum_error(nominal: Nominal, measured: Measurements) -> float:
    """How far off Z = 0 a sheet with no flanks puts the groove's middle.

    Its points may be nominal ones, so their deviations count, and so does any unused column that could hold such.
    """
    if isinstance(measured.if_nominal, Measurements):
        return max(_error_as_read(nominal, measured) or 0.0, datum_error(nominal, measured.if_nominal))
    if (error := _error_as_read(nominal, measured)) is None:
        return 0.0
    moves = [float(np.abs(each.shifts[..., 2]).max()) for each in measured.other_places]
    for column in measured.spare:
        sizes = [float(np.abs(column.values).max()) * scale for scale in column.scales or (1.0,)]
        moves.append(max((size for size in sizes if size < nominal.part.teeth.module), default=min(sizes)))
    return error + max(moves, default=0.0)


def _error_as_read(nominal: Nominal, measured: Measurements) -> float | None:
    """None if no point locates the groove."""
    assert measured.points is not None
    context, z = context_of(measured), measured.points[:, 2]
    is_middle = np.isin(measured.lines, context.middle_lines)
    at_wall = (_at_wall(nominal, z) | np.isin(measured.lines, context.wall_lines)) & ~is_middle
    counts = at_wall | is_middle | (np.abs(z) < NEAR_WALL * nominal.part.teeth.module)
    return abs(_middle(nominal, z[counts], at_wall[counts])) if counts.any() else None


def _middle(nominal: Nominal, z: Floats, at_wall: NDArray[np.bool_]) -> float:
    middles = []
    for extreme in (np.min, np.max):  # A mean could hide one part of several.
        walls = [float(extreme(z[here])) for here in (at_wall & (z >= 0), at_wall & (z < 0)) if here.any()]
        middles += [float(extreme(z[~at_wall]))] if not at_wall.all() else []
        if len(walls) == 2:
            middles.append(sum(walls) / 2)
        elif walls:
            middles.append(min((walls[0] - np.sign(walls[0]) * each for each in _walls(nominal)), key=abs))
    return max(middles, key=abs)


def _walls(nominal: Nominal) -> tuple[float, float]:
    """The height of the upper wall, and of a ball that touches it."""
    return nominal.part.groove_width / 2, nominal.part.groove_width / 2 - nominal.probe_radius


def _at_wall(nominal: Nominal, z: Floats) -> NDArray[np.bool_]:
    return np.abs(np.abs(z)[:, None] - _walls(nominal)).min(axis=1) < NEAR_WALL * nominal.part.teeth.module


def vouch(measured: Measurements, lines: Ints) -> str:
    """The flag has all the lines, and what was vouched for already."""
    given = context_of(measured).harmless
    places = ([] if given is None else str(given).replace(" ", "").split(",")) + line_runs(lines.tolist())
    return "delete them." if places[MOST_RUNS:] else f"delete them, or say so with --harmless {','.join(places)}."
