"""Numbers as the user reads and types them, in the unit system that FreeCAD is set to."""

from __future__ import annotations

import math
import re

import FreeCAD

from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.table import Rule

_NUMBER_AND_UNIT = re.compile(r"([+\-−]?[\d.,]+(?:[eE][+-]?\d+)?)(?:\s*/\s*([1-9]\d{0,8}))?\s*([^\W\d]+|[\"'°])?")
# FreeCAD's own symbols. Its parser is not given the user's text: in 0.20, mixed units crash the program.
_LENGTHS = {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1000.0, "in": 25.4, '"': 25.4, "ft": 304.8, "'": 304.8}
_LENGTHS |= dict.fromkeys(("um", "µm", "μm"), 1e-3) | dict.fromkeys(("thou", "mil"), 0.0254)
_ANGLES = {"°": 1.0, "º": 1.0, "deg": 1.0, "rad": math.degrees(1), "gon": 0.9}


def length_unit() -> tuple[str, float]:
    """The unit in which FreeCAD shows a length of a gear's size, and its size in mm."""
    symbol = FreeCAD.Units.Quantity(50.0, FreeCAD.Units.Length).getUserPreferred()[-1]
    return (symbol, _LENGTHS[symbol]) if symbol in ("mm", "cm", "m") else ("in", _LENGTHS["in"])


def length_text(millimetres: float, *, up: bool = False) -> str:
    """A result, to about a micrometre. A minimum is rounded `up`, so that the figure shown is enough."""
    symbol, size = length_unit()
    decimals = max(3 + round(math.log10(size)), 0)
    steps = millimetres / size * 10**decimals
    return f"{(math.ceil(steps) if up else round(steps)) / 10**decimals:.{decimals}f} {symbol}"


def field_text(rule: Rule, value: float, digits: int = 10) -> str:
    """A key's value with its unit, in a form that `parse` reads."""
    symbol, size = _shown_unit(rule)
    return f"{value / size:.{digits}g}{'' if symbol == '°' else ' '}{symbol}".strip()


def parse(name: str, rule: Rule, text: str) -> float:
    """What the user typed, checked and in the key's own unit. A bare number is in the unit shown."""
    match = _NUMBER_AND_UNIT.fullmatch(text.strip())
    if match is None or rule.unit not in ("mm", "µm", "degrees"):
        if rule.unit == "mm":
            raise InputError(name, f"is {shown(text)}. Give a length, such as 24 mm or 3/4 in.")
        return rule.check(name, text)  # The rule reads degrees, minutes and seconds itself.
    number = Rule(float, "").check(name, match[1]) / float(match[2] or 1)
    return rule.check(name, number * (_size(name, rule, match[3]) if match[3] else _shown_unit(rule)[1]))


def _shown_unit(rule: Rule) -> tuple[str, float]:
    return length_unit() if rule.unit == "mm" else ("°" if rule.unit == "degrees" else rule.unit, 1.0)


def _size(name: str, rule: Rule, symbol: str) -> float:
    """The size of a unit, in the key's own."""
    known = _ANGLES if rule.unit == "degrees" else _LENGTHS
    if symbol not in known:
        examples = "° or rad" if rule.unit == "degrees" else "mm, um or in"
        raise InputError(name, f"has the unit {shown(symbol)}. Use one such as {examples}.")
    return known[symbol] / known.get(rule.unit, 1.0)
