"""From a Design to parts with every size settled. All outputs and analyses start here."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from hbgear_cad.geometry.pair import Mesh, mesh_warnings, settle
from hbgear_cad.geometry.part import Part
from hbgear_cad.geometry.part_checks import make_part, part_warnings
from hbgear_cad.geometry.profile import make_profile
from hbgear_cad.groove.collars import collar_warnings
from hbgear_cad.groove.plan import GroovePlan, make_plan
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.inheritance import traced_to_gear


@dataclass(frozen=True)
class Layout:
    """A design that can be made. `mate` and `mesh` are None for a single gear."""

    design: Design
    groove: GroovePlan
    gear: Part
    mate: Part | None
    mesh: Mesh | None

    @property
    def parts(self) -> tuple[Part, ...]:
        return (self.gear, self.mate) if self.mate else (self.gear,)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Everything that an engineer should know about the design."""
        return self.groove.warnings

    def part(self, name: str) -> Part:
        """The part called "gear" or "mate"."""
        for part in self.parts:
            if part.teeth.name == name:
                return part
        if name == "mate":
            raise InputError("mate", "is missing. Add a [mate] table to the design.")
        raise InputError("part", f'is {shown(name)}. Use "gear" or "mate".')

    @property
    def overlap_ratio(self) -> float:
        """The overlap ratio of one helix, over the width that the gears share."""
        teeth = self.gear.teeth
        return min(part.helix_width for part in self.parts) * math.sin(teeth.beta) / (math.pi * teeth.module)


def lay_out(design: Design) -> Layout:
    """Settles shifts, groove and body, or raises the InputError that says why it cannot."""
    if not isinstance(design, Design):
        raise InputError("design", f"is {shown(design)}. Pass a Design, from load(path) or Design(gear=...).")
    try:
        return _lay_out(design)
    except InputError as error:
        raise traced_to_gear(error, design.gear, design.mate) from None


def _lay_out(design: Design) -> Layout:
    teeth, mesh = settle(design)
    profiles = [make_profile(each) for each in ((teeth, mesh.mate) if mesh else (teeth,))]
    plan = make_plan(design, teeth, mesh.mate if mesh else None)
    parts = [make_part(profile, design.groove, plan.width_mm) for profile in profiles]
    found = [warning for part in parts for warning in part_warnings(part)]
    for part, own in zip(parts, plan.by_gear().values(), strict=True):
        found += collar_warnings(part, own.hob) if own.hob else []
    if mesh:
        found += mesh_warnings(mesh, *profiles)
    plan = replace(plan, warnings=(*plan.warnings, *found))
    return Layout(design, plan, parts[0], parts[1] if mesh else None, mesh)


def plan_groove(design: Design) -> GroovePlan:
    """The least groove width for the design's hob, and the width that is used. Needs no CAD kernel."""
    return lay_out(design).groove
