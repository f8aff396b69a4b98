"""Angles fit any gear, so the sizes that their file states are compared with the design."""

from __future__ import annotations

import math
from collections.abc import Sequence

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.analysis.symmetry.nominal import Nominal
from hbgear_cad.analysis.symmetry.readings import GearName, Measurements, Size, StatedSize, context_of
from hbgear_cad.geometry.part import Part
from hbgear_cad.model.units import MM_PER_INCH

ROUNDED = 0.01
"""The share by which a stated length may differ from the design's."""
ANGLE_MARGIN = 0.5
"""In degrees."""
LARGEST_BALL = 2.0
"""Times the module. A smaller radius is a ball's or a fillet's."""
MOST_PROBED = 8
"""Up to so many, "4 teeth" may count those that were probed."""

Span = tuple[float, float]


def contradictions(nominal: Nominal, measured: Measurements) -> list[StatedSize]:
    """The sizes that are not this gear's. A length with no unit may be in mm or in inches."""
    probed = len({row.tooth for row in measured.angle_differences} - {None})
    spans = _spans(nominal, probed if probed <= MOST_PROBED else 0)
    return [
        each
        for each in context_of(measured).sizes
        if not any(low <= each.value * scale <= high for scale in _scales(each) for low, high in spans[each.size])
    ]


def misnamed_rivals(own: Part, parts: Sequence[Part], measured: Measurements) -> list[Rival]:
    """One if the file calls its gear by a name that is another of the design's `parts`."""
    for name, place in context_of(measured).gear_names:
        if name == GearName.GEAR:  # It may be either, so both are tested.
            continue
        meant = {each.teeth.name: each.teeth.count for each in _called(name, parts)}
        if own.teeth.name not in meant and (meant or name == GearName.RING):
            offers = " or ".join(f"--part {each} ({count} teeth)" for each, count in meant.items())
            text = (
                f"{place} says that the angles are of {name.value}, but the {own.teeth.name} with {own.teeth.count} "
                f"teeth was evaluated. Give {offers or 'the design of that gear'}, or correct the file."
            )
            return [Rival(math.inf, text)]
    return []


def _called(name: GearName, parts: Sequence[Part]) -> list[Part]:
    """Empty if the design has no such gear. A gear that is designed alone may be the larger or the smaller."""
    if name == GearName.RING:
        return [each for each in parts if each.teeth.outward < 0]
    if name in (GearName.LARGER, GearName.SMALLER):
        count = (max if name == GearName.LARGER else min)(each.teeth.count for each in parts)
        return [each for each in parts if each.teeth.count == count]
    return [each for each in parts if each.teeth.name == ("gear" if name == GearName.SUN else "mate")]


def _scales(stated: StatedSize) -> tuple[float, ...]:
    if stated.size in (Size.RADIUS, Size.DIAMETER, Size.HEIGHT, Size.WIDTH, Size.BORE):
        return (stated.unit_mm,) if stated.unit_mm else (1.0, MM_PER_INCH)
    return (1.0,)


def _spans(nominal: Nominal, probed: int) -> dict[Size, list[Span]]:
    """The values that each size may have."""
    part, teeth, ball = nominal.part, nominal.part.teeth, nominal.probe_radius
    low, high = sorted((teeth.root_circle_radius, teeth.tip_radius))
    radii = [(low * (1 - ROUNDED) - ball, high * (1 + ROUNDED) + ball), (0.0, LARGEST_BALL * teeth.module)]
    radii += _near(teeth.base_radius, part.groove_radius)
    heights = [(part.groove_width / 2 - ball, part.face_width / 2 + ball), (0.0, 0.0)]
    count = [(teeth.count, teeth.count)]
    normal = math.radians(part.gear.pressure_angle)
    return {
        Size.TEETH: [*count],
        Size.TEETH_OR_PROBED: [*count, (probed, probed)],
        Size.TEETH_OR_HEIGHT: [*count, *heights],
        Size.TOOTH: [(0, teeth.count)],
        Size.MODULE: _near(teeth.module, teeth.module / math.cos(teeth.beta)),
        Size.HELIX_ANGLE: _near_angles(teeth.beta, teeth.beta_b),
        Size.PRESSURE_ANGLE: _near_angles(normal, math.atan(math.tan(normal) / math.cos(teeth.beta))),
        Size.RADIUS: radii,
        Size.DIAMETER: [(2 * least, 2 * most) for least, most in radii],
        Size.HEIGHT: heights,
        Size.WIDTH: _near(part.helix_width, 2 * part.helix_width, part.face_width, part.groove_width),
        Size.BORE: _near(part.gear.bore) if part.gear.bore else [(0.0, 2 * low)],
    }


def _near(*lengths: float) -> list[Span]:
    return [(each * (1 - ROUNDED), each * (1 + ROUNDED)) for each in lengths]


def _near_angles(*radians: float) -> list[Span]:
    return [(each - ANGLE_MARGIN, each + ANGLE_MARGIN) for each in (abs(math.degrees(angle)) for angle in radians)]
