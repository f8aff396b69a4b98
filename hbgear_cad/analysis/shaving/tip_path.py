"""The path of the cutter's tip corners, seen from the ring."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from hbgear_cad.analysis.shaving.crossed_mesh import CrossedMesh
from hbgear_cad.geometry.numerics import root_between

STEPS = 2000
"""Samples of half a turn of the cutter, to bracket the first crossing."""


@dataclass(frozen=True)
class Crossing:
    """Where a tip corner first passes the edge of the ring's space.

    `corner` is +1 for the cutter tooth's anticlockwise corner, and `turn` is the cutter's, in radians.
    """

    corner: int
    turn: float
    radius: float


def seen_from_ring(mesh: CrossedMesh, radius: Any, angle: Any, turn: Any, height: float = 0.0) -> tuple[Any, Any]:
    """A point of the cutter in the ring's transverse section: radius, and angle from mid-space.

    The point lies `angle` from the centre line of a tooth that stands in that space at `turn` 0, and `height`
    from the cutter's middle plane.
    """
    around = turn + angle + height * mesh.cutter.twist_rate
    across, sine, cosine = radius * np.sin(around), math.sin(mesh.shaft_angle), math.cos(mesh.shaft_angle)
    x, y = mesh.center_distance + radius * np.cos(around), across * cosine - height * sine
    ring_turn = turn * mesh.cutter.count / mesh.ring.count
    helix_turn = (across * sine + height * cosine) * mesh.ring.twist_rate
    return np.hypot(x, y), np.arctan2(y, x) - ring_turn - helix_turn


def corner_path(mesh: CrossedMesh, corner: int, turn: Any) -> tuple[Any, Any]:
    """One tip corner, as `seen_from_ring` gives it."""
    cutter = mesh.cutter
    return seen_from_ring(mesh, cutter.tip_radius, corner * cutter.involute_half_angle(cutter.tip_radius), turn)


def half_space(mesh: CrossedMesh, radius: Any) -> Any:
    """Angle from the middle of the ring's space to its flank."""
    return mesh.ring.pitch_angle / 2 - mesh.ring.involute_half_angle(radius)


def closest_crossing(mesh: CrossedMesh) -> Crossing:
    """Of both corners' crossings, the one furthest from the ring's axis.

    Half a turn about X maps the set-up on itself, so the way into mesh mirrors the way out.
    """
    return max((_first_crossing(mesh, corner) for corner in (1, -1)), key=lambda crossing: crossing.radius)


def _first_crossing(mesh: CrossedMesh, corner: int) -> Crossing:
    edge = half_space(mesh, mesh.ring.tip_radius)

    def past_edge(turn: Any) -> Any:
        return np.abs(corner_path(mesh, corner, turn)[1]) - edge

    # Half a turn on, the corner has crossed, unless the tooth numbers are equal: then the far side stands in.
    turns = np.linspace(0, math.pi - corner * mesh.cutter.involute_half_angle(mesh.cutter.tip_radius) - 1e-9, STEPS)
    past = past_edge(turns) >= 0
    first = int(np.argmax(past)) if past.any() else STEPS - 1
    turn = root_between(past_edge, turns[first - 1], turns[first]) if first and past[first] else float(turns[first])
    return Crossing(corner, turn, float(corner_path(mesh, corner, turn)[0]))


def tip_margin(mesh: CrossedMesh) -> float:
    """The ring's tip radius less the crossing's radius, in mm; zero or less is interference.

    A cutter nearly as large as the ring may clear there and still reach the teeth opposite the mesh.
    """
    margin = mesh.ring.tip_radius - closest_crossing(mesh).radius
    opposite = mesh.ring.tip_radius - (mesh.cutter.tip_radius - mesh.center_distance)
    return min(margin, opposite) if opposite <= 0 else margin


def flank_overlap(mesh: CrossedMesh) -> float:
    """How deep a tip corner dips into the ring's flank before it leaves the space, in mm normal to the flank.

    On parallel axes a corner that clears only touches the flank. On crossed axes it dips in a little.
    """
    ring, deepest = mesh.ring, 0.0
    for corner in (1, -1):
        radius, angle = corner_path(mesh, corner, np.linspace(0, _first_crossing(mesh, corner).turn, STEPS))
        inside = (np.abs(angle) - half_space(mesh, radius))[radius > ring.tip_radius]
        deepest = max(deepest, float(inside.max(initial=0.0)))
    return deepest * ring.base_radius * math.cos(ring.beta_b)
