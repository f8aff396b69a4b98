"""Angles that are not plain differences between the helices, but count from a tooth, a mean or another axis."""

from __future__ import annotations

import math

import numpy as np

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.analysis.symmetry.nominal import wrapped
from hbgear_cad.analysis.symmetry.readings import Measurements, context_of
from hbgear_cad.analysis.symmetry.rounding import SIGMAS
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.geometry.part import Part
from hbgear_cad.model.table_source import line_list

CHANCE_OF_ZERO = 0.03
"""Below this, first readings or sums of exactly 0 are taken to have been made so."""
FEWEST_ABOUT_A_MEAN = 3


def pitches_apart(part: Part, measured: Measurements, excess: Floats) -> tuple[str, ...]:
    """The doubt about rows whose `excess` over the designed angle, in radians, holds whole pitches.

    Staggered teeth have a neighbour on either side on the other helix, and either may be probed.
    """
    pitch = part.teeth.pitch_angle
    pitches = np.round(wrapped(excess, math.tau) / pitch)
    beyond = np.flatnonzero((pitches != 0) & (pitches != np.sign(part.gear.stagger)))
    if not beyond.size:
        return ()
    return (
        f"Angles such as {measured.angle_differences[beyond[0]].angle_difference:g}° are no small differences: their "
        f"offsets are only what is left after whole pitches of {math.degrees(pitch):.4g}° are taken off, in "
        f"{line_list(np.unique(measured.lines[beyond]))}. Give the upper point's polar angle less the lower one's, on "
        f"the same tooth. Check the column, its unit, and {part.teeth.name}.stagger, which is {part.gear.stagger:g}.",
    )


def from_one_tooth(measured: Measurements) -> list[Rival]:
    """Differences from the first tooth leave out the offset that all teeth share."""
    context, rows = context_of(measured), measured.angle_differences
    angles = np.array([row.angle_difference for row in rows])
    zeros = np.flatnonzero(angles == 0).tolist()
    first_of_each_flank = sorted({row.flank: index for index, row in reversed([*enumerate(rows)])}.values())
    first_tooth = [index for index, row in enumerate(rows) if row.tooth and row.tooth == rows[0].tooth]
    if zeros not in (first_of_each_flank, first_tooth, [0]):
        return []
    lines = np.unique(measured.lines[zeros])
    if not context.angle_step or len(rows) - len(zeros) < 2 or all(line in context.vouched for line in lines):
        return []
    if (context.angle_step / (2 * np.delete(np.abs(angles), zeros).mean())) ** len(zeros) > CHANCE_OF_ZERO:
        return []
    text = (
        f"Only the first readings are exactly 0, in {line_list(lines)}, so the others may be differences from them. "
        f"Give each as it was measured or, if they are, say so with --harmless {','.join(map(str, lines))}."
    )
    return [Rival(np.inf, text)]


def never_filled_in(measured: Measurements) -> list[Rival]:
    """A form's formula gives exactly 0 for a row that nobody measured."""
    context, angles = context_of(measured), np.abs([row.angle_difference for row in measured.angle_differences])
    count, lines = int(np.count_nonzero(angles == 0)), np.unique(measured.lines[angles == 0])
    if not context.angle_step or not 1 < count < len(angles) or all(line in context.vouched for line in lines):
        return []
    each = context.angle_step / (2 * float(np.median(angles[angles > 0])))
    if math.log(math.comb(len(angles), count)) + count * math.log(each) > math.log(CHANCE_OF_ZERO):
        return []
    text = (
        f"More readings are exactly 0 than chance would give, so they may not have been measured: {line_list(lines)}. "
        "Measure them, or delete those rows. If they were measured, name their lines with --harmless."
    )
    return [Rival(math.inf, text)]


def from_their_mean(measured: Measurements) -> list[Rival]:
    """So do differences from the mean of all rows, or of each side's. Their sum is 0, but for its rounding."""
    context, rows, line = context_of(measured), measured.angle_differences, int(measured.lines[0])
    if not context.angle_step or len(rows) < FEWEST_ABOUT_A_MEAN or line in context.vouched:
        return []
    angles = np.array([row.angle_difference for row in rows])
    sides = [angles[[row.flank == flank for row in rows]] for flank in {row.flank for row in rows}]
    chances = (math.prod(_chance_of_sum(each, context.angle_step) for each in sets) for sets in ([angles], sides))
    if min(chances) > CHANCE_OF_ZERO:
        return []
    text = (
        "The readings add up to 0, so they may be differences from their own mean, which hide the offset that all "
        f"teeth share. Give each as it was measured or, if they are, say so with --harmless {line}."
    )
    return [Rival(math.inf, text)]


def _chance_of_sum(angles: Floats, step: float) -> float:
    """That a mean which could as well be of the readings' own size is 0 to the rounding. Infinite if it is not 0."""
    rounding = step * min(len(angles) / 2, SIGMAS * math.sqrt(len(angles) / 12))
    if abs(angles.sum()) > 1.001 * rounding:
        return math.inf
    return rounding / max(float(np.abs(angles).sum()), rounding)
