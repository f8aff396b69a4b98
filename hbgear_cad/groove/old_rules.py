"""The shop rule and the handbook table. They are shown for comparison, and never shape the solid."""

from __future__ import annotations

import bisect
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.hob import Hob
from hbgear_cad.tools.hob_life import lives
from hbgear_cad.tools.hob_setting import set_hob

_TABLE_ANGLES = (0, 15, 20, 25, 30, 35)
_TABLE_LEAST_MODULE = 2
_TABLE = {  # By the largest module of each row.
    3: (10, 12, 14, 16, 18, 21),
    4: (12, 14, 16, 18, 20, 24),
    5: (14, 16, 18, 20, 22, 26),
    6: (16, 18, 20, 22, 24, 28),
    8: (18, 20, 22, 24, 26, 31),
    10: (20, 22, 24, 26, 28, 34),
}


@dataclass(frozen=True, kw_only=True)
class ShopChecks:
    """The lengths that go with the shop rule, for the new hob on the helix that swivels it most.

    The working length is enough if the approach is under half of it. That half is the hob's overhang, or
    5π modules if its ends are not given. Straight teeth have no overtravel figure.
    """

    approach_mm: float
    overtravel_mm: float | None
    half_working_length_mm: float
    working_length_assumed: bool
    working_length_enough: bool


def shop_checks(teeth: Teeth, hob: Hob) -> ShopChecks:
    """The approach √(r_g² − (r_g − h)² cos²λ), the overtravel π m / tan β and the working-length check."""
    swivel = max(abs(life.new.swivel) for life in lives(teeth, hob))
    radius = hob.diameter / 2
    approach = math.sqrt(radius**2 - ((radius - teeth.depth) * math.cos(swivel)) ** 2)
    assumed = math.isinf(hob.ends[0])
    half = 5 * math.pi * teeth.module if assumed else hob.ends[0]
    return ShopChecks(
        approach_mm=approach,
        overtravel_mm=math.pi * teeth.module / math.tan(teeth.beta) if teeth.beta > 1e-9 else None,
        half_working_length_mm=half,
        working_length_assumed=assumed,
        working_length_enough=approach < half,
    )


def wanting_length(teeth: Teeth, hob: Hob) -> float | None:
    """The length for the rule's approach at one end and the path of contact at the other, if the hob is shorter."""
    if not hob.length:
        return None
    contact = max(each.least_overhang for each in set_hob(teeth, hob, "hob"))
    if hob.length >= hob.diameter / 2 + contact:  # No approach exceeds the radius.
        return None
    wanted = shop_checks(teeth, hob).approach_mm + contact
    return wanted if hob.length < wanted else None


def short_hob_findings(members: Sequence[Teeth], hob: Hob) -> Iterator[Finding]:
    for teeth in members:
        if wanted := wanting_length(teeth, hob):
            yield warning(
                "hob_short",
                teeth.name,
                f"The hob for the {teeth.name} is {teeth.units.brief(hob.length or 0)} long, and the shop rule asks "
                f"for {teeth.units.at_least(wanted)}, so the teeth at its end may have to do the roughing.",
            )


def shop_rule(teeth: Teeth, hob_diameter: float) -> float:
    """√(r_g² − (r_g − h)²) + K·m in mm. It ignores the gear's radius, and can be too narrow."""
    angle = teeth.gear.helix_angle
    modules = 3 if angle <= 15 else 4 if angle <= 25 else 5
    return math.sqrt(teeth.depth * (hob_diameter - teeth.depth)) + modules * teeth.module


def handbook_width(teeth: Teeth) -> float | None:
    """The table's width in mm, from the next row and column up; None for a module off the table."""
    if not _TABLE_LEAST_MODULE <= teeth.module <= max(_TABLE):
        return None
    row = next(widths for module, widths in _TABLE.items() if teeth.module <= module)
    return float(row[min(bisect.bisect_left(_TABLE_ANGLES, teeth.gear.helix_angle), len(row) - 1)])
