"""Doubts on a shaving job that the running mesh does not show: a value that is likely wrong, and the way in."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hbgear_cad.analysis.shaving.collisions import collisions
from hbgear_cad.analysis.shaving.crossed_mesh import CrossedMesh, tight_mesh
from hbgear_cad.analysis.shaving.ends import DEEP_OVERLAP
from hbgear_cad.analysis.shaving.members import members, with_addenda
from hbgear_cad.analysis.shaving.tip_path import STEPS, corner_path, half_space
from hbgear_cad.checks.slips import allowance_slips, radian_slips
from hbgear_cad.checks.tooth_height import height_slips
from hbgear_cad.checks.trouble import trouble_with
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.gear import Mate
from hbgear_cad.model.shaving import ShavingJob

USUAL_ADDENDA = {"ring": (0.75, 1.1), "cutter": (0.85, 1.25)}
"""In modules. A ring's tips are often shortened, and a cutter's lengthened."""
LIKELY_ADDENDA = (0.55, 1.35)
"""In modules: from stub teeth to a long cutter's. Outside them, even a stated addendum is doubted."""
SAME_ADDENDUM = 0.05
"""In modules. A tip diameter this near the stated addendum bears the shift out."""


def slip_cautions(job: ShavingJob, mesh: CrossedMesh) -> Iterator[Finding]:
    """A design's likely slips, in the keys that a job shares with it. A cutter may have any thickness."""
    ring, cutter = members(job)
    for teeth, meshed in ((ring, mesh.ring), (cutter, mesh.cutter)):
        heights = height_slips(_stated_heights(teeth, meshed.gear.addendum), LIKELY_ADDENDA)
        yield from (warning("unusual_tooth_height", teeth.name, text) for text in heights)
        yield from (warning("angle_in_radians", teeth.name, text) for text in radian_slips(teeth))
    yield from (warning("unusual_allowance", "ring", text) for text in allowance_slips(ring))


def _stated_heights(teeth: Teeth, in_force: float) -> Teeth:
    """An addendum that a tip diameter overrides is taken as standard: `shift_cautions` judges that diameter."""
    addendum = teeth.gear.addendum if abs(in_force - teeth.gear.addendum) <= SAME_ADDENDUM else 1.0
    given = Mate(teeth=teeth.count, addendum=addendum, dedendum=teeth.gear.dedendum if teeth.gear.internal else None)
    return replace(teeth.changed(addendum=addendum, tip_diameter=None), given=given)


def shift_cautions(job: ShavingJob, mesh: CrossedMesh, *, clears: bool) -> Iterator[Finding]:
    """`job` is as given, with its tip diameters. A usual addendum is doubted only if the verdict hangs on it."""
    for teeth in (mesh.ring, mesh.cutter):
        name, addendum = teeth.name, teeth.gear.addendum
        given, (low, high) = getattr(job, name), USUAL_ADDENDA[name]
        if given.tip_diameter is None or abs(addendum - given.addendum) <= SAME_ADDENDUM:
            continue
        shift = round(teeth.shift + teeth.outward * (addendum - given.addendum), 3) + 0.0
        trouble = _trouble_with(job, name, shift)
        is_turned = abs(shift + teeth.shift) <= SAME_ADDENDUM
        may_hide_failure = clears and trouble and (is_turned or not teeth.shift)
        if low <= round(addendum, 2) <= high and not may_hide_failure:
            continue
        sign = " That is the other sign: ISO's must be reversed for a ring." if is_turned and name == "ring" else ""
        yield warning(
            "shift_in_doubt",
            name,
            f"{name}.tip_diameter is {teeth.units.stated(given.tip_diameter)}, which at a shift of {teeth.shift:g} is "
            f"an addendum of {addendum:.2f} modules. It suggests {name}.profile_shift = {shift:g}.{sign} With that "
            f"shift, the job {trouble or 'clears.'} If the shift is right, give {name}.addendum = {addendum:.2f} too.",
        )


def _trouble_with(job: ShavingJob, name: str, shift: float) -> str | None:
    """The words that follow "the job", up to the end of their first sentence."""

    def again() -> list[Finding]:
        other = replace(job, **{name: replace(getattr(job, name), profile_shift=shift)})
        return list(collisions(tight_mesh(with_addenda(other))))

    text = trouble_with(again, ())
    return text and f"{text.partition('. ')[0].rstrip('.')}."


def infeed_overlap(mesh: CrossedMesh) -> float:
    """How far in mm, round the ring's tip circle, a corner cuts into the tips as the turning cutter is fed in.

    Drawn back along the line of centres, a corner keeps its distance from that line and its height in the ring.
    """
    ring, cutter = mesh.ring, mesh.cutter
    turn = np.linspace(-math.pi, math.pi, 2 * STEPS)
    radius, angle = corner_path(mesh, 1, turn)
    around = turn + cutter.involute_half_angle(cutter.tip_radius)
    aside = cutter.tip_radius * np.sin(around) * math.cos(mesh.shaft_angle)
    at_depth = np.arctan2(aside, mesh.center_distance + cutter.tip_radius * np.cos(around))
    at_tips = angle - at_depth + np.arcsin(np.clip(aside / ring.tip_radius, -1, 1))
    past_edge = np.abs(at_tips) - half_space(mesh, ring.tip_radius)
    return ring.tip_radius * float(np.max(past_edge, initial=0, where=radius > ring.tip_radius))


def infeed_cautions(mesh: CrossedMesh) -> Iterator[Finding]:
    """For a cutter that clears at full depth."""
    if (overlap := infeed_overlap(mesh)) > DEEP_OVERLAP * mesh.ring.module:
        yield warning(
            "cutter_not_fed_radially",
            "cutter",
            "The cutter clears at full depth, but fed in along the line of centres its tips strike the ring's by "
            f"{mesh.ring.units.length(overlap)}. Enter it along the axis, or take a cutter with fewer teeth.",
        )
