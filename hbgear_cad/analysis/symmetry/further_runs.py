"""Columns and sheets that were not chosen, and yet read as measurements of this gear. Each must pass too."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hbgear_cad.analysis.symmetry.from_angles import from_angles
from hbgear_cad.analysis.symmetry.from_points import settle
from hbgear_cad.analysis.symmetry.given import as_measurements
from hbgear_cad.analysis.symmetry.left_out import near_the_teeth
from hbgear_cad.analysis.symmetry.nominal import Nominal
from hbgear_cad.analysis.symmetry.results import Measurements, Rival, context_of
from hbgear_cad.analysis.symmetry.stated_sizes import contradictions, misnamed_rivals
from hbgear_cad.geometry.part import Part
from hbgear_cad.model.errors import InputError


def rivals_in_the_file(
    nominal: Nominal, parts: Sequence[Part], measured: Measurements, max_deviation: float
) -> Iterator[Rival]:
    """Those of its name for the gear, and of its further runs. `parts` are all the design's."""
    yield from misnamed_rivals(nominal.part, parts, measured)
    for run in context_of(measured).further_runs:
        if not (contradictions(nominal, run.measured) or misnamed_rivals(nominal.part, parts, run.measured)):
            largest, is_understood = _largest_offset(nominal, parts, run.measured, max_deviation)
            unknown = f"Numbers on {run.place} are not understood, or lie on no gear of the design. {run.way_out}"
            is_in_doubt = run.must_be_understood and not is_understood
            yield Rival(largest, f"The gear would not pass with {run.place}. {run.way_out}", unknown * is_in_doubt)


def _largest_offset(
    nominal: Nominal, parts: Sequence[Part], run: Measurements, max_deviation: float
) -> tuple[float, bool]:
    """With whether all of the run is understood. It is 0 off the teeth, and infinite if the run gives no result."""
    try:
        if run.points is None:
            apexes = from_angles(nominal, as_measurements(run))
        else:
            run, apexes = settle(nominal, as_measurements(run), max_deviation)
    except InputError:
        if run.points is None or near_the_teeth(nominal, run.points).mean() > 0.5:
            return math.inf, True
        return 0.0, any(near_the_teeth(replace(nominal, part=part), run.points).mean() > 0.5 for part in parts)
    if apexes.incomplete or apexes.doubts:
        return math.inf, True
    rivals = (*apexes.rivals, *rivals_in_the_file(nominal, parts, run, max_deviation))
    largest = max([abs(each.offset_mm) for each in apexes.offsets] + [each.offset_mm for each in rivals])
    return largest, not any(each.otherwise for each in rivals)
