"""The ball-end mill as an operation. Its axis points at the gear's, and its shank is as thick as its ball.

It traces the space along the helices. The ball's centre stands one radius off the surface, along the normal.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hbgear_cad.geometry.curvature import smallest_profile_hollow
from hbgear_cad.geometry.fillet import Fillet, generated_fillet
from hbgear_cad.geometry.numerics import Complexes, Floats
from hbgear_cad.geometry.part import HELICES, body_steps
from hbgear_cad.geometry.profile import Profile, make_profile
from hbgear_cad.geometry.rack import GeneratingRack
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.table import rules
from hbgear_cad.model.tools import Mill
from hbgear_cad.tools.body import Revolved, lines
from hbgear_cad.tools.form_contact import Side, space_side
from hbgear_cad.tools.form_dressing import GOUGE
from hbgear_cad.tools.protocol import Cut

USUAL_REACH = 5.0
"""Of an end mill, in diameters."""
LONG_REACH = 2 * USUAL_REACH
"""Beyond it, even a mill that was chosen for the design deserves a look."""
HOLDER_WALL = 10.0
"""In mm: how far a usual collet's nut stands out from the shank."""


def stick_out(teeth: Teeth, diameter: float) -> float:
    """The length of mill that keeps a usual holder above the tips, and above any collar that it would meet."""
    steps = (step for helix in HELICES for step in body_steps(teeth.gear, helix))
    heights = [step.radius - teeth.tip_radius for step in steps if step.start < diameter + HOLDER_WALL]
    return teeth.depth + max([0.0, *heights])


