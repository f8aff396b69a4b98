"""The shaper cutter as an operation. Each helix takes a cutter of its own hand, stroking from the end face."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hbgear_cad.geometry.fillet import Fillet
from hbgear_cad.geometry.part import HELICES, body_steps
from hbgear_cad.geometry.profile import Profile
from hbgear_cad.geometry.search import highest
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Finding, note
from hbgear_cad.model.tools import Shaper
from hbgear_cad.tools.protocol import Cut
from hbgear_cad.tools.shaper_edges import Edges
from hbgear_cad.tools.shaper_limits import life_fault, refusal, shape_fault, stages
from hbgear_cad.tools.shaper_mesh import ShaperMesh


@dataclass(frozen=True, eq=False)
class Shaped:
    """A shaper cutter on the `finished` teeth."""

    finished: Teeth
    shaper: Shaper
    tool: str = "shaper"
    noun: str = "shaper cutter"

    @cached_property
    def teeth(self) -> Teeth:
        return self.finished.with_stock(self.shaper.stock)

    @cached_property
    def life(self) -> tuple[ShaperMesh, ...]:
        """The cutter from new to worn; or the InputError that says why it cannot make the teeth."""
        if found := life_fault(self.finished, self.shaper):
            raise refusal(self.finished, self.shaper, found)
        return tuple(stages(self.teeth, self.shaper))

    @property
    def approach(self) -> float:
        """In mm: how far before the end face the edges start their stroke."""
        return max(3.0, self.teeth.module)

    @cached_property
    def thickness(self) -> float:
        """In mm, from the foremost edge to the back. If not given, it is more than a stock cutter's."""
        faces = max(
            high - low for low, high in (self._edges(mesh.shift).span for mesh in (self.life[0], self.life[-1]))
        )
        width, units = self.shaper.width, self.teeth.units
        if width is not None and width < faces:
            raise InputError(
                "shaper.width",
                f"is {units.stated(width)}, but the faces of the cutter's teeth alone take {units.at_least(faces)}.",
                "Give at least that, or leave it out.",
            )
        return width or max(30.0 + 4 * self.teeth.module, faces)

    @cached_property
    def cuts(self) -> tuple[Cut, Cut]:
        widest, thickness = self._worst(lambda edges: edges.reach + edges.overrun), self.thickness
        cut = Cut(
            reach=widest.reach,
            overrun=widest.overrun,
            center_distance=widest.mesh.center_distance,
            diameter=2 * widest.mesh.tip_radius,
            swivel=0.0,
            body=lambda: widest.body(thickness),
            in_space=True,
        )
        return cut, cut

    def fillet(self) -> Fillet:
        """The new cutter's."""
        return self.life[0].root

    def extent(self, helix: int, radius: float, *, at_groove: bool) -> float:
        """At the end face the whole cutter stands clear, and its spindle, as wide as its root circle, runs on."""
        if at_groove:
            worst = self._worst(lambda edges: edges.reach_within(radius) + edges.overrun)
            return worst.reach_within(radius) + worst.overrun
        if any(mesh.reaching(radius) < mesh.root_circle_radius for mesh in self.life):
            return math.inf
        return self.approach + self.thickness

    def findings(self) -> Iterator[Finding]:
        teeth = self.teeth
        steps = [step for helix in HELICES for step in body_steps(teeth.gear, helix)]
        if self.shaper.width is None and any(step.radius > teeth.deepest.root_circle_radius for step in steps):
            yield note(
                "shaper_width_assumed",
                teeth.name,
                f"The {teeth.name}'s collars are checked for a shaper cutter {teeth.units.rough(self.thickness)} "
                "thick. Give the shaper's width for the real one.",
            )

    def for_thickest_too(self, thickest: Profile) -> Shaped:
        return self

    def stockless_root(self, finished: Teeth) -> Fillet | None:
        """That cutter never cuts, so it may trim tips."""
        mesh = ShaperMesh(finished, self.shaper.teeth, self.shaper.profile_shift)
        return None if shape_fault(mesh) else mesh.root

    def worn_cutters(self, finished: Teeth) -> list[Shaper]:
        """At the end of its life, and where it leaves the shortest flank."""
        if self.shaper.worn_profile_shift is None:
            return []
        life = Shaped(finished, self.shaper).life
        highest_root = max(life, key=lambda mesh: finished.outward * mesh.root.form_roll)
        shifts = sorted({life[-1].shift, highest_root.shift} - {self.shaper.profile_shift})
        return [self.shaper.worn_to(shift) for shift in shifts]

    def _edges(self, shift: float) -> Edges:
        mesh = ShaperMesh(self.teeth, self.shaper.teeth, float(shift))
        return Edges(mesh, self.shaper.sharpening, math.radians(self.shaper.rake_angle))

    def _worst(self, measure: Callable[[Edges], float]) -> Edges:
        """The stage of its life with the greatest measure."""
        new, worn = self.life[0].shift, self.life[-1].shift
        measures = np.vectorize(lambda shift: measure(self._edges(shift)), otypes=[float])
        return self._edges(highest(measures, worn, new) if worn < new else new)
