"""The widths in a chart's cells: the hob's over whole arrays, and the other tools' one set-up at a time."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.groove.planning import plan_alone
from hbgear_cad.groove.retooling import with_tools
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.hob import Hob, HobHand, wear_of
from hbgear_cad.model.table import rules
from hbgear_cad.model.tooling import Tooling, tooling
from hbgear_cad.model.tools import Cutter, Mill, Shaper, Wheel
from hbgear_cad.tools.hob_life import lives
from hbgear_cad.tools.hobbing import Blank
from hbgear_cad.tools.process import make_process


def resized(teeth: Teeth, count: float, helix_angle: float) -> Teeth:
    """Other teeth from the same rack, shift and allowance. A stated diameter moves with the reference circle."""
    other = teeth.changed(teeth=int(count), helix_angle=float(helix_angle))
    growth, gear = 2 * (other.reference_radius - teeth.reference_radius), teeth.gear
    moved: dict[str, Any] = {"tip_diameter": gear.tip_diameter + growth} if gear.tip_diameter else {}
    for name in ("tip_relief", "root_relief"):
        if (relief := getattr(gear, name)) and relief.start_diameter:
            moved[name] = replace(relief, start_diameter=relief.start_diameter + growth)
    return other.changed(**moved)


def hob_widths(teeth: Teeth, hob: Hob, varied: Mapping[str, Floats]) -> Floats:
    """The upper and the lower helix's minimum, or NaN, for each place in the `varied` rows."""
    own = Blank.of(teeth, hob)
    beta = np.radians(varied.get("helix_angle", teeth.gear.helix_angle))
    growth = varied.get("teeth", teeth.count) * teeth.module / (2 * np.cos(beta)) - own.reference_radius
    base_radius = (own.reference_radius + growth) / np.hypot(1, math.tan(own.alpha_n) / np.cos(beta))
    exists = (own.root_circle_radius + growth >= 0.1 * teeth.module) & (own.tip_radius + growth > base_radius)
    growth, beta = np.where(exists, growth, 0.0), np.where(exists, beta, own.beta)
    blank = replace(
        own,
        reference_radius=own.reference_radius + growth,
        tip_radius=own.tip_radius + growth,
        root_circle_radius=own.root_circle_radius + growth,
        beta=beta,
    )
    near = varied.get("overhang", hob.ends[0])
    shorter_end = np.minimum(near, hob.length - near) if hob.length else near
    both = lives(teeth, hob, diameter=varied.get("hob_diameter"), overhang=near, blank=blank)
    widths, overhangs = zip(*(life.needs() for life in both), strict=True)
    least = np.maximum(*overhangs)
    return np.where(exists & np.isfinite(least) & (shorter_end >= least - 1e-9), np.stack(widths), np.nan)


def planned_widths(design: Design, teeth: Teeth, cell: Mapping[str, float]) -> dict[str, list[float]]:
    """Each tool's minimum for both helices, the upper and the lower; or the InputError that says why there is none.

    A hob is there only for the root that it leaves, on which its size has no bearing.
    """
    tools = tooling(design, teeth.name)
    changed = {tools.cutter_key: _cutter(tools, cell), tools.wheel_key: _wheel(tools.wheel, cell)}
    design = with_tools(design, changed)
    plan = plan_alone(design, make_process(teeth, tooling(design, teeth.name)))
    return {
        each.tool: [each.minimum_width_mm, *(helix.minimum_width_mm or 0.0 for helix in each.helices)]
        for each in plan.operations
        if each.tool != "hob"
    }


def _cutter(tools: Tooling, cell: Mapping[str, float]) -> Cutter | None:
    cutter = tools.cutter
    if isinstance(cutter, Hob):
        tip: dict[str, Any] = {name: getattr(cutter, name) for name in ("stock", "protuberance", "protuberance_angle")}
        return Hob(diameter=rules(Hob)["diameter"].high, hand=HobHand.MATCHED, **tip)
    if isinstance(cutter, Shaper):
        return replace(cutter, teeth=int(cell.get("shaper_teeth", cutter.teeth)), diameter=None)
    if isinstance(cutter, Mill):
        return replace(cutter, **_sizes(cutter, "mill", cell.get("mill_diameter")))
    return cutter


def _wheel(wheel: Wheel | None, cell: Mapping[str, float]) -> Wheel | None:
    if wheel is None:
        return None
    sizes = _sizes(wheel, "wheel", cell.get("wheel_diameter"))
    return replace(wheel, swivel=cell.get("wheel_swivel", wheel.swivel), **sizes)


def _sizes(tool: Mill | Wheel, table: str, diameter: float | None) -> dict[str, Any]:
    """A tool of another diameter loses as much of it to wear."""
    if diameter is None or tool.worn_diameter is None:
        return {"diameter": diameter or tool.diameter}
    worn = diameter - wear_of(tool)
    if worn < rules(type(tool))["worn_diameter"].low:
        raise InputError(f"{table}.worn_diameter", "allows for more wear than the whole diameter.")
    return {"diameter": diameter, "worn_diameter": worn}
