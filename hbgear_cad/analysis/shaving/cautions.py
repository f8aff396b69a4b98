"""Doubts on a shaving job that the running mesh does not show: a shift that is likely wrong, and the way in."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hbgear_cad.analysis.shaving.collisions import collisions
from hbgear_cad.analysis.shaving.crossed_mesh import CrossedMesh, tight_mesh
from hbgear_cad.analysis.shaving.ends import DEEP_OVERLAP
from hbgear_cad.analysis.shaving.members import with_addenda
from hbgear_cad.analysis.shaving.tip_path import STEPS, corner_path, half_space
from hbgear_cad.checks.trouble import trouble_with
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.shaving import ShavingJob

USUAL_ADDENDA = {"ring": (0.75, 1.1), "cutter": (0.85, 1.25)}
"""In modules. A ring's tips are often shortened, and a cutter's lengthened."""
SAME_ADDENDUM = 0.05
"""In modules. A tip diameter this near the stated addendum bears the shift out."""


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
