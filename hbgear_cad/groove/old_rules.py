"""The shop rule and the handbook table. They are shown for comparison, and never shape the solid."""

from __future__ import annotations

import bisect
import math

from hbgear_cad.geometry.teeth import Teeth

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
