"""Errors of the set-up that each leave a pass may spoil it together, or with another reading of the same file."""

from __future__ import annotations

import math

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.model.units import Units


def with_summed_errors(units: Units, *rivals: Rival) -> tuple[Rival, ...]:
    """Adds one with the largest error of each source, on top of the largest offset of any reading."""
    sources = dict.fromkeys(each.source for each in rivals if each.source and each.error)
    total = sum(max(each.error for each in rivals if each.source == source) for source in sources)
    largest = max((each.offset_mm - each.error for each in rivals if math.isfinite(each.offset_mm)), default=0.0)
    if not sources or largest + total <= max(each.offset_mm for each in rivals) + 1e-12:
        return rivals
    text = (
        f"The errors that the file shows in {' and '.join(source.value for source in sources)} come to "
        f"{units.length(total, 4)}. With those added to the largest offset that it could hold, "
        f"{units.length(largest, 4)}, the gear would not pass. Correct the set-up, and keep one run."
    )
    return (*rivals, Rival(largest + total, text))
