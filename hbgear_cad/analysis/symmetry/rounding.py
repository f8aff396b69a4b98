"""How coarsely readings are rounded, and how much of an apex offset that could hide."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import bdtrc

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.analysis.symmetry.flanks import Probed
from hbgear_cad.analysis.symmetry.readings import Measurements, context_of
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.model.units import MM_PER_INCH

LENGTH_UNITS = (1.0, MM_PER_INCH)
"""In mm: those in which a length may have been rounded."""
ANGLE_UNITS = (1.0, 1 / 60, 1 / 3600, 0.9, math.degrees(1))
"""The same for an angle, in degrees."""
CHANCE = 1e-3
"""That values which were not rounded to a step are multiples of it."""
MOST_DECIMALS = 9
MOST_VALUES = 500
COARSEST_PLACE = 0.03
"""In mm. Heights or radii that recur, and are rounder than this, are those to which the machine was driven."""
SIGMAS = 3
"""The standard deviations that are allowed for rounding errors which average out."""
_ROUND_NUMBERS = np.outer((1, 2, 5), 10.0 ** np.arange(-7, 2))


def step_of(values: Floats, units: Sequence[float], last_place: float | None = None) -> float:
    """The step to which values were rounded: their `last_place`, or a coarser one that most are multiples of.

    So it is found even if they were then padded with zeros, or converted from another of the `units`.
    """
    values = np.abs(values[np.abs(values) < 1e9])
    values = values[:: len(values) // MOST_VALUES + 1]
    sizes = np.unique(values[values > 0].round(MOST_DECIMALS + 2))
    if not sizes.size:
        return last_place or 0.0
    if last_place is None:
        places = (10.0**-count for count in range(MOST_DECIMALS))
        last_place = next((each for each in places if _off(sizes, each).max() < 1e-11), 10.0**-MOST_DECIMALS)
    steps = np.outer(units, _ROUND_NUMBERS).ravel()
    steps = steps[(steps > 1.5 * last_place) & (steps < sizes[-1] + last_place)]
    off, by_chance = _off(sizes, steps[:, None]), last_place / steps
    fitting = np.sum(off < 0.501 * last_place, axis=1)
    are_exact = (off.max(axis=1) < 1e-11) & (by_chance ** len(values) <= CHANCE)
    all_fit = (fitting == len(sizes)) & (by_chance ** len(sizes) <= CHANCE / 10)
    common = steps[are_exact | all_fit].max(initial=last_place)
    chance = bdtrc(fitting - 1, len(sizes), np.minimum(common / steps, 1))
    most_fit = (2 * fitting >= len(sizes)) & (chance <= CHANCE / 10)
    return float(steps[most_fit].max(initial=common))


def hidden_by_rounding(probed: Probed, measured: Measurements) -> Floats:
    """For each probed flank, the most by which the rounding of the points and their deviations moves its offset."""
    context, normals = context_of(measured), probed.normals()
    x, y, z = (probed.points if context.added is None else probed.points - context.added[probed.rows]).T
    radius, angle = np.hypot(x, y), np.degrees(np.arctan2(y, x))
    outward, around = (normals[0] * x + normals[1] * y) / radius, (normals[1] * x - normals[0] * y) / radius
    x_step, y_step = step_of(x, LENGTH_UNITS), step_of(y, LENGTH_UNITS)
    angle_step = max(step_of(each, ANGLE_UNITS) for each in (angle, angle % 360))
    arc = radius * math.radians(angle_step)

    # Each place on a flank has its own X, Y and polar angle, so their errors average out over the places.
    varying = (np.abs(normals[0]) * x_step, np.abs(normals[1]) * y_step, np.abs(around) * arc)
    _, firsts = np.unique(probed.patch + 1j * angle.round(3), return_index=True)
    places = np.bincount(probed.patch[firsts])[probed.patch]
    averaged = SIGMAS * np.linalg.norm(varying, axis=0) / np.sqrt(12 * 2 * places)
    errors = np.minimum(np.sum(varying, axis=0) / 2, averaged)

    # Heights and radii are often planned as round numbers, and deviations are alike: all may round one way.
    # If X, Y and the angle have all their digits, the points are computed, and any round place is exact.
    coarsest = COARSEST_PLACE if max(x_step, y_step, angle_step) > 10.0 ** (1 - MOST_DECIMALS) else 0.0
    errors += np.abs(normals[2]) * _place_step(z, coarsest, min(x_step, y_step)) / 2
    errors += np.abs(outward) * _place_step(radius, coarsest, 0.0) / 2
    for step in context.deviation_steps:
        errors += np.abs((np.broadcast_to(step, (len(measured.lines), 3))[probed.rows] * normals.T).sum(axis=1)) / 2
    return probed.largest_offsets(errors)


def rounding_rival(largest: float) -> Rival:
    """`largest` is the largest offset that the readings allow, with their rounding."""
    return Rival(
        largest,
        "The readings are rounded so coarsely that they could hide a failure: values that round to those in the file "
        "would not pass. Export more decimals.",
    )


def _place_step(values: Floats, coarsest: float, if_driven: float) -> float:
    """The step of heights or radii, or `if_driven` if they recur and are rounder than `coarsest`."""
    step = step_of(values, LENGTH_UNITS)
    recur = 2 * len(np.unique(np.abs(values).round(6))) <= len(values)
    return if_driven if recur and step > coarsest else step


def _off(values: Floats, step: float | Floats) -> Floats:
    """How far each lies from a multiple of the step."""
    return np.abs(values - step * np.round(values / step))
