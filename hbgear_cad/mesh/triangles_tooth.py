"""Where the triangles' corners lie on one tooth, so that they keep within a chord error."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from hbgear_cad.geometry.numerics import Complexes, Floats, subdivided
from hbgear_cad.geometry.part import HELICES, SIDES, Part, to_points
from hbgear_cad.geometry.profile import Segment

PROFILE_SHARE = 0.4
"""Of the tolerance, for the profile's chords. The rest is for the helix's."""
EDGE_SHARE = 0.72
"""On a curved surface, a triangle's middle can lie 4/3 as far off as the middles of its edges."""


@dataclass(frozen=True)
class Outline:
    """One pitch of the transverse outline, anticlockwise, with the next tooth's first point at the end.

    `side` is +1 or −1 on the flanks, and between them on the lands. `share` is how much of the
    deviation a point follows. `tip` is the slice of points on the tip land, with both its corners.
    """

    points: Complexes
    side: Floats
    share: Floats
    tip: slice

    def on_helix(self, part: Part, helix: int, along: Floats) -> Floats:
        """(len(along), points, 3), where `along` runs from 0 to 1 between the tooth's chamfered ends."""
        first, last = (part.tooth_end(end, np.abs(self.points)) for end in (0, 1))
        across = first + (last - first) * along[:, None]
        turn, rolls = part.centre_angle(helix, across), part.teeth.roll_length(np.abs(self.points))
        for side in () if part.deviation.is_zero else SIDES:
            depth = self.share * part.deviation.depth(helix, side, rolls, across)
            turn = turn - (side + self.side) / 2 * depth / part.teeth.base_radius
        return to_points(self.points * np.exp(1j * turn), part.height(helix, across))


def arc_steps(radius: float, angle: float, error: float) -> int:
    """How many chords keep an arc within the error. None spans more than 30°."""
    step = min(2 * math.acos(max(1 - error / radius, 0.0)), math.pi / 6)
    return max(math.ceil(abs(angle) / step), 1)


def probes_of(part: Part) -> int:
    """Into how many steps each edge is cut to measure its error. Its middle is enough, but for a piecewise flank."""
    return 4 if part.deviation.is_piecewise else 2


def tooth_outlines(part: Part, tolerance: float) -> tuple[Outline, Outline]:
    """The outline at the triangles' corners, and the same with the probes of each chord added."""
    error = PROFILE_SHARE * tolerance
    fractions = [_sample(part, segment, error) for segment in part.profile.segments]
    teeth, profile = part.teeth, part.profile
    tip = arc_steps(teeth.tip_radius, 2 * profile.tip_half_angle, error)
    root = arc_steps(teeth.root_circle_radius, teeth.pitch_angle - 2 * profile.root_half_angle, error)
    steps = probes_of(part)
    probed = [subdivided(each, np.full(len(each) - 1, steps)) for each in fractions]
    return _outline(part, fractions, tip, root), _outline(part, probed, steps * tip, steps * root)


def cell_errors(fine: Floats, steps: int) -> tuple[Floats, Floats]:
    """From a grid with `steps` times the rows and columns: each cell's worst error on its edges along the helix, and
    inside it if its rising or its falling diagonal parts it. The shapes are (rows, columns) and (2, rows, columns).
    """
    corners = fine[::steps, ::steps]
    first, beside, ahead, opposite = corners[:-1, :-1], corners[:-1, 1:], corners[1:, :-1], corners[1:, 1:]
    normals = np.cross(opposite - first, ahead - beside)
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    warp = ((first + opposite - beside - ahead) * normals).sum(axis=-1)
    sides, diagonals = np.zeros(warp.shape), np.zeros((2, *warp.shape))
    for row, column in product(range(1, steps), range(steps + 1)):
        t, s = row / steps, column / steps
        true = fine[row::steps, column::steps][:, : warp.shape[1]]
        off = ((true - first - t * (ahead - first) - s * (beside - first)) * normals).sum(axis=-1)
        errors = np.abs([off - min(s, t) * warp, off - max(s + t - 1, 0) * warp])
        if column in (0, steps):
            sides = np.maximum(sides, errors[0])
        else:
            diagonals = np.maximum(diagonals, errors)
    return sides, diagonals


