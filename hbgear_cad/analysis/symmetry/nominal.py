"""Where the designed flanks put a surface point, or the centre of a ball that touches them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hbgear_cad.analysis.symmetry.naming import part_choices
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.geometry.part import HELICES, SIDES, UPPER, Part
from hbgear_cad.layout import Layout
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.table import Rule

EDGE = 0.025
"""Times the module: a point this near the tip or a tooth's end may lie on the face beyond the edge."""
PROBE_RADIUS = Rule(float, "", unit="mm", low=0, high=100)
_STEP = 1e-4


@dataclass(frozen=True)
class Place:
    """Arrays with one value for each point.

    `angle` is the polar angle at which the point would meet tooth 0. The masks tell whether that
    contact lies between fillet and tip, and between the tooth's ends.
    """

    angle: Floats
    in_profile: Any
    in_width: Any


@dataclass(frozen=True)
class Nominal:
    """The flanks as a ball of `probe_radius` feels them; 0 stands for surface points."""

    part: Part
    probe_radius: float = 0.0

    @property
    def arm(self) -> float:
        """The mm that a flank moves along its normal when the gear turns by one radian."""
        return self.part.teeth.base_radius * math.cos(self.part.teeth.beta_b)

    def place(self, helix: int, side: int, radius: Floats, height: Floats) -> Place:
        """A ball's centre lies on the flank's own helicoid, turned: only modifications need the contact point."""
        part, teeth = self.part, self.part.teeth
        roll, across = self._roll(radius), self._across(side, height)
        proud = self.probe_radius - self._depth(helix, side, roll, np.clip(across, 0, 1))
        half_angle = teeth.involute_half_angle(radius) + proud / self.arm

        touched = np.hypot(teeth.base_radius, np.maximum(roll, 0))
        in_profile = (radius > teeth.base_radius) & (roll > 0)
        in_profile &= teeth.outward * (touched - part.profile.form_radius) >= 0
        in_profile &= teeth.outward * (teeth.tip_radius - touched) >= EDGE * teeth.module
        edge = min(EDGE * teeth.module / part.helix_width, 0.05)
        in_width = (across >= part.tooth_end(0, touched) + edge) & (across <= part.tooth_end(1, touched) - edge)
        return Place(part.centre_angle(helix, part.across(height)) + side * half_angle, in_profile, in_width)

    def twist_rate(self, helix: int, side: int, radius: Any, height: Any) -> Any:
        """Radians that the flank turns for each mm away from the groove, with the slope of its deviation there."""
        teeth, across = self.part.teeth, np.clip(self._across(side, height), 0, 1)
        slope = self._lead_slope(helix, side, self._roll(radius), across)
        return teeth.twist_rate - side * slope / teeth.base_radius

    def _lead_slope(self, helix: int, side: int, roll: Any, across: Any) -> Any:
        """mm of depth for each mm across the helix."""
        ahead, behind = (self.part.deviation.depth(helix, side, roll, across + step) for step in (_STEP, -_STEP))
        return (ahead - behind) / (2 * _STEP * self.part.helix_width)

    def _roll(self, radius: Any) -> Any:
        """The roll length of the contact, for a ball whose centre is at this radius."""
        teeth = self.part.teeth
        return teeth.roll_length(radius) - teeth.outward * self.probe_radius * math.cos(teeth.beta_b)

    def _across(self, side: int, height: Any) -> Any:
        """The place of contact, for a ball whose centre is at this height."""
        rise = side * self.part.teeth.hand * self.probe_radius * math.sin(self.part.teeth.beta_b)
        return self.part.across(height) + rise / self.part.helix_width

    def _depth(self, helix: int, side: int, roll: Floats, across: Floats) -> Floats:
        """How far the modifications let the ball sink. On their slope it touches a little to one side, and sooner."""
        part, teeth = self.part, self.part.teeth
        cos, sin = math.cos(teeth.beta_b), math.sin(teeth.beta_b)
        rolls, reliefs, slopes = self._relief_table
        depth = np.interp(roll, rolls, reliefs) + part.deviation.depth(helix, side, roll, across)
        if not self.probe_radius:
            return depth * cos
        by_roll = np.interp(roll, rolls, slopes)
        if part.deviation.varies_with_roll:
            step = _STEP * teeth.module
            higher, lower = (part.deviation.depth(helix, side, roll + each, across) for each in (step, -step))
            by_roll = by_roll + (higher - lower) / (2 * step)
        by_width = 0.0 if part.deviation.is_zero else self._lead_slope(helix, side, roll, across)
        along_line = by_roll * teeth.outward * side * teeth.hand * sin + by_width * cos
        curved = np.maximum(roll * (roll + teeth.outward * self.probe_radius * cos), (0.1 * teeth.module) ** 2)
        slope_squared = cos**2 * (along_line**2 + (by_roll * teeth.base_radius) ** 2 / curved)
        return depth * cos - self.probe_radius * slope_squared / 2

    @cached_property
    def _relief_table(self) -> Floats:
        """Rows of roll length, profile relief and its slope. The profile's own look-up is too slow for a scan."""
        teeth, pieces = self.part.teeth, []
        for segment in self.part.profile.flank:
            points = segment.curve(np.linspace(0, 1, 2049))
            roll, relief = teeth.roll_length(np.abs(points)), teeth.relief_at(points)
            with np.errstate(all="ignore"):  # A sliver of a segment has repeated roll lengths.
                pieces.append([roll, relief, np.nan_to_num(np.gradient(relief, roll), posinf=0, neginf=0)])
        return np.concatenate(pieces, axis=1)[:, :: teeth.outward].copy()


def part_with_apex(layout: Layout, name: str) -> tuple[Part, tuple[Finding, ...]]:
    """The gear or mate to inspect, with the design's findings. An assumed hob matters for the helices' height."""
    if len(layout.parts) > 1 and all(each.teeth.name != name for each in layout.parts):
        raise InputError("part", f"is {shown(name)}. Use {part_choices(layout)}.")
    design, part = layout.design, layout.part(name)
    if part.gear.helix_angle < 0.01:
        raise InputError(
            "gear.helix_angle",
            f"is {part.gear.helix_angle:g}°: straight teeth have no apex, and so no symmetry to measure.",
        )
    u, across = part.deviation.stations()
    nominal, radii, heights = Nominal(part), part.deviation.radius_at(u)[:, None], part.height(UPPER, across)
    rates = np.array([nominal.twist_rate(helix, side, radii, heights) for helix in HELICES for side in SIDES])
    if (rates / part.teeth.twist_rate).min() < 0.5:
        raise InputError(
            part.deviation.deepest_table,
            "undoes over half of the helix angle, which leaves no clear apex. Reduce it, or make it less steep.",
        )
    if design.stated_groove_width is None and design.hob is None:
        return part, (
            *(each for each in layout.findings if each.code != "hob_assumed"),
            warning(
                "hob_assumed",
                name,
                f"The groove is taken as {part.teeth.units.stated(part.groove_width)} wide, for an assumed hob. Give "
                "the real groove.width.",
            ),
        )
    return part, layout.findings


def wrapped(angle: Any, period: float) -> Any:
    """The angle less the nearest whole number of periods."""
    return angle - period * np.round(angle / period)
