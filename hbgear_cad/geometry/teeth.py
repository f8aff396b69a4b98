"""The numbers of one gear's teeth, with nothing left to default."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from hbgear_cad.geometry.numerics import involute
from hbgear_cad.model.gear import Gear, Hand, Mate, SettledGear, Thinning
from hbgear_cad.model.memo import shared
from hbgear_cad.model.units import Units


@dataclass(frozen=True)
class Teeth:
    """A gear with its profile shift and tip shortening settled. Lengths in mm, angles in radians.

    `name` is the gear's table in the design file, "gear" or "mate", for messages.
    On an internal gear a positive shift moves the teeth outward.

    Messages speak `units`, and of the keys as they were `given`. There, coefficients counted in `scale`
    normal modules.
    """

    gear: SettledGear
    shift: float = 0.0
    tip_shortening: float = 0.0
    name: str = "gear"
    units: Units = Units.MM
    given: Gear | Mate | None = None
    scale: float = 1.0

    @property
    def count(self) -> int:
        return self.gear.teeth

    @property
    def module(self) -> float:
        return self.gear.module

    @property
    def outward(self) -> int:
        """+1 if the tips point away from the axis, −1 on an internal gear."""
        return -1 if self.gear.internal else 1

    @property
    def hand(self) -> int:
        """+1 if the upper helix is right-handed, −1 if left-handed."""
        return 1 if self.gear.hand == Hand.RIGHT else -1

    @property
    def pitch_angle(self) -> float:
        return 2 * math.pi / self.count

    @cached_property
    def beta(self) -> float:
        """Helix angle at the reference circle."""
        return math.radians(self.gear.helix_angle)

    @cached_property
    def alpha_n(self) -> float:
        """Normal pressure angle."""
        return math.radians(self.gear.pressure_angle)

    @cached_property
    def alpha_t(self) -> float:
        """Transverse pressure angle."""
        return math.atan(math.tan(self.alpha_n) / math.cos(self.beta))

    @cached_property
    def beta_b(self) -> float:
        """Base helix angle."""
        return math.asin(math.sin(self.beta) * math.cos(self.alpha_n))

    @cached_property
    def reference_radius(self) -> float:
        return self.count * self.module / (2 * math.cos(self.beta))

    @cached_property
    def base_radius(self) -> float:
        return self.reference_radius * math.cos(self.alpha_t)

    @cached_property
    def tip_radius(self) -> float:
        if self.gear.tip_diameter is not None:
            return self.gear.tip_diameter / 2
        height = (self.shift + self.outward * self.gear.addendum) * self.module
        return self.reference_radius + height - self.outward * self.tip_shortening

    @property
    def shortened_by(self) -> float:
        """What the pair takes off this gear's tip radius: nothing, if its diameter is stated."""
        return self.tip_shortening if self.gear.tip_diameter is None else 0.0

    def deepened(self, modules: float) -> Teeth:
        """The same teeth with a root that is so much deeper."""
        return self.changed(dedendum=self.gear.dedendum + modules)

    @cached_property
    def generating_shift(self) -> float:
        """x_E: the shift at which a tool of nominal thickness would cut these teeth, allowance and all."""
        return self.shift + self.outward * self.gear.thickness_allowance / (2 * self.module * math.tan(self.alpha_n))

    @property
    def tool_shift(self) -> float:
        """The shift at which the tool does stand."""
        return self.generating_shift if self.gear.thinning == Thinning.INFEED else self.shift

    @cached_property
    def root_circle_radius(self) -> float:
        return self.reference_radius + (self.tool_shift - self.outward * self.gear.dedendum) * self.module

    @property
    def rack_addendum(self) -> float:
        """In mm: that of the rack of nominal thickness which cuts both this thickness and this root."""
        return self.outward * (self.reference_radius + self.generating_shift * self.module - self.root_circle_radius)

    @cached_property
    def thinnest(self) -> Teeth:
        """The teeth at the lower limit of their thickness."""
        if not self.gear.thickness_tolerance:
            return self
        allowance = self.gear.thickness_allowance - self.gear.thickness_tolerance
        return self.changed(thickness_allowance=allowance, thickness_tolerance=None)

    @property
    def deepest(self) -> Teeth:
        """The teeth for which the tool goes deepest, and so needs the most room."""
        return self.thinnest if self.gear.thinning == Thinning.INFEED else self

    @shared(lambda self, stock: (id(self), stock) if stock else None)
    def with_stock(self, stock: float) -> Teeth:
        """The teeth before grinding: `stock` mm proud on each flank, unmodified, with the finished tip and root."""
        if not stock:
            return self
        tool = replace(self, shift=self.tool_shift).changed(thickness_allowance=0.0, thinning=Thinning.TOOL)
        return tool.changed(
            thickness_allowance=self.normal_thickness + 2 * stock / math.cos(self.alpha_n) - tool.normal_thickness,
            thickness_tolerance=None,
            tip_diameter=2 * self.tip_radius,
            tip_relief=None,
            root_relief=None,
            profile=None,
            lead=None,
            topography=None,
        )

    def changed(self, **keys: Any) -> Teeth:
        """The same teeth with other values for these keys of the settled gear."""
        return replace(self, gear=replace(self.gear, **keys))

    @property
    def iso_ring(self) -> bool:
        """Whether it was given as a ring in ISO's signs, where a positive shift moves the teeth inward."""
        return self.given is not None and self.given.teeth < 0

    @property
    def stated_shift(self) -> float:
        """The shift as this gear's table would state it."""
        return (-self.shift if self.iso_ring else self.shift) / self.scale + 0.0

    @property
    def shift_outward(self) -> str:
        """The advice that moves the teeth away from the axis."""
        return f"{'lower' if self.iso_ring else 'raise'} {self.name}.profile_shift"

    def key(self, name: str) -> str:
        """The dotted key that gave this quantity: `name`, or one that stood in its place."""
        others = self.given.alternatives_given(name) if self.given and not self.given.is_given(name) else []
        return f"{self.name}.{others[0] if others else name}"

    @property
    def depth(self) -> float:
        return self.outward * (self.tip_radius - self.root_circle_radius)

    @property
    def base_pitch(self) -> float:
        """Transverse base pitch."""
        return self.base_radius * self.pitch_angle

    @property
    def twist_rate(self) -> float:
        """Radians that the teeth turn, anticlockwise, for each mm away from the groove."""
        return self.hand * math.tan(self.beta) / self.reference_radius

    @cached_property
    def normal_thickness(self) -> float:
        """Normal tooth thickness on the reference cylinder, with the allowance."""
        nominal = math.pi / 2 + 2 * self.outward * self.shift * math.tan(self.alpha_n)
        return nominal * self.module + self.gear.thickness_allowance

    @cached_property
    def base_half_angle(self) -> float:
        """Angle from the tooth's centre line to where its unmodified involute leaves the base circle."""
        return self.normal_thickness / (self.count * self.module) + self.outward * involute(self.alpha_t)

    def roll_length(self, radius: Any) -> Any:
        """ξ = √(ρ² − r_b²): the involute's radius of curvature at a radius, and 0 inside the base circle."""
        return np.sqrt(np.maximum(np.square(radius) - self.base_radius**2, 0.0))

    def involute_half_angle(self, radius: Any) -> Any:
        """Angle from the tooth's centre line to its unmodified flank."""
        roll = self.roll_length(radius) / self.base_radius
        return self.base_half_angle - self.outward * (roll - np.arctan(roll))

    def involute_point(self, roll_length: Any, relief: Any = 0.0) -> Any:
        """The anticlockwise flank of a tooth centred on +X, less `relief` mm along the line of action."""
        roll = self.outward * roll_length / self.base_radius
        turn = self.base_half_angle - roll - relief / self.base_radius
        return self.base_radius * (1 + 1j * roll) * np.exp(1j * turn)

    def relief_at(self, point: Any) -> Any:
        """How far, in mm along the line of action, a point of that flank lies inside the involute."""
        return (self.involute_half_angle(np.abs(point)) - np.angle(point)) * self.base_radius
