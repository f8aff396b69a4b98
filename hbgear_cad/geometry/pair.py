"""Two gears in mesh: shifts, centre distance, backlash and contact."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

from hbgear_cad.geometry.numerics import inverse_involute, involute
from hbgear_cad.geometry.profile import Profile
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.errors import InputError

OVERLAP_ALLOWED = 1e-3
"""In mm. Drawings round their shifts and centre distance, and may overlap by this much."""
LARGEST_SHIFT = 3.0


@dataclass(frozen=True)
class GearPair:
    """The working geometry of a pair. Lengths in mm, angles in radians.

    Every formula serves internal pairs through each gear's sign, `outward`. `lost_path` is the length of
    the path of contact over which one gear has no flank, as in an undercut.
    """

    gear: Teeth
    mate: Teeth
    center_distance: float
    lost_path: float = 0.0

    @property
    def name(self) -> str:
        """What findings and results call it: "ring_pair" for a set's planet in its ring, and otherwise "pair"."""
        return "ring_pair" if self.mate.name == "ring" else "pair"

    @property
    def sense(self) -> int:
        """+1 for an external pair, −1 for an internal one."""
        return self.gear.outward * self.mate.outward

    @property
    def signed_teeth(self) -> int:
        return self.gear.outward * self.gear.count + self.mate.outward * self.mate.count

    @property
    def base_distance(self) -> float:
        """The centre distance at which the base circles touch."""
        return abs(self.signed_teeth) * self.gear.base_radius / self.gear.count

    @property
    def working_angle(self) -> float:
        """Transverse working pressure angle."""
        return math.acos(self.base_distance / self.center_distance)

    @property
    def shift_sum(self) -> float:
        """x₁ + x₂, with a ring's shift counted negative."""
        return self.gear.outward * self.gear.shift + self.mate.outward * self.mate.shift

    @property
    def tight_shift_sum(self) -> float:
        """The sum at which teeth of nominal thickness have no backlash at this centre distance."""
        spread = involute(self.working_angle) - involute(self.gear.alpha_t)
        return spread * self.signed_teeth / (2 * math.tan(self.gear.alpha_n))

    @property
    def nominal_backlash(self) -> float:
        """The normal backlash of teeth with no thickness allowance."""
        return 2 * (self.tight_shift_sum - self.shift_sum) * self.gear.module * math.sin(self.gear.alpha_n)

    @property
    def normal_backlash(self) -> float:
        """The shortest gap between the idle flanks while the working flanks touch."""
        gear = self.gear
        allowance = gear.gear.thickness_allowance + self.mate.gear.thickness_allowance
        return self.nominal_backlash - allowance * math.cos(gear.alpha_n)

    @property
    def circumferential_backlash(self) -> float:
        """The free travel on the working pitch circle."""
        return self.normal_backlash / (math.cos(self.working_angle) * math.cos(self.gear.beta_b))

    def other_roll(self, teeth: Teeth, roll: Any) -> Any:
        """The other gear's roll length where it touches `teeth` at `roll`; arrays work too."""
        line = self.center_distance * math.sin(self.working_angle)
        return line - roll if self.sense > 0 else roll + teeth.outward * line

    @property
    def path_of_contact(self) -> tuple[float, float]:
        """The gear's roll lengths at the mate's tip circle and at its own."""
        gear, mate = self.gear, self.mate
        start = self.other_roll(mate, float(mate.roll_length(mate.tip_radius)))
        return start, float(gear.roll_length(gear.tip_radius))

    @property
    def transverse_contact_ratio(self) -> float:
        """From tip circle to tip circle, less what lies past a root form circle."""
        start, end = self.path_of_contact
        return (self.gear.outward * (end - start) - self.lost_path) / self.gear.base_pitch

    def other(self, teeth: Teeth) -> Teeth:
        return self.mate if teeth.name == self.gear.name else self.gear

    def past_form(self, profile: Profile) -> float:
        """The roll length by which the other gear's tip passes this one's root form circle; negative if it stays."""
        teeth, other = profile.teeth, self.other(profile.teeth)
        deepest = self.other_roll(other, float(other.roll_length(other.tip_radius)))
        return teeth.outward * (float(teeth.roll_length(profile.form_radius)) - deepest)

    def tip_clearance(self, teeth: Teeth) -> float:
        """From this gear's tip circle to the other's root circle."""
        other = self.other(teeth)
        return (
            self.sense * self.center_distance
            - teeth.outward * teeth.tip_radius
            - other.outward * other.root_circle_radius
        )

    def mate_placement(self, roll: float = 0.0) -> tuple[float, float]:
        """X of the mate's axis, and its turn about it, when the gear has turned by `roll`.

        The teeth mesh on the gear's +X side, with the backlash shared between both flanks.
        """
        turn = -self.sense * roll * self.gear.count / self.mate.count
        if self.sense > 0:
            return self.center_distance, math.pi + self.mate.pitch_angle / 2 + turn
        return self.mate.outward * self.center_distance, turn


