"""What the shop's list says of a tool's rack, and what it leaves to be guessed."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from hbgear_cad.analysis.tool_form import THINS
from hbgear_cad.analysis.tool_reach import lacks_rim, lacks_width, reach_guesses, width_guesses
from hbgear_cad.checks.infeed import root_stays
from hbgear_cad.geometry.rack import STANDARD_CORNER
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.errors import shown
from hbgear_cad.model.gear import Thinning
from hbgear_cad.model.hob import Hob
from hbgear_cad.model.memo import shared
from hbgear_cad.model.shop_hob import (
    GENERATING,
    OTHER_RACK,
    RACK_ADDENDUM,
    Listed,
    ShopHob,
    ToolKind,
    kind_of,
    tip_radii,
)
from hbgear_cad.model.table import rules
from hbgear_cad.model.tools import Cutter, Shaper, Wheel

MODULE_TOLERANCE = 5e-4
"""Relative. A module written to four figures matches, and the nearest diametral pitch does not."""
ANGLE_TOLERANCE = 0.01
RACK_ANGLE = 20.0
"""In degrees, of every basic rack that a list may state."""
SAME_HEIGHT = 0.01
"""In modules: heights and radii of a rack that differ by less are one, rounded in two ways."""
USUAL_DEPTH = 2.25
"""Of a tooth, in modules. A tool of a standard rack may cut into the tips of a deeper one."""
INFEED_ROOM = 0.2
"""In modules: how much deeper a standard tool can be fed before its root meets the gear's tips."""
_CUTTERS = (ToolKind.HOB, ToolKind.SHAPER)

DOUBTS = {
    "lead_angle_impossible": "its lead angle is right, though that makes no whole number of starts",
    "thinning_not_stated": THINS,
    "crowning_feed": "it is not fed deeper for the lead modification",
    "shaper_diameter_assumed": "its diameter reaches the root",
    "shaper_root_differs": "the drawing allows the root that it cuts",
    "length_unit": "each length is in the unit that was taken",
    "tips_in_doubt": "the whole depth is that of the shortened teeth",
}
"""The findings that are worded as a condition on a fit, even if the design's own tool has them too."""
UNQUOTED = ("hob_short", "lead_angle_impossible", "thinning_not_stated", "protuberance_without_stock")
"""The findings that a fit's conditions already cover."""


def wrong_rack(members: Sequence[Teeth], listed: Listed) -> str | None:
    """`members` are the gears that the tool is to make."""
    teeth = members[0]
    if listed.module is not None and abs(listed.module / teeth.module - 1) > MODULE_TOLERANCE:
        return f"Its module is {listed.module:g} mm, and the gear's {teeth.module:g} mm."
    for name in ("pressure_angle", "helix_angle"):
        own, gears = getattr(listed, name, None), getattr(teeth.gear, name)
        if own is not None and abs(own - gears) > ANGLE_TOLERANCE:
            return f"Its {name.replace('_', ' ')} is {own:g}°, and the gear's {gears:g}°."
    has_rack = listed.basic_rack and kind_of(listed.tool) != ToolKind.END_MILL
    if has_rack and listed.pressure_angle is None and abs(teeth.gear.pressure_angle - RACK_ANGLE) > ANGLE_TOLERANCE:
        return f"Its basic rack's pressure angle is {RACK_ANGLE:g}°, and the gear's {teeth.gear.pressure_angle:g}°."
    for each in members if has_rack and kind_of(listed.tool) in _CUTTERS else ():
        if abs(each.gear.dedendum - RACK_ADDENDUM) > OTHER_RACK:
            return (
                f"Its basic rack, {listed.basic_rack}, cuts a dedendum of {RACK_ADDENDUM:g} modules, and the "
                f"{each.name}'s is {each.gear.dedendum:.3g}."
            )
    return lacks_rim(members, listed) or lacks_width(members, listed)


def sized_by_rack(tool: Cutter | Wheel, listed: Listed, teeth: Teeth) -> Cutter | Wheel:
    """A finishing shaper's stated rack and shift give its diameter."""
    if not (isinstance(tool, Shaper) and listed.basic_rack) or tool.diameter or tool.stock:
        return tool
    if "profile_shift" in listed.guessed:
        return tool
    pitch_diameter = 2 * teeth.reference_radius * tool.teeth / teeth.count
    diameter = pitch_diameter + 2 * teeth.module * (RACK_ADDENDUM + tool.profile_shift)
    rule = rules(Shaper)["diameter"]
    return replace(tool, diameter=round(diameter, 4)) if rule.low <= diameter <= rule.high else tool


@shared(lambda members, listed, stock: (*map(id, members), listed.basic_rack, stock))
def _rack_guesses(members: Sequence[Teeth], listed: Listed, stock: float) -> list[str]:
    least, largest = tip_radii(listed)
    differs = {
        "addendum": any(abs(each.gear.dedendum - RACK_ADDENDUM) > SAME_HEIGHT for each in members),
        "whole_depth": any(_rack_depth(each) > USUAL_DEPTH + SAME_HEIGHT for each in members),
        "tip_radius": any(not least - SAME_HEIGHT <= _tip_radius(each) <= largest + SAME_HEIGHT for each in members),
        "stock": bool(stock and listed.basic_rack),
    }
    return [name for name, holds in differs.items() if holds]


