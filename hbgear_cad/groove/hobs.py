"""Sets a hob to a gear, or says why it cannot cut it."""

from __future__ import annotations

import bisect
import math

from hbgear_cad.geometry.numerics import round_up
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.groove.hobbing import Blank, Hobbing
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.gear import Hand
from hbgear_cad.model.hob import Hob, HobHand

MAX_LEAD_ANGLE = math.radians(45)
MAX_SWIVEL = math.radians(85)

# Typical outside diameters by module, from no checked standard.
_MODULES = (1, 2, 3, 4, 5, 6, 8, 10)
_DIAMETERS = (50, 71, 80, 90, 100, 112, 125, 150)


def typical_hob(module: float) -> Hob:
    """A long, single-start, right-hand hob of a usual diameter. It is an assumption: label it so."""
    upper = min(max(bisect.bisect(_MODULES, module), 1), len(_MODULES) - 1)
    slope = (_DIAMETERS[upper] - _DIAMETERS[upper - 1]) / (_MODULES[upper] - _MODULES[upper - 1])
    return Hob(diameter=_DIAMETERS[upper] + slope * (module - _MODULES[upper]))


def smallest_diameter(teeth: Teeth, hob: Hob) -> float:
    """The diameter at which the hob has no core left, or its thread reaches the steepest lead angle."""
    pitch_diameter = 0.0 if hob.lead_angle is not None else (hob.starts or 1) * teeth.module / math.sin(MAX_LEAD_ANGLE)
    return max(2 * teeth.depth, 2 * teeth.gear.dedendum * teeth.module + pitch_diameter)


def lead_angle(teeth: Teeth, hob: Hob) -> float:
    """The thread's lead angle on the hob's reference cylinder, in radians."""
    if hob.lead_angle is not None:
        return math.radians(hob.lead_angle)
    return math.asin((hob.starts or 1) * teeth.module / (hob.diameter - 2 * teeth.gear.dedendum * teeth.module))


def helix_hands(teeth: Teeth) -> tuple[Hand, Hand]:
    """The hands of the upper and the lower helix."""
    upper = Hand(teeth.gear.hand)
    return upper, upper.other


def set_up(teeth: Teeth, hob: Hob) -> tuple[Hobbing, Hobbing]:
    """The hob set to the upper helix and to the lower one."""
    smallest = smallest_diameter(teeth, hob)
    if hob.diameter <= smallest:
        raise InputError(
            "hob.diameter",
            f"is {hob.diameter:g} mm, too small to carry its thread for teeth {teeth.depth:.3f} mm deep. "
            f"It must be at least {round_up(smallest):g} mm.",
        )
    blank, angle = Blank.of(teeth), lead_angle(teeth, hob)
    upper, lower = (
        Hobbing(blank, hob.diameter / 2, angle, hob.hand in (hand, HobHand.MATCHED), hob.ends[0])
        for hand in helix_hands(teeth)
    )
    swivel = max(abs(upper.swivel), abs(lower.swivel))
    if swivel > MAX_SWIVEL:
        raise InputError(
            "hob.hand",
            f"needs a swivel of {math.degrees(swivel):.1f}° on the helix of the other hand; the limit is "
            f'{math.degrees(MAX_SWIVEL):g}°. Use hand = "matched", fewer starts or a larger hob.',
        )
    _check_ends(teeth, hob, float(max(upper.least_overhang, lower.least_overhang)))
    return upper, lower


def _check_ends(teeth: Teeth, hob: Hob, least: float) -> None:
    near, far = hob.ends
    if min(near, far) >= least - 1e-9:
        return
    need = (
        f"the {teeth.name}'s teeth cannot be generated with less than {round_up(least):.3f} mm of hob each side "
        "of the crossing point, a geometric bound that leaves no roughing teeth."
    )
    if hob.length is not None and (hob.overhang is None or hob.length < 2 * least):
        raise InputError("hob.length", f"is {hob.length:g} mm, but {need} Use a longer hob.")
    if near < least:
        raise InputError("hob.overhang", f"is {near:g} mm, but {need} Lengthen the overhang.")
    raise InputError("hob.overhang", f"leaves {far:g} mm at the hob's far end, but {need} Shorten the overhang.")