def mounted(gear: Teeth, mate: Teeth, center_distance: float | None, free: Collection[str] | None = None) -> GearPair:
    """The pair, tips shortened: at this centre distance with shifts solved, or else where it is tight.

    `free` names the gears whose shifts are solved; by default, those that have none.
    """
    pair = GearPair(gear, mate, center_distance or math.nan)
    if free is None:
        free = [teeth.name for teeth in (gear, mate) if teeth.gear.profile_shift is None]
    pair = _solve_shifts(pair, free) if center_distance else replace(pair, center_distance=_tight(pair))
    if pair.sense < 0:
        return pair
    spread = pair.center_distance - gear.reference_radius - mate.reference_radius
    cut = max(0.0, pair.shift_sum * gear.module - spread)
    return replace(pair, gear=replace(pair.gear, tip_shortening=cut), mate=replace(pair.mate, tip_shortening=cut))


def check_backlash(pair: GearPair) -> None:
    """Refuses teeth that are too thick for their centre distance."""
    if pair.normal_backlash >= -OVERLAP_ALLOWED:
        return
    units = pair.gear.units
    amount = f"makes the teeth overlap by {units.length(-pair.normal_backlash, 4)}."
    if pair.nominal_backlash > -1e-9:
        thick = max(pair.gear, pair.mate, key=lambda teeth: teeth.gear.thickness_allowance)
        key = thick.key("thickness_allowance")
        if key.endswith("allowance"):
            raise InputError(key, f"{amount} Reduce it: a negative allowance makes backlash.")
        if pair.gear.gear.profile_shift is None and pair.mate.gear.profile_shift is None:
            raise InputError(
                key, f"{amount} With no profile_shift, the gears share the needed shift equally. Give one."
            )
        raise InputError(key, f"{amount} Check it, and the profile shifts, against the drawing.")
    if pair.name == "ring_pair":
        raise InputError(
            "ring.profile_shift",
            f"{amount} The sun and the planet stand {units.length(pair.center_distance, 4)} apart. Check its sign, "
            "or leave it out to have it solved.",
        )
    raise InputError(
        "pair.center_distance",
        f"{amount} At nominal thickness these shifts mesh at {units.length(_tight(pair), 4)}. Change it, leave a "
        "profile_shift or a rounded helix_angle out to have it solved, or thin the teeth with thickness_allowance.",
    )


def _tight(pair: GearPair) -> float:
    """The centre distance with no backlash at nominal thickness."""
    gear = pair.gear
    value = involute(gear.alpha_t) + 2 * pair.shift_sum * math.tan(gear.alpha_n) / pair.signed_teeth
    if value <= 1e-9:
        raise InputError(
            f"{pair.mate.name}.profile_shift",
            f"is {pair.mate.stated_shift:g} and the {gear.name}'s is {gear.stated_shift:g}, which mesh tightly at no "
            "centre distance. "
            + (
                "Raise either shift."
                if pair.sense > 0
                else "Shift the ring's teeth outward, or lower the pinion's shift."
            ),
        )
    return pair.base_distance / math.cos(inverse_involute(value))


def _solve_shifts(pair: GearPair, free: Collection[str]) -> GearPair:
    nominal = pair.base_distance / math.cos(pair.gear.alpha_t)
    advice = f"Unshifted, these gears mesh at {pair.gear.units.length(nominal)}: move toward that, or change the teeth."
    if pair.center_distance <= pair.base_distance:
        raise InputError(
            "pair.center_distance",
            f"is {pair.gear.units.stated(pair.center_distance)}, but the base circles need "
            f"{pair.gear.units.at_least(pair.base_distance)}. {advice}",
        )
    absent = [teeth for teeth in (pair.gear, pair.mate) if teeth.name in free]
    missing = pair.tight_shift_sum - pair.shift_sum
    for teeth in absent:
        shift = teeth.shift + teeth.outward * missing / len(absent)
        if abs(shift) > LARGEST_SHIFT:
            raise InputError(
                "pair.center_distance",
                f"is {pair.gear.units.stated(pair.center_distance)}, which needs a profile shift of "
                f"{replace(teeth, shift=shift).stated_shift:.3f}. {advice}",
            )
        solved = replace(teeth, shift=shift)
        pair = replace(pair, gear=solved) if teeth.name == pair.gear.name else replace(pair, mate=solved)
    return pair


def with_flanks(pair: GearPair, gear: Profile, mate: Profile) -> GearPair:
    """The pair with its contact limited to the flanks that exist. Teeth that never touch are refused."""
    if pair.transverse_contact_ratio <= 0:
        raise InputError(
            "pair.center_distance",
            f"is {pair.gear.units.stated(pair.center_distance)}, at which the teeth do not reach each other. "
            "Change it, or lengthen the teeth.",
        )
    lost = sum(max(pair.past_form(profile), 0.0) for profile in (gear, mate))
    return replace(pair, lost_path=min(lost, pair.transverse_contact_ratio * pair.gear.base_pitch))
