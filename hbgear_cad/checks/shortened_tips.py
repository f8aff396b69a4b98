"""Tips that are shortened to keep the clearance, where the drawing may mean them at full length."""

from __future__ import annotations

from collections.abc import Iterator

from hbgear_cad.checks.tooth_height import STANDARD_COEFFICIENTS
from hbgear_cad.geometry.pair import GearPair
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.findings import Finding, fail, warning

LEAST = 0.01
"""In modules. Tips and roots that differ by less are the same, rounded in two ways."""


def shortening_findings(pair: GearPair) -> Iterator[Finding]:
    """A whole depth counts from the tip, so with tips at full length the root stands higher too."""
    for own in (pair.gear, pair.mate):
        other, units = pair.other(own), own.units
        if own.shortened_by < LEAST * own.module:
            continue
        taken = (
            f"The {own.name}'s tips are shortened by {units.length(own.shortened_by)} to keep the clearance, to a "
            f"diameter of {units.length(2 * own.tip_radius)}."
        )
        way_out = f"Give the drawing's {own.name}.tip_diameter."
        is_in_doubt = _depth_is_in_doubt(own)
        depth = own.shortened_by + other.shortened_by * _depth_is_in_doubt(other) - pair.tip_clearance(own)
        cuts = f"At full length they cut {units.length(depth)} into the {other.name}'s root circle."
        if is_in_doubt:
            text = (
                f"{taken} {own.name}.whole_depth is counted from there, but may be that of full-length teeth. {way_out}"
            )
            yield warning("tips_in_doubt", own.name, text)
        if depth > 0 and is_in_doubt:
            yield fail(
                "tip_in_root",
                own.name,
                f"The {own.name}'s whole_depth may be of tips that are not shortened. {cuts} {way_out}",
            )
        elif depth > 0:
            yield warning("tips_shortened", own.name, f"{taken} {cuts} See that the drawing has that diameter.")


def _depth_is_in_doubt(teeth: Teeth) -> bool:
    """Nothing else locates the root, and from the shortened tip the depth reaches no usual one."""
    given = teeth.given
    if given is None or given.whole_depth is None or given.given(("dedendum", "root_diameter")):
        return False
    return abs(teeth.gear.dedendum - STANDARD_COEFFICIENTS["dedendum"][0] * teeth.scale) > LEAST