def _sample(part: Part, segment: Segment, error: float) -> Floats:
    """Parameters along a segment, with one wherever a chamfer starts."""
    teeth = part.teeth
    low, high = sorted(abs(segment.curve(end)) for end in (0.0, 1.0))
    starts = [teeth.tip_radius - teeth.outward * part.chamfer(end)[0] for end in (0, 1)]
    inside = {round(radius, 9) for radius in starts if low + 1e-6 < radius < high - 1e-6}
    fractions = np.unique([0.0, 1.0, *(segment.fraction_at(list(inside)) if inside else ())])
    deviation = part.deviation
    flanks = {deviation.shape(helix, side): (helix, side) for helix in HELICES for side in SIDES}
    joints = list(deviation.joints_along(segment))
    while True:
        most_joints = np.histogram(joints, fractions)[0].max()
        at = np.linspace(fractions[:-1], fractions[1:], 9 + 4 * most_joints, axis=-1)
        points = segment.curve(at)
        ends = [part.tooth_end(end, np.abs(points)) for end in (0, 1)]  # On a chamfer, the edge climbs the helix.
        edges = [
            to_points(points * np.exp(1j * side * part.twist * across), across * part.helix_width)
            for across in ends
            for side in SIDES
        ]
        sag = _sag(np.array([to_points(points, 0.0), *edges])).max(axis=0)
        is_blended = not deviation.is_zero and np.ptp(segment.lead_share(at)) > 0  # As in a fillet, which it bends.
        for shape, flank in flanks.items():
            if shape.varies_with_roll or shape.end_relief or is_blended:
                sag = np.maximum(sag, _modified_sag(part, segment, *flank, at))
        if sag.max() <= error:
            return fractions
        fractions = subdivided(fractions, np.ceil(np.sqrt(sag / error)).clip(1, 64))


def _modified_sag(part: Part, segment: Segment, helix: int, side: int, at: Floats) -> Floats:
    """The worst sag of each chord on one flank, anywhere between the tooth's ends. `at` has a row for each chord."""
    stations = part.deviation.stations(2)[1]
    if not any(part.chamfer(end)[0] for end in (0, 1)):  # The places then form a grid, which is quicker to evaluate.
        points = part.surface(segment, helix, side, at.reshape(-1, 1), stations)
        return np.max(_sag(points.swapaxes(0, 1).reshape(len(stations), *at.shape, 3)), axis=0)
    first, last = (part.tooth_end(end, np.abs(segment.curve(at))) for end in (0, 1))
    sags = [
        _sag(part.surface(segment, helix, side, at, first + (last - first) * along[:, None, None])).max(axis=0)
        for along in np.array_split(stations, 1 + at.size // 2000)
        if along.size
    ]
    return np.max(sags, axis=0)


def _sag(curves: Floats) -> Floats:
    """How far each curve of (..., points, 3) strays from its chord."""
    offsets = curves - curves[..., :1, :]
    chords = offsets[..., -1:, :]
    return (np.linalg.norm(np.cross(offsets, chords), axis=-1) / np.linalg.norm(chords, axis=-1)).max(axis=-1)


def _outline(part: Part, fractions: list[Floats], tip_steps: int, root_steps: int) -> Outline:
    teeth, profile = part.teeth, part.profile
    pairs = list(zip(profile.segments, fractions, strict=True))

    def joined(pieces: list[Any]) -> Any:
        return np.concatenate([pieces[0][:1], *(piece[1:] for piece in pieces)])

    side = joined([segment.curve(at) for segment, at in pairs])
    share = joined([segment.lead_share(at) for segment, at in pairs])
    over_tip = np.linspace(-1, 1, tip_steps + 1)
    pieces = [
        (side.conj(), np.full(len(side), -1.0), share),
        (teeth.tip_radius * np.exp(1j * profile.tip_half_angle * over_tip), over_tip, np.ones(tip_steps + 1)),
        (side[::-1], np.ones(len(side)), share[::-1]),
    ]
    if profile.has_root_land:
        angles = np.linspace(profile.root_half_angle, teeth.pitch_angle - profile.root_half_angle, root_steps + 1)
        over_root = np.linspace(1, -1, root_steps + 1)
        pieces.append((teeth.root_circle_radius * np.exp(1j * angles), over_root, np.full(root_steps + 1, share[0])))
    points, sides, shares = (joined(list(column)) for column in zip(*pieces, strict=True))
    return Outline(points, sides, shares, slice(len(side) - 1, len(side) + tip_steps))
