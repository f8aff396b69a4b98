"""The tooth form that a design asks of a listed tool, and that no list states. Each part of it is a condition on a fit.

A wheel is dressed to any form, an end mill follows it, and a disc cutter's form is a guess as a whole.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

from hbgear_cad.checks.infeed import is_depth_open, root_stays
from hbgear_cad.checks.trouble import new_failures
from hbgear_cad.geometry.part import HELICES, SIDES, Part
from hbgear_cad.geometry.profile import Profile, make_profile
from hbgear_cad.geometry.rack import STANDARD_CORNER
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.groove.fit import make_processes
from hbgear_cad.layout import Layout, findings_with
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Finding, running_failures
from hbgear_cad.model.gear import Thinning
from hbgear_cad.model.hob import Hob
from hbgear_cad.model.memo import shared
from hbgear_cad.model.shop_hob import Listed, tip_radii
from hbgear_cad.model.tools import Shaper
from hbgear_cad.tools.process import Process

THINS = "it thins the teeth without being fed deeper"
ASKED_OF_ALL = frozenset(("pre_grind", "thickness", "modifications", "not_cut"))
"""The conditions that come from the design, and so are alike for every hob and shaper."""
SAME_FORM_CIRCLE = 0.005
"""In modules."""


class AskedForm:
    """What a design with these settled `members` asks of whichever tool is put in it."""

    def __init__(self, design: Design, members: Sequence[Teeth]) -> None:
        self.design, self.members = design, members
        self._corner_failures: dict[Hashable, Finding | None] = {}

    def conditions(self, layout: Layout, table: str, listed: Listed, *, shifted: bool) -> dict[str, str]:
        """By name, for the tool in this table of the layout. A `shifted` hob may have no room to spare."""
        found: dict[str, dict[str, None]] = {}
        for part, process in zip(layout.parts, layout.processes, strict=True):
            tools = process.tooling
            own = [*_of_cutter(part, process, shifted)] if tools.cutter_key == table else []
            if table in (tools.cutter_key, tools.wheel_key):
                own += self._undercut(process.finished)
            if shifted and tools.wheel_key == table and is_depth_open(process.teeth):
                own.append(("thickness", THINS))  # Infeed is tried only at the listed overhang.
            for name, text in own:
                found.setdefault(name, {})[text] = None
        uncut = {each.part for each in layout.findings if each.code == "modification_not_cut"}
        if any(each.teeth.name in uncut and each.tooling.cutter_key == table for each in layout.processes):
            found["not_cut"] = {"the modifications that it cannot cut are made in another way": None}
        if tip_radii(listed)[1] == STANDARD_CORNER and self.corner_failure(layout, table):
            text = f"its tip radius is the design's (with {STANDARD_CORNER:g} modules, the gears would not run)"
            found["tip_radius"] = {text: None}
        return {name: " and ".join(texts) for name, texts in found.items()}

    def corner_failure(self, layout: Layout, table: str) -> Finding | None:
        """A failure in running that the design's small root radius avoids, and a standard cutter's would bring."""
        cut = [each for each in layout.processes if each.tooling.cutter_key == table and _has_small_corner(each)]
        if not (cut and (layout.pairs or layout.rack_pair)):
            return None
        cutter = cut[0].tooling.cutter
        form = cutter.tooth_form if isinstance(cutter, Hob) else cutter
        if form not in self._corner_failures:
            try:
                again = findings_with(layout, [each.teeth.changed(root_radius=None) for each in cut])
            except InputError:  # No tool with that corner makes these teeth, so this one has another.
                again = ()
            self._corner_failures[form] = next(iter(running_failures(new_failures(again, layout.findings))), None)
        return self._corner_failures[form]

    def _undercut(self, left: Profile) -> Iterator[tuple[str, str]]:
        teeth = left.teeth
        if not (left.fillet.protuberance or left.undercut):
            return
        own = self._form_radii[teeth.name]
        if teeth.outward * (left.form_radius - own) > SAME_FORM_CIRCLE * teeth.module:
            new, old = (teeth.units.length(2 * radius) for radius in (left.form_radius, own))
            yield "undercut", f"the {teeth.name} may be undercut to a root form diameter of {new} in place of {old}"

    @cached_property
    def _form_radii(self) -> dict[str, float]:
        """As the design's own tools leave them or, if those cannot make the teeth, as its basic rack does."""
        try:
            profiles = [process.finished for process in make_processes(self.design, self.members)]
        except InputError:
            profiles = [make_profile(teeth) for teeth in self.members]
        return {each.teeth.name: each.form_radius for each in profiles}


def _has_small_corner(process: Process) -> bool:
    """Whether a hob or a shaper leaves the root, with less than the standard radius."""
    tools, radius = process.tooling, process.teeth.gear.root_radius
    leaves_root = isinstance(tools.cutter, Hob | Shaper) and not (tools.wheel and tools.wheel.grinds_root)
    return leaves_root and radius is not None and radius < STANDARD_CORNER


def _of_cutter(part: Part, process: Process, shifted: bool) -> Iterator[tuple[str, str]]:
    cutter, teeth = process.tooling.cutter, process.teeth
    if not isinstance(cutter, Hob | Shaper):
        return
    if cutter.stock:
        yield "pre_grind", f"it leaves {teeth.units.stated(cutter.stock)} of stock at full depth"
        return
    if text := _thickness(teeth, shifted):
        yield "thickness", text
    if not process.tooling.wheel and (tables := _in_profile(part)):
        yield "modifications", f"it is made to cut {' and '.join(tables)}"


def _thickness(teeth: Teeth, shifted: bool) -> str | None:
    """A standard tool changes the thickness only by its depth, and so moves the root.

    Where the design leaves the root free, the groove's own check tries that depth, but only at the listed overhang.
    """
    gear = teeth.gear
    if gear.thinning == Thinning.INFEED:
        return None
    rounding = 0.002 * math.tan(teeth.alpha_n) * teeth.module  # It moves the root by a thousandth of a module.
    if teeth.thinnest.gear.thickness_allowance < -rounding:
        return THINS if root_stays(teeth) or shifted else None
    is_thicker = root_stays(teeth) and gear.thickness_allowance > rounding
    return "it leaves the teeth thicker at full depth" if is_thicker else None


@shared(lambda part: id(part.teeth))
def _in_profile(part: Part) -> list[str]:
    """The tables that shape a flank from root to tip, which only the cutter's own edge can do."""
    gear = part.gear
    tables = [name for name in ("tip_relief", "root_relief") if getattr(getattr(gear, name), "amount_um", 0)]
    if gear.profile or gear.topography:
        shapes = [part.deviation.shape(helix, side) for helix in HELICES for side in SIDES]
        if any(shape.has_profile_correction for shape in shapes):
            tables.append("profile")
        if any(len(set(shape.grid or ())) > 1 for shape in shapes):
            tables.append("topography")
    return [f"{part.teeth.name}.{name}" for name in tables]
