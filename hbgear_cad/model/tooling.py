"""Which of a design's tools make which gear."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from hbgear_cad.model.errors import InputError
from hbgear_cad.model.groove import Against
from hbgear_cad.model.inheritance import gears_of
from hbgear_cad.model.memo import shared
from hbgear_cad.model.tools import CUTTERS, RING_TOOLS, TOOLS, Cutter, Wheel, is_formed

if TYPE_CHECKING:
    from hbgear_cad.model.design import Design


@dataclass(frozen=True)
class Tooling:
    """One gear's cutter and wheel, each with the dotted name of its table."""

    cutter: Cutter | None = None
    cutter_key: str = ""
    wheel: Wheel | None = None
    wheel_key: str = ""


@shared(lambda design, name: (id(design), name))
def tooling(design: Design, name: str) -> Tooling:
    """The tools of the gear of this name. A mate's or ring's own cutter or wheel takes the place of the design's.

    Only a shaper cuts a ring. Beside a ring, a pinion takes the design's hob or mill if there is one.
    """
    given = getattr(design, name)
    own = own_tools(design, name)
    common = {tool: tool for tool in design.given(RING_TOOLS if given.is_ring else TOOLS)}
    cutter_key = next((key for keys in (own, common) for tool, key in keys.items() if tool in CUTTERS), "")
    wheel_key = "" if name != "gear" and given.ground is False else (common | own).get("wheel", "")
    return Tooling(tool_at(design, cutter_key), cutter_key, tool_at(design, wheel_key), wheel_key)


def own_tools(design: Design, name: str) -> dict[str, str]:
    """The tools in this gear's own table, each with its dotted name. [gear] has none: its tools are the design's."""
    return {} if name == "gear" else {tool: f"{name}.{tool}" for tool in getattr(design, name).given(TOOLS)}


def tool_at(design: Design, key: str) -> Any:
    """The table of this dotted name; None for no name."""
    owner, _, tool = key.rpartition(".")
    return getattr(getattr(design, owner) if owner else design, tool) if key else None


def check_tooling(design: Design) -> None:
    """Refuses a tool that no gear can use. A hob beside a ring alone gets a warning instead."""
    gears = gears_of(design)
    used = {key for name in gears for key in (tooling(design, name).cutter_key, tooling(design, name).wheel_key)}
    for key in [*design.given(TOOLS), *(key for name in gears for key in own_tools(design, name).values())]:
        owner, _, tool = key.rpartition(".")
        for_ring = gears[owner].is_ring if owner else design.gear.is_ring and key not in used
        if for_ring and key != "hob" and tool not in RING_TOOLS:
            raise InputError(
                key, "is for an internal gear, for which only a shaper is planned. Give [shaper], or groove.width."
            )
        if key == "mate.wheel" and key not in used:
            raise InputError("mate.ground", "is false, but [mate.wheel] would grind the mate. Leave one out.")
        if key not in used and not for_ring:
            raise InputError(key, "is one tool too many: a gear has at most one cutter, and one wheel. Leave one out.")
    for name, given in gears.items():
        if getattr(given, "ground", None) and not tooling(design, name).wheel:
            way_out = "Leave it out." if given.is_ring else "Add [wheel], or leave it out."
            raise InputError(f"{name}.ground", f"is true, but no wheel grinds the {name}. {way_out}")
    if design.groove.against == Against.TEETH and not has_formed_tool(design):
        raise InputError("groove.against", 'is "teeth", which only a form wheel can enter. Leave it out.')


def has_formed_tool(design: Design) -> bool:
    """Whether a form wheel or a disc cutter makes any of its gears."""
    toolings = [tooling(design, name) for name in gears_of(design)]
    return any(is_formed(tool) for each in toolings for tool in (each.cutter, each.wheel))
