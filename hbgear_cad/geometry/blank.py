"""The turned blank and its keyway, as plain outlines."""

from __future__ import annotations

import cmath
import math

from hbgear_cad.geometry.part import Part


def keyway_corners(part: Part) -> list[complex]:
    """The keyway's four corners, anticlockwise from the bore's circle back to it; none with no keyway."""
    keyway = part.gear.keyway
    if keyway is None:
        return []
    half, radius = keyway.width / 2, part.back_radius
    near, far = math.sqrt(radius**2 - half**2), radius + keyway.depth
    turn = cmath.rect(1, math.radians(keyway.angle))
    return [complex(x, y) * turn for x, y in ((near, -half), (far, -half), (far, half), (near, half))]


def end_outline(part: Part, helix: int) -> list[tuple[float, float]]:
    """(radius, Z) of both ends of each cylinder of the hub and shaft, outward from an end face."""
    height = part.height(helix, 1.0)
    corners = []
    for radius, length in part.steps(helix):
        corners += [(radius, height), (radius, height + helix * length)]
        height += helix * length
    return corners


def end_height(part: Part, helix: int) -> float:
    """Z of the part's very end, past any hub and shaft."""
    outline = end_outline(part, helix)
    return outline[-1][1] if outline else float(part.height(helix, 1.0))
