"""The shaving check: machine settings, margin and verdict."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from hbgear_cad.analysis.shaving.cautions import infeed_cautions, shift_cautions, slip_cautions
from hbgear_cad.analysis.shaving.collisions import collisions
from hbgear_cad.analysis.shaving.crossed_mesh import CrossedMesh, tight_mesh
from hbgear_cad.analysis.shaving.ends import end_depth, uncrowned_width
from hbgear_cad.analysis.shaving.members import with_addenda
from hbgear_cad.analysis.shaving.tip_path import tip_margin
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Checked, Finding, warning
from hbgear_cad.model.shaving import ShavingCutter, ShavingJob
from hbgear_cad.model.table import rules
from hbgear_cad.model.units import Units

USUAL_SHAFT_ANGLES = (3.0, 20.0)
"""In degrees. Below them a cutter hardly cuts, and above them it is no longer guided."""
USUAL_WIDTH = 20.0
"""Of a cutter, in mm."""


@dataclass(frozen=True)
class ShavingMember:
    """The ring or the cutter in the backlash-free mesh. The working pressure angle is the transverse one."""

    tip_diameter_mm: float
    working_diameter_mm: float
    working_helix_angle_deg: float
    working_pressure_angle_deg: float


@dataclass(frozen=True)
class ShavingCheck(Checked):
    """A cutter in a ring. It `interferes` if any of its findings is a failure.

    `margin_mm` is that of the tips alone, which collide if it is zero or less.
    `shaved_diameter_mm` is how far toward the ring's root the contact runs. `largest_cutter_teeth` belongs to
    the largest cutter of the same helix, shift and addendum with no failure; it is None if none does.
    `uncrowned_width_mm` is the width up to which the ends clear too with no crowning, and None if the cutter
    interferes. `largest_cutter_width_mm` is the same for the largest cutter.
    """

    center_distance_mm: float
    shaft_angle_deg: float
    normal_working_pressure_angle_deg: float
    margin_mm: float
    interferes: bool
    shaved_diameter_mm: float
    largest_cutter_teeth: int | None
    ring: ShavingMember
    cutter: ShavingMember
    display_units: Units = Units.MM
    uncrowned_width_mm: float | None = None
    largest_cutter_width_mm: float | None = None


def check_shaving(job: ShavingJob) -> ShavingCheck:
    """The backlash-free setting of a crossed-axis cutter in a ring, and whether it clears the ring's teeth.

    The verdict is that of the cutter's middle section. The result gives the width up to which it holds.
    """
    given, job = job, with_addenda(job)
    mesh = tight_mesh(job)
    failures = tuple(collisions(mesh))
    width, largest = None if failures else uncrowned_width(mesh), _largest_cutter(job, mesh)
    return ShavingCheck(
        center_distance_mm=mesh.center_distance,
        shaft_angle_deg=abs(math.degrees(mesh.shaft_angle)),
        normal_working_pressure_angle_deg=math.degrees(mesh.pressure_angle),
        margin_mm=tip_margin(mesh),
        interferes=bool(failures),
        shaved_diameter_mm=2 * math.hypot(mesh.ring.base_radius, mesh.roll_at_other_tip(mesh.ring)),
        largest_cutter_teeth=largest.cutter.count if largest else None,
        ring=_member(mesh, mesh.ring),
        cutter=_member(mesh, mesh.cutter),
        display_units=mesh.ring.units,
        uncrowned_width_mm=width,
        largest_cutter_width_mm=uncrowned_width(largest) if largest else None,
        findings=(
            *failures,
            *slip_cautions(given, mesh),
            *shift_cautions(given, mesh, clears=not failures),
            *_shaft_angle_cautions(mesh),
            *_end_cautions(mesh, width),
            *(() if failures else infeed_cautions(mesh)),
        ),
    )


def _largest_cutter(job: ShavingJob, mesh: CrossedMesh) -> CrossedMesh | None:
    allowed = rules(ShavingCutter)["teeth"]
    fills_ring = mesh.cutter.count * mesh.ring.reference_radius / mesh.cutter.reference_radius
    for teeth in range(int(min(fills_ring, allowed.high)), int(allowed.low) - 1, -1):
        try:
            other = tight_mesh(replace(job, cutter=replace(job.cutter, teeth=teeth)))
            if not any(collisions(other)):
                return other
        except InputError:
            continue
    return None


def _member(mesh: CrossedMesh, teeth: Teeth) -> ShavingMember:
    return ShavingMember(
        tip_diameter_mm=2 * teeth.tip_radius,
        working_diameter_mm=2 * mesh.pitch_radius(teeth),
        working_helix_angle_deg=abs(math.degrees(mesh.helix_angle(teeth))),
        working_pressure_angle_deg=math.degrees(mesh.transverse_angle(teeth)),
    )


def _end_cautions(mesh: CrossedMesh, width: float | None) -> Iterator[Finding]:
    if width is not None and width < USUAL_WIDTH:
        units = mesh.ring.units
        yield warning(
            "cutter_ends_dig_in",
            "cutter",
            f"With no crowning, the cutter clears only up to a width of {units.length(width)}. At a usual width of "
            f"{units.length(USUAL_WIDTH)}, its ends dig {units.length(end_depth(mesh, USUAL_WIDTH))} into the ring. "
            "Have it crowned for this ring, or take a smaller cutter or shaft angle.",
        )


def _shaft_angle_cautions(mesh: CrossedMesh) -> Iterator[Finding]:
    angle, (low, high) = abs(math.degrees(mesh.shaft_angle)), USUAL_SHAFT_ANGLES
    if abs(mesh.shaft_angle) < 1e-9:
        yield warning(
            "parallel_axes",
            "cutter",
            "The axes are parallel, so nothing slides along the teeth and the cutter will not shave.",
        )
    elif not low <= round(angle, 1) <= high:
        other_hand = abs(math.degrees(mesh.helix_angle(mesh.cutter) + mesh.helix_angle(mesh.ring)))
        advice = "Check both helix angles."
        adds_up = mesh.helix_angle(mesh.cutter) * mesh.helix_angle(mesh.ring) < 0
        if low <= round(other_hand, 1) <= high or (adds_up and angle > high):
            advice = (
                "The cutter's hand is the likely slip: inside a ring, equal hands subtract their helix angles. With "
                f"the other cutter.hand, the shaft angle is about {other_hand:.0f}°."
            )
        text = f"The shaft angle is {angle:.1f}°, and {low:g}° to {high:g}° is usual. {advice}"
        yield warning("unusual_shaft_angle", "cutter", text)
