"""A shaper cutter at one stage of its life, as a gear in mesh without backlash with the teeth that it leaves."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hbgear_cad.geometry.curves import stretch
from hbgear_cad.geometry.fillet import Fillet, corner_end
from hbgear_cad.geometry.numerics import Curve, inverse_involute, involute
from hbgear_cad.geometry.rack import STANDARD_CORNER
from hbgear_cad.geometry.search import edge
from hbgear_cad.geometry.teeth import Teeth

TIP_CLEARANCE = 0.25
"""Times the module: from the gear's tip circle to the cutter's root."""


@dataclass(frozen=True, eq=False)
class ShaperMesh:
    """A cutter of `count` teeth and this profile `shift`, of nominal thickness, in the transverse section.

    Radii and roll lengths are the cutter's own, in mm. Its points lie about its axis, with a tooth centred on +X.
    """

    teeth: Teeth
    count: int
    shift: float

    @property
    def ratio(self) -> float:
        """The gear's turn for each of the cutter's."""
        return self.count / self.teeth.count

    @cached_property
    def base_radius(self) -> float:
        return self.ratio * self.teeth.base_radius

    @property
    def working_involute(self) -> float:
        """inv α_w. No mesh without backlash exists unless it is positive."""
        teeth = self.teeth
        shifts, counts = self.shift + teeth.outward * teeth.generating_shift, self.count + teeth.outward * teeth.count
        return involute(teeth.alpha_t) + 2 * math.tan(teeth.alpha_n) * shifts / counts

    @cached_property
    def working_angle(self) -> float:
        return inverse_involute(self.working_involute)

    @cached_property
    def center_distance(self) -> float:
        return (self.teeth.base_radius + self.teeth.outward * self.base_radius) / math.cos(self.working_angle)

    def reaching(self, gear_radius: float) -> float:
        """The least radius of the cutter that reaches this circle of the gear."""
        return self.teeth.outward * (self.center_distance - gear_radius)

    def leaving_turn(self, radius: Any) -> Any:
        """The angle from the line of centres at which this circle of the cutter crosses the gear's tip circle."""
        distance, tip = self.center_distance, self.teeth.tip_radius
        cosine = self.teeth.outward * (distance**2 + radius**2 - tip**2) / (2 * distance * radius)
        return np.arccos(np.clip(cosine, -1, 1))

    @cached_property
    def tip_radius(self) -> float:
        return self.reaching(self.teeth.root_circle_radius)

    @property
    def usual_tip_radius(self) -> float:
        """Of a cutter with the addendum of the rack that cuts these teeth.

        It is not `tip_radius`, since shifts part the axes by a little more or less than their sum.
        """
        teeth = self.teeth
        return self.ratio * teeth.reference_radius + self.shift * teeth.module + teeth.rack_addendum

    @property
    def root_circle_radius(self) -> float:
        inmost = self.reaching(self.teeth.tip_radius)
        return max(inmost - TIP_CLEARANCE * self.teeth.module, inmost / 2)

    @property
    def _line_of_action(self) -> float:
        """Its length between the two base circles."""
        return self.center_distance * math.sin(self.working_angle)

    @cached_property
    def first_roll(self) -> float:
        """Where the cutter generates the gear's tip. It is negative if that tip runs past the cutter's base circle."""
        return self.teeth.outward * (self._line_of_action - float(self.teeth.roll_length(self.teeth.tip_radius)))

    @cached_property
    def last_roll(self) -> float:
        """Where the flank meets the corner."""
        return float(self.roll_length(self.tip_radius - self.corner_radius)) + self.corner_radius

    def relief(self, table: str) -> float:
        """In mm: the most by which the gear's "tip_relief" or "root_relief" thickens a flank of the cutter."""
        given = getattr(self.teeth.gear, table)
        return given.amount_um / 1000 if given else 0.0

    def roll_length(self, radius: Any) -> Any:
        return np.sqrt(np.maximum(np.square(radius) - self.base_radius**2, 0.0))

    def involute_point(self, roll_length: Any, inward: Any = 0.0) -> Any:
        """The anticlockwise flank, or its parallel `inward` mm inside the tooth."""
        teeth, roll = self.teeth, roll_length / self.base_radius
        at_reference = (math.pi / 2 + 2 * self.shift * math.tan(teeth.alpha_n)) / self.count
        base_half_angle = at_reference + involute(teeth.alpha_t)
        return self.base_radius * (1 + 1j * roll) * np.exp(1j * (base_half_angle - roll - inward / self.base_radius))

    def corner_centre(self, radius: Any) -> Any:
        """Of a corner of this radius, tangent to the flank and to the tip circle."""
        return self.involute_point(self.roll_length(self.tip_radius - radius), radius)

    @cached_property
    def largest_corner(self) -> float:
        """At this radius the two corners meet in the middle of the tip, or their centres reach the base circle."""
        return edge(lambda radius: -np.angle(self.corner_centre(radius)), 0.0, self.tip_radius - self.base_radius)

    @cached_property
    def corner_radius(self) -> float:
        given, module = self.teeth.gear.root_radius, self.teeth.module
        return min((STANDARD_CORNER if given is None else given) * module, self.largest_corner)

    @cached_property
    def _centre(self) -> complex:
        return complex(self.corner_centre(self.corner_radius))

    def _lean(self, fraction: Any) -> Any:
        """Angle of the corner's normal to the radius through its centre, from the tip at 0 to the flank at 1."""
        return fraction * math.asin(min(self.base_radius / abs(self._centre), 1.0))

    def corner(self, fraction: Any) -> Any:
        return self._centre + self.corner_radius * np.exp(1j * (cmath.phase(self._centre) + self._lean(fraction)))

    def side(self, lowest: float, least_roll: float = 0.0) -> list[Curve]:
        """The anticlockwise side of a tooth, from the radius `lowest` to the corner's end on the tip circle.

        Under the base circle, or under `least_roll`, the flank is radial.
        """
        roll = min(max(float(self.roll_length(lowest)), least_roll), self.last_roll)
        foot = complex(self.involute_point(roll))
        pieces: list[Curve] = [
            lambda fraction: foot * (fraction + (1 - fraction) * min(lowest / abs(foot), 1.0)),
            lambda fraction: self.involute_point(roll + (self.last_roll - roll) * fraction),
            lambda fraction: self.corner(1 - fraction),
        ]
        return [piece for piece in pieces if abs(piece(1.0) - piece(0.0)) > 1e-9 * self.teeth.module]

    def outline(self, lowest: float, least_roll: float = 0.0) -> list[Curve]:
        """A whole tooth above that radius: up one side, over the tip, and down the other."""
        side, half_land = self.side(lowest, least_roll), cmath.phase(self._centre)

        def land(fraction: Any) -> Any:
            return self.tip_radius * np.exp(1j * half_land * (1 - 2 * fraction))

        def mirrored(piece: Curve) -> Curve:
            return lambda fraction: np.conj(piece(1 - fraction))

        return [*side, *([land] if half_land > 1e-9 else []), *map(mirrored, reversed(side))]

    def fillet(self, fraction: Any) -> Any:
        """The corner's envelope, on the gear's tooth. A point cuts when its normal passes through the pitch point."""
        lean, pitch_radius = self._lean(fraction), self.base_radius / math.cos(self.working_angle)
        turn = cmath.phase(self._centre) + lean - np.arcsin(abs(self._centre) * np.sin(lean) / pitch_radius)
        point = self.corner(fraction) * np.exp(-1j * turn)
        seen_from_gear = self.center_distance - self.teeth.outward * point.real - 1j * point.imag
        return seen_from_gear * np.exp(1j * (self.teeth.pitch_angle / 2 - self.ratio * turn))

    @property
    def undercuts(self) -> bool:
        """Whether the cutter's flank runs past the gear's base circle."""
        return self._line_of_action < self.teeth.outward * self.last_roll

    @cached_property
    def root(self) -> Fillet:
        """The envelope, up to where it meets or crosses the gear's involute."""
        end = corner_end(self)
        form_roll = float(self.teeth.roll_length(abs(self.fillet(end))))
        return Fillet(stretch(self.fillet, 0.0, end), form_roll, self.undercuts, corner_radius=self.corner_radius)
