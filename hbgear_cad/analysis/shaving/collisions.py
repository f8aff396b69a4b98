"""Every way in which the cutter's middle section can strike the ring. Each verdict on shaving is read from here."""

from __future__ import annotations

from collections.abc import Iterator

from hbgear_cad.analysis.shaving.crossed_mesh import CrossedMesh
from hbgear_cad.analysis.shaving.ends import DEEP_OVERLAP, end_depth
from hbgear_cad.analysis.shaving.tip_path import flank_overlap, tip_margin
from hbgear_cad.model.findings import Finding, fail

ROUNDING = 1e-9
"""In mm. A tip that just touches the root fails, whichever way its last digit falls."""


def collisions(mesh: CrossedMesh) -> Iterator[Finding]:
    """A failure for each. The quickest to find come first, for a caller who asks only whether there is any."""
    ring, cutter, units = mesh.ring, mesh.cutter, mesh.ring.units
    if cutter.tip_radius > ring.tip_radius - ROUNDING:
        yield fail(
            "cutter_over_bore",
            "cutter",
            f"The cutter's tip diameter, {units.length(2 * cutter.tip_radius)}, is no smaller than the ring's, "
            f"{units.length(2 * ring.tip_radius)}, so it cannot stand free in the ring and be fed into mesh. "
            "Take a cutter with fewer teeth.",
        )
    into_root = mesh.center_distance + cutter.tip_radius - ring.root_circle_radius
    if into_root > -ROUNDING:
        yield fail(
            "cutter_in_root",
            "cutter",
            f"The cutter's tip runs {units.length(into_root)} into the ring's root circle. "
            "Shorten the cutter's teeth, or give the ring's true dedendum.",
        )
    if (roll := mesh.roll_at_other_tip(cutter)) < 0:
        yield fail(
            "ring_tip_past_base",
            "ring",
            f"The ring's tip runs {units.length(-roll)} of roll past the cutter's base circle, where the cutter has no "
            "involute. Take a cutter with more teeth, or shorten the ring's teeth.",
        )
    if (margin := tip_margin(mesh)) <= 0:
        yield fail(
            "cutter_hits_tips",
            "cutter",
            f"The cutter's tips strike the ring's: the margin is {units.length(margin)}. "
            "Take a cutter with fewer teeth, or shorten the teeth of either.",
        )
    elif (depth := flank_overlap(mesh)) > DEEP_OVERLAP * ring.module:
        yield fail(
            "cutter_in_flank",
            "cutter",
            f"The cutter's tip passes the ring's, but dips {units.length(depth)} into its flank on the way. "
            "Reduce the shaft angle, or take a smaller cutter.",
        )
    elif into_root <= -ROUNDING and roll >= 0 and (depth := end_depth(mesh, 0.0)) > DEEP_OVERLAP * ring.module:
        yield fail(
            "cutter_in_flank",
            "cutter",
            f"The cutter's tip clears, but its flank dips {units.length(depth)} into the ring's. "
            "Reduce the shaft angle, or take a smaller cutter.",
        )