def _rack_depth(teeth: Teeth) -> float:
    """In modules, less as much of the infeed as a standard tool has room for."""
    return _cut_depth(teeth) - min(_infeed(teeth), INFEED_ROOM)


@shared(id)
def _cut_depth(teeth: Teeth) -> float:
    """In modules, at the thinnest tooth."""
    return teeth.depth / teeth.module + teeth.outward * (teeth.tool_shift - teeth.shift) + _infeed(teeth)


def _infeed(teeth: Teeth) -> float:
    """In modules, for the thinnest tooth. A design that states neither its thinning nor its root may be fed too."""
    is_open = teeth.gear.thinning is None and not root_stays(teeth)
    if not (is_open or teeth.gear.thinning == Thinning.INFEED):
        return 0.0
    return max(teeth.outward * (teeth.shift - teeth.thinnest.generating_shift), 0.0)


def _tip_radius(teeth: Teeth) -> float:
    return STANDARD_CORNER if teeth.gear.root_radius is None else teeth.gear.root_radius


def _each(members: Sequence[Teeth], figure: Callable[[Teeth], float]) -> str:
    return " and ".join(dict.fromkeys(f"{figure(each):.3g}" for each in members))


def guesses(members: Sequence[Teeth], listed: Listed, replaced: Cutter | Wheel | None) -> tuple[str, ...]:
    """Silence on a protuberance counts only where the `replaced` tool shows that hobs with one are in use."""
    kind, found = kind_of(listed.tool), list(listed.guessed)
    if kind in GENERATING and listed.pressure_angle is None:
        found.append("pressure_angle")
    if isinstance(listed, ShopHob):
        pre_grind = getattr(replaced, "stock", 0) or (isinstance(replaced, Hob) and replaced.protuberance)
        found += ["no_protuberance"] if pre_grind and not listed.protuberance_listed else []
    elif isinstance(listed.tool, Shaper) and listed.helix_angle is None:
        found.append("helix_angle")
    elif kind == ToolKind.DISC_CUTTER:
        found.append("profile")
    if kind in _CUTTERS:
        found += _rack_guesses(members, listed, getattr(replaced, "stock", 0))
    elif listed.basic_rack and kind != ToolKind.END_MILL:
        found += _rack_guesses(members, listed, 0.0)
    found += reach_guesses(members, listed) + width_guesses(members, listed)
    found += ["remarks"] if listed.remarks else []
    return tuple(name for name in found if members[0].beta or name != "other_hand")


def reservation(remarks: Sequence[str]) -> str:
    """The words that follow a fit, for what the list says of the tool that was not understood."""
    return f", unless {' or '.join(map(shown, remarks))} rules it out" if remarks else ""


def proviso(
    members: Sequence[Teeth], tool: Any, guessed: Sequence[str], codes: Collection[str], asked: Mapping[str, str]
) -> str | None:
    """What must be true of the tool for its fit to hold.

    `codes` are those of the findings with it in the design, and `asked` has the conditions on its tooth form.
    """
    wording = {
        "hand": "it is {hand}-handed",
        "starts": "it has one start",
        "pressure_angle": "its pressure angle is {gear.pressure_angle:g}°",
        "no_protuberance": "it has no protuberance",
        "protuberance": "its protuberance, whose size is not listed, needs no wider groove and leaves enough flank",
        "protuberance_angle": "its protuberance's angle is {tool.protuberance_angle:g}°",
        "helix_angle": "its helix angle is {gear.helix_angle:g}°",
        "other_hand": "there is one of each hand",
        "profile_shift": "its shift is {tool.profile_shift:g}",
        "sharpening": "it is {tool.sharpening} sharpened",
        "rake_angle": "its rake angle is {tool.rake_angle:g}°",
        "profile": "it is formed to this gear's tooth space",
        "ball_end": "it has a ball end",
        "reach": "so thin a mill reaches the root, and its diameter is in the unit that was taken",
        "rim": "its flanges clear the teeth, with so little rim above its bore or hub",
        "width": "it holds the whole profile, with so little width to spare",
        "sides": "its full width clears the collars",
        "addendum": f"its addendum is {_each(members, lambda each: each.gear.dedendum)} modules",
        "whole_depth": f"it clears teeth that are {_each(members, _cut_depth)} modules deep",
        "tip_radius": f"its tip radius may stand for the design's {_each(members, _tip_radius)} modules",
        "stock": "it leaves the stock, though its rack is one for finishing",
        "worn_diameter": "it is not worn below its listed diameter",
        "description": "its row is right, and not its name or section",
    }
    hand = getattr(tool, "hand", None) or "right"
    conditions = [
        wording[name].format(tool=tool, gear=members[0].gear, hand=hand) for name in guessed if name != "remarks"
    ]
    conditions += [text for name, text in asked.items() if name != "pre_grind" or "stock" not in guessed]
    conditions += [text for code, text in DOUBTS.items() if code in codes]
    conditions = list(dict.fromkeys(conditions))
    if len(conditions) > 2:
        return f"{', '.join(conditions[:-1])}, and {conditions[-1]}"
    return " and ".join(conditions) or None
