"""Two gears in mesh: shifts, centre distance, backlash and contact."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from hbgear_cad.geometry.numerics import inverse_involute, involute, round_up
from hbgear_cad.geometry.profile import Profile
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.inheritance import complete_mate

OVERLAP_ALLOWED = 1e-3
"""In mm. Drawings round their shifts and centre distance, and may overlap by this much."""
LARGEST_SHIFT = 3.0


@dataclass(frozen=True)
class Mesh:
    """The working geometry of a pair. Lengths in mm, angles in radians.

    Every formula serves internal pairs through each gear's sign, `outward`.
    """

    gear: Teeth
    mate: Teeth
    center_distance: float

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
    def normal_backlash(self) -> float:
        """The shortest gap between the idle flanks while the working flanks touch."""
        gear = self.gear
        allowance = gear.gear.thickness_allowance + self.mate.gear.thickness_allowance
        loose = 2 * (self.tight_shift_sum - self.shift_sum) * gear.module * math.sin(gear.alpha_n)
        return loose - allowance * math.cos(gear.alpha_n)

    @property
    def circumferential_backlash(self) -> float:
        """The free travel on the working pitch circle."""
        return self.normal_backlash / (math.cos(self.working_angle) * math.cos(self.gear.beta_b))

    def other_roll(self, teeth: Teeth, roll: float) -> float:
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
        """From tip circle to tip circle, as standards define it."""
        start, end = self.path_of_contact
        return self.gear.outward * (end - start) / self.gear.base_pitch

    def mate_placement(self, roll: float = 0.0) -> tuple[float, float]:
        """X of the mate's axis, and its turn about it, when the gear has turned by `roll`.

        The teeth mesh on the gear's +X side, with the backlash shared between both flanks.
        """
        turn = -self.sense * roll * self.gear.count / self.mate.count
        if self.sense > 0:
            return self.center_distance, math.pi + self.mate.pitch_angle / 2 + turn
        return self.mate.outward * self.center_distance, turn


def settle(design: Design) -> tuple[Teeth, Mesh | None]:
    """The gear's teeth and, for a pair, the mesh, with absent shifts solved and tips shortened."""
    gear = Teeth(design.gear, design.gear.profile_shift or 0.0)
    if design.mate is None:
        return gear, None
    mate = Teeth(complete_mate(design.gear, design.mate), design.mate.profile_shift or 0.0, name="mate")
    mesh = Mesh(gear, mate, design.pair.center_distance or math.nan)
    mesh = _solve_shifts(mesh) if design.pair.center_distance else replace(mesh, center_distance=_tight(mesh))
    if mesh.normal_backlash < -OVERLAP_ALLOWED:
        raise _overlap(mesh, design)
    if mesh.sense > 0:
        spread = mesh.center_distance - gear.reference_radius - mate.reference_radius
        cut = max(0.0, mesh.shift_sum * gear.module - spread)
        mesh = replace(mesh, gear=replace(mesh.gear, tip_shortening=cut), mate=replace(mesh.mate, tip_shortening=cut))
    return mesh.gear, mesh


def _overlap(mesh: Mesh, design: Design) -> InputError:
    amount = f"makes the teeth overlap by {-mesh.normal_backlash:.4f} mm."
    if mesh.tight_shift_sum - mesh.shift_sum > -1e-9:  # Teeth of nominal thickness would mesh.
        thick = "mate" if design.mate and (design.mate.thickness_allowance or 0) > 0 else "gear"
        return InputError(f"{thick}.thickness_allowance", f"{amount} Reduce it: a negative allowance makes backlash.")
    return InputError(
        "pair.center_distance",
        f"{amount} At nominal thickness these shifts mesh at {_tight(mesh):.4f} mm. Change it, leave a "
        "profile_shift out to have it solved, or thin the teeth with thickness_allowance.",
    )


def _tight(mesh: Mesh) -> float:
    """The centre distance with no backlash at nominal thickness."""
    gear = mesh.gear
    value = involute(gear.alpha_t) + 2 * mesh.shift_sum * math.tan(gear.alpha_n) / mesh.signed_teeth
    if value <= 1e-9:
        raise InputError(
            "mate.profile_shift",
            f"is {mesh.mate.shift:g} and the gear's is {gear.shift:g}, which mesh tightly at no centre distance. "
            + ("Raise either shift." if mesh.sense > 0 else "Raise the ring's shift, or lower the pinion's."),
        )
    return mesh.base_distance / math.cos(inverse_involute(value))


