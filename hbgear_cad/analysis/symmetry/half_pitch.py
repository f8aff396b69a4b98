"""At one radius a left flank looks like a right one, so helices half a pitch apart can seem to be in step."""

from __future__ import annotations

import math

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.analysis.symmetry.flanks import Probed
from hbgear_cad.analysis.symmetry.readings import Measurements, context_of
from hbgear_cad.analysis.symmetry.sorting import SortedPoints
from hbgear_cad.model.findings import Finding, warning

AGREEING = 0.8
"""The least mean of a helix's votes, each +1 or -1, by which the file tells that helix's sides."""
_NO_PASS = "The offsets compare left flanks with right ones, and so are not the gear's."


def about_the_sides(probed: Probed, measured: Measurements, found: SortedPoints) -> tuple[list[Finding], list[Rival]]:
    """The file's normals, or else its names, may tell what the points' places leave open."""
    paired = _sides_are_paired(probed, measured) if found.may_be_out_of_step else True
    if paired is False:
        text = (
            "The file's normals or names show that left flanks of one helix were paired with right flanks of the "
            "other: the helices are about half a pitch out of step. Check the design's stagger, and probe at two radii."
        )
        return [warning("helices_out_of_step", probed.nominal.part.teeth.name, text)], [Rival(math.inf, _NO_PASS)]
    if paired and not found.ambiguous:
        return [], []
    text = "The points lie at nearly one radius, where left and right flanks cannot be told apart: "
    if paired:
        text += "the two may be exchanged. Probe at two radii to settle it."
    else:
        text += (
            "helices that are half a pitch out of step would read the same, and this result cannot exclude that. "
            "Probe each helix at two radii, or export the normals I, J and K."
        )
    return [warning("flanks_ambiguous", probed.nominal.part.teeth.name, text)], []


def _sides_are_paired(probed: Probed, measured: Measurements) -> bool | None:
    """None if the file does not tell. It may have all its sides reversed, as directions of approach are."""
    stated = context_of(measured).sides
    if stated is None:
        return None
    ours, theirs = stated.among(measured.lines[probed.rows])
    for sides in (stated.by_normal, stated.by_name):
        votes = probed.sides[ours] * sides[theirs]
        upper, lower = (votes[(probed.patch[ours] % 2 == helix) & (votes != 0)] for helix in (0, 1))
        if upper.size and lower.size and min(abs(upper.mean()), abs(lower.mean())) >= AGREEING:
            return bool(upper.mean() * lower.mean() > 0)
    return None
