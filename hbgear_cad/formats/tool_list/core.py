"""A row whose sizes leave its tool no steel under the teeth."""

from __future__ import annotations

from typing import Any

from hbgear_cad.analysis.tool_reach import THINNEST_WALL
from hbgear_cad.formats.tool_list.shaper_diameters import pitch_diameter
from hbgear_cad.model.hob import least_diameter
from hbgear_cad.model.shop_hob import RACK_ADDENDUM, Listed, ToolKind, kind_of
from hbgear_cad.model.tools import Shaper

TOOTH_DEPTH = RACK_ADDENDUM + 1
"""In modules. No tool's teeth are shallower than the gear's."""
THINNEST_CORE = 3.0
"""In modules: a root diameter under that of any shank hob."""


def lacks_core(listed: Listed) -> bool:
    """Whether a hob, wheel or disc is too small for teeth of its module."""
    if listed.module is None or kind_of(listed.tool) in (ToolKind.SHAPER, ToolKind.END_MILL):
        return False
    return _root_diameter(listed) < THINNEST_CORE * listed.module


def lacks_wall(listed: Listed, bore: float) -> bool:
    """Whether a bore of this size, in mm, reaches the teeth."""
    return bore >= _root_diameter(listed) - 2 * THINNEST_WALL * (listed.module or 0)


def hub_meets_tips(listed: Listed, hub: float) -> bool:
    """Whether a hub of this size, in mm, stands above the root of the teeth, which passes just over the gear's tips."""
    return hub > _root_diameter(listed)


def _root_diameter(listed: Listed) -> float:
    """At the end of its life. A tool with no module is taken to have no teeth."""
    tool: Any = listed.tool
    module = listed.module or 0
    if isinstance(tool, Shaper):
        return (pitch_diameter(listed) or tool.teeth * module) + 2 * module * (tool.profile_shift - 1)
    return least_diameter(tool) - 2 * TOOTH_DEPTH * module
