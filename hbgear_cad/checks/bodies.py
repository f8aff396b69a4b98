"""Whether one gear's hub, collars or shaft run into the other gear, or into its shaft."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from hbgear_cad.geometry.pair import GearPair
from hbgear_cad.geometry.part import HELICES, Part, Step, body_steps, step_name
from hbgear_cad.geometry.rack_pair import RackPair
from hbgear_cad.model.findings import Finding, fail, warning
from hbgear_cad.model.units import Units

_FLUSH = 1e-6
"""In mm."""


class _Cylinder(NamedTuple):
    """A step, placed by its ends' distances from the middle plane."""

    name: str
    radius: float
    inner: float
    outer: float


def body_findings(pair: GearPair, gear: Part, mate: Part) -> Iterator[Finding]:
    """Both gears share their middle plane and their groove, so only steps can meet anything but teeth."""
    for helix in HELICES:
        for own, other in ((gear, mate), (mate, gear)):
            for step in _cylinders(own, helix):
                across = _past_tips(pair, step, other, _tip_radius(other, step.inner))
                along = other.face_width / 2 - step.inner
                yield from _judged(
                    pair.gear.units, own.teeth.name, step.name, f"{other.teeth.name}'s teeth", across, along
                )
        for step in _cylinders(gear, helix):
            for facing in _cylinders(mate, helix):
                across = step.radius + facing.radius - pair.center_distance
                along = min(step.outer, facing.outer) - max(step.inner, facing.inner)
                yield from _judged(pair.gear.units, pair.name, step.name, facing.name, across, along)


def room_to_slide(pair: GearPair, gear: Part, mate: Part, way: int) -> tuple[float, str]:
    """How far in mm the gear can slide toward the helix `way`, and what stops it."""
    stops = [(gear.groove_width or math.inf, f"the {mate.teeth.name}'s other helix")]
    for own, other, helix in ((gear, mate, -way), (mate, gear, way)):
        for step in _cylinders(own, helix):
            if _past_tips(pair, step, other, other.teeth.tip_radius) > _FLUSH:
                stops.append((step.inner - other.face_width / 2, f"the {step.name}"))
    for helix in HELICES:
        for step, facing in product(_cylinders(gear, helix), _cylinders(mate, helix)):
            gap = facing.inner - step.outer if helix == way else step.inner - facing.outer
            if gap >= -_FLUSH and step.radius + facing.radius - pair.center_distance > _FLUSH:
                stops.append((gap, f"the {facing.name}"))
    return min(stops)


def trapped_in_ring(gear: Part, mate: Part) -> Iterator[Finding]:
    """A pinion goes into its ring along the axis, and only then into mesh. So one of its ends must pass the tips."""
    pinion, ring = (mate, gear) if gear.gear.internal else (gear, mate)
    ends = [max(_cylinders(pinion, helix), key=lambda each: each.radius, default=None) for helix in HELICES]
    if ring.gear.internal and all(each and each.radius >= ring.teeth.tip_radius for each in ends):
        yield warning(
            "not_assembled_axially",
            "pair",
            f"Neither the {' nor the '.join(each.name for each in ends if each)} passes the ring's tip diameter, "
            f"{ring.teeth.units.length(2 * ring.teeth.tip_radius)}. Reduce one, or make it a separate part.",
        )


def rack_body_findings(pair: RackPair, pinion: Part) -> Iterator[Finding]:
    """The pinion's steps against a rack that is wider than the pinion."""
    for step in (step for helix in HELICES for step in _cylinders(pinion, helix)):
        across, along = step.radius + pair.rack.height - pair.distance, pair.rack.face_width / 2 - step.inner
        yield from _judged(pinion.teeth.units, "pair", step.name, "rack's teeth", across, along)


def _past_tips(pair: GearPair, step: _Cylinder, other: Part, tip_radius: float) -> float:
    """How far a step reaches past the other gear's tips, along the line of centres."""
    return step.radius + other.teeth.outward * tip_radius - pair.sense * pair.center_distance


def _cylinders(part: Part, helix: int) -> list[_Cylinder]:
    def placed(step: Step) -> _Cylinder:
        face = part.face_width / 2
        return _Cylinder(step_name(part.teeth, helix, step), step.radius, face + step.start, face + step.end)

    return [placed(step) for step in body_steps(part.gear, helix)]


def _tip_radius(part: Part, distance: float) -> float:
    """How far the teeth stand out at this distance from the middle plane or beyond, with the face's chamfer."""
    teeth, (radial, axial) = part.teeth, part.chamfer(1)
    lost = float(np.interp(part.face_width / 2 - distance, [0.0, axial], [radial, 0.0]))
    return teeth.tip_radius - teeth.outward * lost


def _judged(units: Units, part: str, step: str, obstacle: str, across: float, along: float) -> Iterator[Finding]:
    """`across` and `along` are the overlaps, along the line of centres and along the axes."""
    if across <= _FLUSH or along < -_FLUSH:
        return
    if along > _FLUSH:
        yield fail(
            "bodies_collide",
            part,
            f"The {step} runs into the {obstacle}, by {units.length(across)} radially and {units.length(along)} along "
            "the axis. Reduce it, or move it out.",
        )
    else:
        text = f"The {step} lies flush against the {obstacle}, with no room for the gears to centre. Move it out."
        yield warning("bodies_touch", part, text)
