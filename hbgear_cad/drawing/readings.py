"""Says how a drawing was read, where it could have been meant otherwise."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from hbgear_cad.drawing.settle import Settled
from hbgear_cad.geometry.pair import GearPair
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.design import Design
from hbgear_cad.model.findings import Finding, note, warning
from hbgear_cad.model.gear import ROOT_KEYS, THICKNESS_KEYS, Gear
from hbgear_cad.model.modules import MODULE_KEYS, stated_modules, tool_module

MOST_THINNING = 0.2
"""A derived shift that is negative by less than this is more likely backlash."""
LEAST_MISMATCH = 0.02
"""In mm over a helix's width. Two helix angles that part by less are one figure, rounded."""
_CLOSE, _CLEAR = 0.005, 0.1
"""Differences of shift: just over rounding, and over what turning a tip to size explains."""


def readings(design: Design, settled: Settled) -> Iterator[Finding]:
    given, gear = design.gear, settled.members[0]
    if given.helix_angle_with(design.mate) is None:
        text = (
            f"The centre distance and the shifts, 0 where absent, give a helix angle of {gear.gear.helix_angle:.4f}°."
        )
        yield note("helix_angle_derived", "pair", text)
    yield from _system(given, gear)
    for teeth in settled.members:
        yield from _helix_from_another(design, teeth)
    if gear.scale != 1 and not given.given(("pressure_angle", "transverse_pressure_angle")):
        yield warning(
            "pressure_angle_assumed",
            "gear",
            "The module is transverse, but no pressure angle is given, so it is taken as 20° in the normal section. "
            "Give transverse_pressure_angle or pressure_angle.",
        )
    for teeth in settled.members:
        yield from _shift(design, teeth)
    for pair in settled.pairs:
        yield from _mates_system(pair)
        stated = abs(design.pair.center_distance or pair.center_distance)
        if stated != pair.center_distance:
            exact = pair.gear.units.length(pair.center_distance, 4)
            yield note(
                "center_distance_unrounded", "pair", f"The centre distance is taken as {exact}, where the teeth mesh."
            )


def _helix_from_another(design: Design, teeth: Teeth) -> Iterator[Finding]:
    """A gear's own helix angle, which gave way to the finer figure on another gear's drawing."""
    given, taken = teeth.given, teeth.gear.helix_angle
    if teeth.name == "gear":
        own, source = design.gear.helix_angle_with(None), "mate"
    elif given and not given.given(("helix_lead", "reference_diameter")):
        own, source = given.helix_angle, "gear" if design.gear.helix_angle_with(None) == taken else "mate"
    else:
        return
    if own is None or source == teeth.name:
        return
    width = teeth.gear.helix_width or (teeth.gear.face_width or 0.0) / 2
    mismatch = width * abs(math.tan(math.radians(abs(own))) - math.tan(teeth.beta))
    if mismatch > LEAST_MISMATCH:
        follows = " The normal module follows from it." if teeth.scale != 1 else ""
        yield warning(
            "system_in_doubt",
            teeth.name,
            f"The {teeth.name}'s helix angle of {abs(own):.7g}° is taken as rounded from the {source}'s {taken:.7g}°, "
            f"which is used for both.{follows} If the drawings really differ, the teeth mismatch by "
            f"{teeth.units.length(mismatch)} over a helix. Check both, and give them the same figure.",
        )


def _system(given: Gear, teeth: Teeth) -> Iterator[Finding]:
    """Which module the coefficients count in, where both the normal and the transverse one are given."""
    if teeth.beta == 0:
        return
    chosen = tool_module(given)
    others = [each for each in stated_modules(given) if each.transverse != chosen.transverse]
    text = f"Addendum, dedendum and shift count in gear.{chosen.key}, the roundest of those given."
    if rivals := [each.key for each in others if each.oddness == chosen.oddness]:
        doubt = f"But {rivals[0]} is as likely a size: if it is the tool's, leave {chosen.key} out."
        yield warning("system_in_doubt", "gear", f"{text} {doubt}")
    elif others:
        yield note("system_chosen", "gear", text)


def _mates_system(pair: GearPair) -> Iterator[Finding]:
    """A mate's coefficients, beside a module of the other system than the gear's."""
    mate, given = pair.mate, pair.mate.given
    if not (
        given and mate.beta and given.given(MODULE_KEYS) and given.given(("addendum", "dedendum", "profile_shift"))
    ):
        return
    name = tool_module(given).key
    if name.startswith("transverse") != (pair.gear.scale != 1):
        yield warning(
            "system_in_doubt",
            mate.name,
            f"The {mate.name} gives {name}, but the {pair.gear.name} is in the other system. The {mate.name}'s "
            "addendum, dedendum and shift are taken to count in the transverse module: check that.",
        )


def _shift(design: Design, teeth: Teeth) -> Iterator[Finding]:
    """What a shift that is not given was taken to be; and whether the stated diameters tell of another."""
    given = teeth.given
    assert given
    sizes, taken = given.given(THICKNESS_KEYS), f"{teeth.stated_shift:.4f}"
    follows = design.pair.center_distance is not None or teeth.name == "ring"
    measured = bool(sizes) and given.profile_shift is None and not follows
    shown = _shift_of_diameters(teeth, closely=measured)
    if shown is not None:
        outcome = f"{sizes[0]} then sets the allowance" if sizes else "it sets the tooth thickness"
        yield warning(
            "shift_in_doubt",
            teeth.name,
            f"The {teeth.name}'s shift is taken as {taken}, but its diameters are those of a shift of "
            f"{round(replace(teeth, shift=shown).stated_shift, 3) + 0.0:g}. If that is the drawing's, give it as "
            f"profile_shift: {outcome}.",
        )
    elif measured:
        text = (
            f"With no profile_shift given, {teeth.name}.{sizes[0]} sets it to {taken}, at an allowance of "
            f"{teeth.units.length(teeth.gear.thickness_allowance, 4)}. If the teeth are only thinned for backlash, "
            "give the nominal profile_shift, even if it is 0."
        )
        thinned = not teeth.gear.thickness_allowance and -MOST_THINNING < teeth.outward * teeth.shift < -_CLOSE
        yield (warning if thinned else note)("shift_derived", teeth.name, text)
    elif sizes and given.profile_shift is None:
        allowance = teeth.units.length(teeth.gear.thickness_allowance, 4)
        text = f"With the shift taken as {taken}, {teeth.name}.{sizes[0]} sets the allowance to {allowance}."
        yield note("shift_derived", teeth.name, text)


def _shift_of_diameters(teeth: Teeth, *, closely: bool) -> float | None:
    """The shift that a stated tip diameter suits, if it is clearly another.

    A tip may be turned down. So unless it is too long, the root must have moved with it, or the shift have come
    from a measured thickness, which is then compared `closely`.
    """
    given, gear = teeth.given, teeth.gear
    if given is None or gear.tip_diameter is None:
        return None
    shown = (teeth.tip_radius - teeth.reference_radius) / teeth.module - teeth.outward * gear.addendum
    longer = teeth.outward * (shown - teeth.shift)
    unexplained = longer if longer > 0 else -longer - teeth.tip_shortening / teeth.module
    if unexplained < (_CLOSE if closely else _CLEAR):
        return None
    root_moved = (
        given.given(ROOT_KEYS) and teeth.outward * (1.25 * teeth.scale - gear.dedendum) / (shown - teeth.shift) > 0.3
    )
    return shown if closely or root_moved or (longer > 0 and given.profile_shift is None) else None
