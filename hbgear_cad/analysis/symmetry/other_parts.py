"""The other gears of a design, of which the readings could be as well."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.analysis.symmetry.from_angles import from_angles, row_status
from hbgear_cad.analysis.symmetry.misfit import sample_of, share_used
from hbgear_cad.analysis.symmetry.naming import part_choices, part_label
from hbgear_cad.analysis.symmetry.nominal import Nominal
from hbgear_cad.analysis.symmetry.readings import MOST_LEFT_OUT, GearName, Measurements, Size, context_of
from hbgear_cad.analysis.symmetry.sorting import PointStatus
from hbgear_cad.analysis.symmetry.stated_sizes import contradictions
from hbgear_cad.layout import Layout
from hbgear_cad.model.errors import InputError

_TELLING = (Size.TEETH, Size.TEETH_OR_PROBED, Size.TEETH_OR_HEIGHT, Size.TOOTH, Size.RADIUS, Size.DIAMETER)
"""The sizes by which a file can rule a gear out."""


def other_part_rivals(nominal: Nominal, layout: Layout, measured: Measurements, *, is_named: bool) -> Iterator[Rival]:
    """One for each other part that the file does not rule out.

    If the user has named the part, that leaves only a larger one, which a title such as "Part: Gear" may mean.
    """
    own, count = nominal.part.teeth.name, nominal.part.teeth.count
    titled = next((place for name, place in context_of(measured).gear_names if name == GearName.GEAR), None)
    if contradictions(nominal, measured):  # That is the plainer reason.
        return
    for part in layout.parts:
        other, name = replace(nominal, part=part), part.teeth.name
        if is_named and not (titled and part.teeth.count > count and part.teeth.outward > 0):
            continue
        if name == own or _is_ruled_out(other, nominal, measured):
            continue
        try:
            apexes = from_angles(other, measured)
            sizes = [abs(each.offset_mm) for each in apexes.offsets] + [each.offset_mm for each in apexes.rivals]
            largest = max(filter(math.isfinite, sizes))
        except InputError:  # Its modifications need places that the table lacks.
            largest = math.inf
        text = (
            f"The angles do not show which gear they are of, and the {part_label(layout, part)} would not pass with "
            f"them. Say which was measured, with {part_choices(layout)}."
        )
        if is_named:
            text = (
                f"{titled} names {GearName.GEAR.value}, and the {part_label(layout, part)} would not pass. Give --part "
                f'{name} or, if the smaller was measured, say so in the file, as in "Teeth: {count}".'
            )
        yield Rival(largest, text)


def better_suited(nominal: Nominal, layout: Layout, measured: Measurements, max_deviation: float) -> str | None:
    """Advice for readings that miss the chosen gear, and suit another of the design."""
    others = [part for part in layout.parts if part is not nominal.part]
    if not others or _suits(nominal, measured, max_deviation):
        return None
    suited = [part for part in others if _suits(replace(nominal, part=part), measured, max_deviation)]
    if not suited:
        return None
    return (
        f"The readings do not suit the {part_label(layout, nominal.part)}, but they would with "
        f"{' or '.join(f'--part {part_label(layout, part)}' for part in suited)}."
    )


def _suits(nominal: Nominal, measured: Measurements, max_deviation: float) -> bool:
    if measured.points is not None:
        points = sample_of(measured.points)
        return bool(len(points)) and share_used(nominal, points, max_deviation) >= 1 - MOST_LEFT_OUT
    rows = measured.angle_differences
    if contradictions(nominal, measured) or any((row.tooth or 0) > nominal.part.teeth.count for row in rows):
        return False
    return bool(np.mean(row_status(nominal, rows) == PointStatus.USED) >= 1 - MOST_LEFT_OUT)


def _is_ruled_out(other: Nominal, own: Nominal, measured: Measurements) -> bool:
    rows = measured.angle_differences
    on_other, on_own = (np.count_nonzero(row_status(each, rows) == PointStatus.USED) for each in (other, own))
    if 2 * on_other < on_own or any((row.tooth or 0) > other.part.teeth.count for row in rows):
        return True
    return any(each.size in _TELLING for each in contradictions(other, measured))