def _solve_shifts(mesh: Mesh) -> Mesh:
    nominal = mesh.base_distance / math.cos(mesh.gear.alpha_t)
    advice = f"Unshifted, these gears mesh at {nominal:.3f} mm: move toward that, or change the teeth."
    if mesh.center_distance <= mesh.base_distance:
        raise InputError(
            "pair.center_distance",
            f"is {mesh.center_distance:g} mm, but the base circles need {round_up(mesh.base_distance):.3f}. {advice}",
        )
    absent = [teeth for teeth in (mesh.gear, mesh.mate) if teeth.gear.profile_shift is None]
    missing = mesh.tight_shift_sum - mesh.shift_sum
    for teeth in absent:
        shift = teeth.outward * missing / len(absent)
        if abs(shift) > LARGEST_SHIFT:
            raise InputError(
                "pair.center_distance",
                f"is {mesh.center_distance:g} mm, which needs a profile shift of {shift:.3f}. {advice}",
            )
        solved = replace(teeth, shift=shift)
        mesh = replace(mesh, gear=solved) if teeth.name == "gear" else replace(mesh, mate=solved)
    return mesh


def mesh_warnings(mesh: Mesh, gear: Profile, mate: Profile) -> list[str]:
    """What would keep this pair from running well. Teeth that never touch are refused."""
    if mesh.transverse_contact_ratio <= 0:
        raise InputError(
            "pair.center_distance",
            f"is {mesh.center_distance:g} mm, at which the teeth do not reach each other. "
            "Change it, or lengthen the teeth.",
        )
    found = []
    lost = 0.0
    for own, other in ((gear, mate.teeth), (mate, gear.teeth)):
        teeth = own.teeth
        deepest = mesh.other_roll(other, float(other.roll_length(other.tip_radius)))
        past_form = teeth.outward * (float(teeth.roll_length(own.form_radius)) - deepest)
        lost += max(past_form, 0.0)
        if past_form > 1e-6 and (not own.undercut or deepest < 0):
            found.append(
                f"Tip-to-fillet interference: the {other.name}'s tip runs {past_form:.3f} mm of roll past the "
                f"{teeth.name}'s root form diameter, {2 * own.form_radius:.3f} mm. Shorten the {other.name}'s "
                f"tip, or reduce {teeth.name}.root_radius."
            )
        clearance = mesh.sense * mesh.center_distance - other.outward * other.tip_radius
        clearance -= teeth.outward * teeth.root_radius
        if clearance < 0:
            found.append(
                f"The {other.name}'s tip cuts {-clearance:.3f} mm into the {teeth.name}'s root circle. "
                f"Shorten that tip, or raise {teeth.name}.dedendum."
            )
    ratio = mesh.transverse_contact_ratio - lost / mesh.gear.base_pitch
    if ratio < 1:
        found.append(
            f"The transverse contact ratio{' on the involutes' if lost else ''} is {ratio:.3f}, under 1: "
            "only the helices' overlap can keep the teeth in contact."
        )
    if mesh.sense < 0 and _tips_collide(mesh, *((mate, gear) if gear.teeth.gear.internal else (gear, mate))):
        found.append(
            "Tip-to-tip interference: the pinion's tips strike the ring's as they leave the mesh. "
            "Widen the difference in teeth, raise the ring's profile_shift or shorten the tips."
        )
    return found


def _tips_collide(mesh: Mesh, pinion: Profile, ring: Profile) -> bool:
    """Whether the ring's tip corner is late where the tip circles cross, with the flanks touching."""
    small, large, distance = pinion.teeth.tip_radius, ring.teeth.tip_radius, mesh.center_distance
    if small - distance >= large:
        return True
    crossing = (large**2 - small**2 - distance**2) / (2 * distance * small)
    pinion_angle = math.acos(float(np.clip(crossing, -1, 1)))
    ring_angle = math.atan2(small * math.sin(pinion_angle), distance + small * math.cos(pinion_angle))
    ring_turn = (pinion_angle - pinion.tip_half_angle) * pinion.teeth.count / ring.teeth.count
    play = mesh.normal_backlash / (2 * ring.teeth.base_radius * math.cos(ring.teeth.beta_b))
    return ring_angle > ring_turn + ring.teeth.pitch_angle / 2 - ring.tip_half_angle - play