@dataclass(frozen=True, eq=False)
class EndMilled:
    """A ball-end mill on the `finished` teeth. A reground one is smaller, and needs less room everywhere.

    `thickest` is the same work on the thickest tooth, if there is a tolerance: it must fit that space too.
    """

    finished: Teeth
    mill: Mill
    thickest: EndMilled | None = None
    tool: str = "mill"
    noun: str = "end mill"
    approach: None = None

    @cached_property
    def teeth(self) -> Teeth:
        return self.finished.with_stock(self.mill.stock)

    @cached_property
    def cuts(self) -> tuple[Cut, Cut]:
        radius, tip = self.mill.diameter / 2, self.teeth.tip_radius
        for key in self.mill.given(("diameter", "worn_diameter")):
            if not self._fits(getattr(self.mill, key) / 2):
                raise self._refusal(key)
        centres, leads = self._path(radius)
        # On the involute all passes end alike, and the lowest stands deepest among the teeth.
        last = complex(centres[np.argmax(np.abs(leads) > np.abs(leads).max() * (1 - 1e-6))])
        last *= min(1.0, (tip - radius / 10) / abs(last))
        cut = Cut(
            reach=radius,
            overrun=float(np.abs(leads).max()),
            center_distance=abs(last),
            diameter=self.mill.diameter,
            swivel=0.0,
            body=lambda: _body(last, radius, tip - abs(last) + 4 * radius),
            in_space=True,
        )
        return cut, cut

    def fillet(self) -> Fillet:
        return generated_fillet(GeneratingRack(self.teeth))

    def extent(self, helix: int, radius: float, *, at_groove: bool) -> float:
        """Of the ball as it stands on the root circle, with the longest overrun of any pass."""
        cut = self.cuts[0]
        above = max(self.teeth.root_circle_radius + cut.reach - radius, 0.0)
        return cut.overrun + math.sqrt(cut.reach**2 - above**2) if above < cut.reach else -math.inf

    def findings(self) -> Iterable[Finding]:
        teeth, diameter = self.finished, self.mill.diameter
        length = stick_out(teeth, diameter)
        if length > LONG_REACH * diameter:
            yield warning(
                "mill_reach_long",
                teeth.name,
                f"The end mill must stand {teeth.units.at_least(length, 1)} out of a usual holder, for that to clear "
                f"the {teeth.name}'s {'collar' if length > teeth.depth else 'tips'}. That is {length / diameter:.0f} "
                f"diameters, and up to {USUAL_REACH:g} are usual. Check that your mill and its holder reach the root.",
            )

    def for_thickest_too(self, thickest: Profile) -> EndMilled:
        return replace(self, thickest=EndMilled(thickest.teeth, self.mill))

    def stockless_root(self, finished: Teeth) -> Fillet:
        return generated_fillet(GeneratingRack(finished))

    def worn_cutters(self, finished: Teeth) -> Iterable[Mill]:
        return ()

    @cached_property
    def _profile(self) -> Profile:
        return make_profile(self.teeth)

    @cached_property
    def _side(self) -> Side:
        return space_side(self._profile, with_root=True)

    @cached_property
    def _hollow(self) -> float:
        return smallest_profile_hollow(self._profile)

    def _path(self, radius: float) -> tuple[Complexes, Floats]:
        """For each point of the side: the ball's centre when that is at Z = 0, and how far it leads the contact."""
        points, normals, twist = self._side.points, self._side.normals, abs(self.teeth.twist_rate)
        rise = -twist * (points.conj() * normals).imag
        across = radius / np.hypot(1, rise)
        return (points + across * normals) * np.exp(-1j * twist * across * rise), across * rise

    def _gouges(self, radius: float) -> bool:
        """Whether ball or shank, anywhere on its path, cuts a helix of either side."""
        side, twist = self._side, abs(self.teeth.twist_rate)
        centres = self._path(radius)[0]
        # At the slight crease under a root relief the path makes a loop. The ball skips it, and leaves next to nothing.
        centres = centres[np.abs(centres) >= np.maximum.accumulate(np.abs(centres)) - 1e-9, None]
        points = np.concatenate([side.points, side.points.conj()]) * np.exp(-1j * np.angle(centres))
        heights = np.zeros(points.shape)
        for _ in range(6):  # Gauss-Newton, to each helix's nearest point.
            turned = points * np.exp(1j * twist * heights)
            below = np.minimum(turned.real - np.abs(centres), 0.0)
            slope_below, slope_aside = -twist * turned.imag * (below < 0), twist * turned.real
            distance = np.sqrt(below**2 + turned.imag**2 + heights**2)
            heights -= (below * slope_below + turned.imag * slope_aside + heights) / (
                1 + slope_below**2 + slope_aside**2
            )
        turns = np.where(side.points[1:] == side.points[:-1], np.angle(side.normals[:-1] / side.normals[1:]), 0.0)
        crease = float(np.bincount(side.pieces[1:], turns).max())
        return bool(radius - distance.min() > GOUGE + radius * (1 - math.cos(crease)))

    def _fits(self, radius: float) -> bool:
        own = radius <= self._hollow * (1 + 1e-5) and not self._gouges(radius)
        return own and (self.thickest is None or self.thickest._fits(radius))

    def _refusal(self, key: str) -> InputError:
        """In a slight undercut a larger ball may do, since its axis leans further from the flank."""
        teeth, units, size = self.teeth, self.teeth.units, getattr(self.mill, key)
        hollow = min(self._hollow, (self.thickest or self)._hollow)
        reason = "the ball cannot reach the {}'s fillet" if size > 2 * hollow else "the shank cuts the {}'s flank"
        problem = f"is {units.stated(size)}, at which {reason.format(teeth.name)}."
        trials = [units.rounded_down(2 * hollow * share * (1 + 2e-6)) for share in np.linspace(1, 0.1, 10)]
        trials = [each for each in trials if each >= rules(Mill)["diameter"].low]
        largest = next((each for each in trials if self._fits(each / 2)), None)
        if largest is None and trials:
            way_out = f"Raise {teeth.name}.profile_shift, or use a hob or a shaper."
            return InputError(
                "mill.kind", f'is "end", but its shank cannot pass the {teeth.name}\'s undercut.', way_out
            )
        if largest is None:
            return InputError(f"mill.{key}", problem, f"No ball is small enough: raise {teeth.name}.root_radius.")
        worn = self.mill.worn_diameter
        keeps_worn = worn is None or (worn <= largest and self._fits(worn / 2))
        way_out = f"The largest that works is {units.length(largest)}{'' if keeps_worn else ', with no worn_diameter'}."
        if largest > size:
            way_out = f"A larger ball leans further from the flank. {way_out}"
        return InputError(f"mill.{key}", problem, way_out)


def _body(centre: complex, radius: float, shank: float) -> Revolved:
    outward = centre / abs(centre)
    ball = radius * np.exp(1j * np.pi * np.array([1.0, 0.75, 0.5]))
    ball[0] = -radius
    return Revolved(
        np.array([centre.real, centre.imag, 0.0]),
        np.array([outward.real, outward.imag, 0.0]),
        np.array([-outward.imag, outward.real, 0.0]),
        (ball, *lines(ball[-1], complex(shank, radius), shank)),
    )
