"""An offset holds where it was probed. Continued at their own unequal angles, the helices meet elsewhere."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hbgear_cad.analysis.symmetry.flanks import group_means
from hbgear_cad.analysis.symmetry.results import ApexOffset
from hbgear_cad.analysis.symmetry.slopes import LEAST_SPREAD
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.geometry.part import Part
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.findings import Finding, warning

BEYOND_CHANCE = 3
"""Standard errors. One of many flanks would stand out by two."""


class FlankSlopes(NamedTuple):
    """Slopes of turn over height, for each flank [tooth, side], or NaN where the heights do not show one.

    `of_side` is what all teeth share on that side. `own` is the flank's alone, with its standard `error`.
    """

    of_side: Floats
    own: Floats
    error: Floats

    def less(self, other: FlankSlopes) -> FlankSlopes:
        return FlankSlopes(self.of_side - other.of_side, self.own - other.own, np.hypot(self.error, other.error))


def pooled_slope(groups: Ints, height: Floats, turn: Floats, helix_width: float) -> float | None:
    """The slope of turn over height that all groups share, or None if they span too little of the helix."""
    rise = height - group_means(groups, height)[groups]
    if not rise.size or np.sqrt(np.mean(rise**2)) < LEAST_SPREAD * helix_width:
        return None
    return float(rise @ (turn - group_means(groups, turn)[groups]) / (rise @ rise))


def flank_slopes(part: Part, flanks: Ints, height: Floats, turn: Floats) -> FlankSlopes:
    """`flanks` gives each reading's flat index into [tooth, side]."""
    size, sides = 2 * part.teeth.count, (flanks % 2 == 0, flanks % 2 == 1)
    of_side = [pooled_slope(flanks[here], height[here], turn[here], part.helix_width) for here in sides]
    rise, turn = (each - group_means(flanks, each)[flanks] for each in (height, turn))
    counts, squares = np.bincount(flanks, minlength=size), np.bincount(flanks, rise**2, size)
    is_shown = squares > counts * (LEAST_SPREAD * part.helix_width) ** 2
    squares = np.where(is_shown, squares, np.nan)
    own = np.bincount(flanks, rise * turn, size) / squares
    rest = (turn - own[flanks] * rise)[is_shown[flanks]]
    variance = rest @ rest / max(len(rest) - 2 * int(is_shown.sum()), 1)
    return FlankSlopes(np.tile(np.array(of_side, float), part.teeth.count), own, np.sqrt(variance / squares))


def continued_offset(teeth: Teeth, offsets: Sequence[ApexOffset], flanks: Ints, apart: FlankSlopes) -> float:
    """The largest offset at the middle plane. `apart` is the upper helix's slope less the lower one's.

    Each side has its own, since a taper turns the two opposite ways. So has a flank, as far as it is beyond chance.
    """
    probed, heights = np.array([(each.offset_mm, each.height_mm) for each in offsets]).T
    lever = teeth.hand * heights / (2 * abs(teeth.twist_rate))
    by_side = np.abs(probed + lever * apart.of_side[flanks])
    alone = np.abs(probed + lever * apart.own[flanks]) - BEYOND_CHANCE * np.abs(lever) * apart.error[flanks]
    return float(np.nan_to_num([by_side, alone]).max())


def continued_helices(
    teeth: Teeth, offsets: Sequence[ApexOffset], continued: float, tolerance: float | None
) -> list[Finding]:
    """A warning if the `continued` offset is outside the zone, and the reported ones are inside."""
    if tolerance is None or not max(abs(each.offset_mm) for each in offsets) <= tolerance / 2 < continued:
        return []
    text = (
        "The helix angles differ. The offsets hold at the heights that were probed; continued to the middle at their "
        f"measured angles, the helices would give a symmetry error of {teeth.units.length(2 * continued, 4)}, beyond "
        "the tolerance. Check which of the two the drawing means."
    )
    return [warning("helix_angles_differ", teeth.name, text)]
