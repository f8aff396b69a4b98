"""How deep the ends of an uncrowned cutter dig into the ring, and so how wide it may be."""

from __future__ import annotations

import math
from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

from hbgear_cad.analysis.shaving.crossed_mesh import CrossedMesh
from hbgear_cad.analysis.shaving.tip_path import half_space, seen_from_ring

DEEP_OVERLAP = 0.005
"""Times the module: about the whole stock that is left on a flank for shaving."""
WIDEST = 100.0
"""In mm. No wider cutter is looked for."""
RADII, RADIAL_ZOOMS = 7, 4
"""Points up half a flank, and how often they close in on the deepest."""
SECTORS, SAMPLES, ZOOMS = 16, 11, 5
"""The same for each point's path, in every sector of a turn."""


def end_depth(mesh: CrossedMesh, width: float) -> float:
    """How far the end of a cutter this wide gets into the ring's flanks, tips or root, in mm. Its ends are alike."""
    ring, cutter, height = mesh.ring, mesh.cutter, width / 2
    reaches_ring = ring.tip_radius - mesh.center_distance - height * abs(math.sin(mesh.shaft_angle))
    lowest = max(reaches_ring, cutter.base_radius)
    middle = (lowest + cutter.tip_radius) / 2  # The depth may peak both at the ring's tip and at the cutter's.
    return max(_deepest(mesh, lowest, middle, height), _deepest(mesh, middle, cutter.tip_radius, height))


def _deepest(mesh: CrossedMesh, low: float, high: float, height: float) -> float:
    """Between these radii of the cutter."""
    for _ in range(RADIAL_ZOOMS):
        radii = np.linspace(low, high, RADII)
        depths = _depths(mesh, radii, height)
        worst = int(depths.argmax())
        low, high = radii[max(worst - 1, 0)], radii[min(worst + 1, RADII - 1)]
    return float(depths.max())


def _depths(mesh: CrossedMesh, radii: Any, height: float) -> Any:
    """For each radius, the deepest that either flank's point gets in a whole turn."""
    cutter, radius = mesh.cutter, radii[:, None, None]
    angle = np.array([1, -1])[:, None, None, None] * cutter.involute_half_angle(radius)
    span = math.pi / SECTORS
    middle = np.linspace(span - math.pi, math.pi - span, SECTORS)[:, None] - height * cutter.twist_rate
    for _ in range(ZOOMS):
        turns = middle + np.linspace(-span, span, SAMPLES)
        depths = _in_steel(mesh, *seen_from_ring(mesh, radius, angle, turns, height))
        middle = np.take_along_axis(np.broadcast_to(turns, depths.shape), depths.argmax(-1)[..., None], -1)
        span *= 2 / (SAMPLES - 1)
    return depths.max(axis=(0, 2, 3))


def uncrowned_width(mesh: CrossedMesh) -> float:
    """For a cutter whose middle clears: the width up to which its ends do, in mm, rounded down to a tenth."""

    @cache
    def excess(width: float) -> float:
        """The depth grows about as the width squared, so its root is quickly solved for."""
        return math.sqrt(max(end_depth(mesh, width), 0.0)) - math.sqrt(DEEP_OVERLAP * mesh.ring.module)

    if excess(WIDEST) <= 0:
        return WIDEST
    return math.floor(10 * brentq(excess, 0.0, WIDEST, xtol=0.02)) / 10


def _in_steel(mesh: CrossedMesh, radius: Any, angle: Any) -> Any:
    """The depth of points under the ring's surface, negative in the air."""
    ring = mesh.ring
    from_space = np.abs((angle + ring.pitch_angle / 2) % ring.pitch_angle - ring.pitch_angle / 2)
    past_flank = from_space - half_space(mesh, np.maximum(radius, ring.tip_radius))
    in_tooth = np.minimum(past_flank * ring.base_radius * math.cos(ring.beta_b), radius - ring.tip_radius)
    return np.maximum(in_tooth, radius - ring.root_circle_radius)
