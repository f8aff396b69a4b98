"""Fills in what a mate takes from its gear."""

from __future__ import annotations

import math
from typing import Any

from hbgear_cad.model.errors import InputError
from hbgear_cad.model.gear import MM_PER_INCH, Gear, Hand, Mate
from hbgear_cad.model.table import rules


def complete_mate(gear: Gear, mate: Mate) -> Gear:
    """The mate as a gear of its own. Anything that would keep the two from meshing is refused."""
    internal = gear.internal or mate.internal
    if gear.internal and mate.internal:
        raise InputError("mate.internal", "is true, and so is gear.internal. Only one of a pair can be a ring.")
    ring, pinion = (gear, mate) if gear.internal else (mate, gear)
    if internal and ring.teeth <= pinion.teeth:
        raise InputError(
            "mate.teeth",
            f"is {mate.teeth}, and gear.teeth is {gear.teeth}. The internal gear needs more teeth than its pinion.",
        )

    values: dict[str, Any] = {name: getattr(mate, name) for name in rules(Mate)}
    fixed = {
        "normal_module": gear.module,
        "normal_diametral_pitch": MM_PER_INCH / gear.module,
        "helix_angle": gear.helix_angle,
        "pressure_angle": gear.pressure_angle,
        "hand": gear.hand if internal else Hand(gear.hand).other,
        "stagger": gear.stagger if internal else 0.0 - gear.stagger,
    }
    for name, needed in fixed.items():
        if values[name] is not None and not _agrees(name, values[name], needed):
            raise InputError(
                f"mate.{name}", f"is {values[name]}, but meshing with the gear needs {needed}. Leave it out."
            )
    values |= fixed | {"normal_diametral_pitch": None}

    for name in ("addendum", "dedendum", "root_radius", "thickness_allowance"):
        if values[name] is None:
            values[name] = getattr(gear, name)
    if mate.helix_width is None and mate.face_width is None:
        values |= {"helix_width": gear.helix_width, "face_width": gear.face_width}
    for name in ("tip_relief", "root_relief"):
        relief = getattr(gear, name)
        if values[name] is None and relief and relief.length is not None:
            values[name] = relief
    return Gear(**values)


def traced_to_gear(error: InputError, gear: Gear, mate: Mate | None) -> InputError:
    """If the error blames a key that the mate only inherits, the same error with a note that says so."""
    table, name, *_ = (*error.key.split("."), "")
    if table != "mate" or mate is None or getattr(mate, name, 0) is not None:
        return error
    inherited = getattr(complete_mate(gear, mate), name)
    if inherited is None or inherited != getattr(gear, name):
        return error
    off = ", with amount_um = 0 for none" if name.endswith("relief") else ""
    return InputError(error.key, f"{error.problem} It is inherited from gear.{name}: give the mate its own{off}.")


def _agrees(name: str, given: Any, needed: Any) -> bool:
    if name == "hand":
        return bool(given == needed)
    if name == "stagger":  # A whole pitch brings the teeth back onto themselves.
        return abs(math.remainder(given - needed, 1.0)) < 1e-9
    return math.isclose(given, needed, rel_tol=1e-7, abs_tol=1e-9)
