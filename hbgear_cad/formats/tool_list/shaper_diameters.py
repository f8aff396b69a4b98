"""What a shaper cutter's listed diameter is: that of its tips, new or worn, or its pitch diameter or nominal size."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.facts import same
from hbgear_cad.model.shop_hob import RACK_ADDENDUM, Listed
from hbgear_cad.model.units import MM_PER_INCH

NEAR_TIP = 0.5
"""In modules. Under a plain heading, a figure this near the standard tip diameter is the tip diameter."""
ROUNDING = 0.1
"""In modules, of a diameter."""
NEAR_NOMINAL = 0.1
"""Times the pitch diameter, which a whole number of teeth moves off the nominal size."""
USUAL_SHIFT = 1.0
"""A diameter that shows a larger shift, of either sign, more likely has another cause."""


def with_diameter(listed: Listed, key: str, column: Column, value: float) -> Listed | None:
    """The shaper with this "diameter" or "worn_diameter", in mm; None if the figure is not plainly that."""
    tool: Any = listed.tool
    keys = _worn(listed, value) if key == "worn_diameter" else _new(listed, column, value)
    return replace(listed, tool=replace(tool, **keys)) if keys else None


def diameter_agrees(listed: Listed, key: str, column: Column, value: float) -> bool:
    """Whether the figure says no more than the shaper already holds."""
    tool: Any = listed.tool
    if key == "worn_diameter":
        shown, worn = _worn_shift(listed, value), tool.worn_profile_shift
        return shown is not None and worn is not None and 2 * abs(shown - worn) <= ROUNDING
    return same(value, tool.diameter) or (not column.says_outside and _is_pitch_or_nominal(listed, value))


def pitch_diameter(listed: Any) -> float | None:
    """None if the row gives no helix angle."""
    if listed.helix_angle is None:
        return None
    return float(listed.tool.teeth * listed.module / math.cos(math.radians(listed.helix_angle)))


def _shift_shown(listed: Any, tip_diameter: float) -> float | None:
    """The shift that gives these tips with a standard addendum."""
    pitch = pitch_diameter(listed)
    return None if pitch is None else round((tip_diameter - pitch) / (2 * listed.module) - RACK_ADDENDUM, 3) + 0.0


def _new(listed: Any, column: Column, value: float) -> dict[str, float]:
    tool, shown = listed.tool, _shift_shown(listed, value)
    is_guessed = "profile_shift" in listed.guessed
    if tool.diameter is not None:
        return {}
    if not column.says_outside:
        near = ROUNDING if _is_round(value) and not is_guessed else NEAR_TIP  # A nominal size may lie there by chance.
        if shown is None or 2 * abs(shown - tool.profile_shift) > near:
            return {}
    if not is_guessed:
        return {"diameter": value}
    least = -USUAL_SHIFT if tool.worn_profile_shift is None else max(-USUAL_SHIFT, tool.worn_profile_shift)
    return {"diameter": value, "profile_shift": shown} if shown is not None and least <= shown <= USUAL_SHIFT else {}


def _worn(listed: Any, value: float) -> dict[str, float]:
    tool, shown = listed.tool, _worn_shift(listed, value)
    if shown is None or tool.worn_profile_shift is not None or not -USUAL_SHIFT <= shown <= tool.profile_shift:
        return {}
    return {"worn_profile_shift": shown}


def _worn_shift(listed: Any, value: float) -> float | None:
    """Sharpening lowers the tips by as much as the shift."""
    tool = listed.tool
    if tool.diameter is None:
        return _shift_shown(listed, value)
    return float(round(tool.profile_shift - (tool.diameter - value) / (2 * listed.module), 3)) + 0.0


def _is_pitch_or_nominal(listed: Any, value: float) -> bool:
    pitch = pitch_diameter(listed)
    if pitch is None or _suits_transverse(listed, value, pitch):
        return False
    is_near_tip = 2 * abs((_shift_shown(listed, value) or 0) - listed.tool.profile_shift) <= NEAR_TIP
    is_nominal = _is_round(value) and abs(value / pitch - 1) <= NEAR_NOMINAL
    return same(value, pitch) or (is_nominal and not (is_near_tip and listed.tool.diameter is None))


def _suits_transverse(listed: Any, value: float, pitch: float) -> bool:
    """Whether it is the pitch or tip diameter of a cutter whose listed module is the transverse one."""
    tool, module = listed.tool, listed.module
    other_pitch = tool.teeth * module
    other_tip = other_pitch + 2 * module * (RACK_ADDENDUM + tool.profile_shift)
    is_nearer = abs(value - other_pitch) < abs(value - pitch)
    return not same(pitch, other_pitch) and bool(is_nearer or abs(value - other_tip) <= NEAR_TIP * module)


def _is_round(size: float) -> bool:
    """A multiple of 5 mm or of half an inch, or one of the two other sizes of the metric series."""
    return size in (38, 63) or any(abs(math.remainder(size, step)) < 1e-6 for step in (5, MM_PER_INCH / 2))
