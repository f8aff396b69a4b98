"""Limits, balls and budgets whose size betrays another unit, and with which a bad gear could pass."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.analysis.symmetry.readings import Measurements
from hbgear_cad.analysis.symmetry.results import ApexOffset
from hbgear_cad.analysis.symmetry.stated_sizes import LARGEST_BALL
from hbgear_cad.analysis.symmetry.uncertainty import Uncertainty
from hbgear_cad.checks.length_units import is_labelled
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.quantities import Printed
from hbgear_cad.model.table_source import line_list
from hbgear_cad.model.units import MM_PER_INCH, Units

WIDE = 0.25
"""Times the module: a limit is implausible from here on, but see WIDE_RANGE."""
WIDE_RANGE = (0.25, 1.0)
"""In mm. Any limit below the first is plausible, and none from the second on, which may be 1 µm or 0.001 in."""
LEAST_OFFSET = 1e-4
"""In mm."""
LEAST_COMPONENT_UM = 0.05
LEAST_BUDGET_UM = 0.1
"""No measuring machine is so good that all its sources of uncertainty are smaller."""


def check_sizes(teeth: Teeth, tolerance: float | None, probe_radius: float) -> None:
    """Offsets repeat at half an axial pitch, so no symmetry error can read more than that."""
    units, most = teeth.units, math.pi * teeth.module / (2 * math.sin(teeth.beta))
    if tolerance is not None and tolerance >= most / 2:
        raise InputError(
            "tolerance",
            f"is {units.stated(tolerance)}, which tests nothing: on these teeth no symmetry error can read over "
            f"{units.length(most)}, and the tolerance must be under half of that. {_other_unit(units, tolerance)}",
        )
    if probe_radius > LARGEST_BALL * teeth.module:
        raise InputError(
            "probe_radius",
            f"is {units.stated(probe_radius)}, and no such ball can touch these flanks. Give the radius, not the "
            "diameter, and check its unit.",
        )


def wide_limits(teeth: Teeth, **limits: float | None) -> Iterator[tuple[str, bool]]:
    """The words for each implausible limit, and whether it was typed with no unit."""
    wide = min(max(WIDE * teeth.module, WIDE_RANGE[0]), WIDE_RANGE[1])
    for name, value in limits.items():
        if value is not None and value >= wide:
            is_bare = isinstance(value, Printed) and not value.labelled
            text = (
                f"--{name.replace('_', '-')} is {teeth.units.stated(value)}, which is unusually wide for these teeth. "
                f"{_other_unit(teeth.units, value)}"
            )
            yield text + (f" If it is right, write {value:g}mm." if is_bare else ""), is_bare


def _other_unit(units: Units, value: float) -> str:
    if is_labelled(value):
        return "Check the number and its unit."
    if units is Units.INCH:
        return f"A bare number is in mm: for thousandths of an inch write {value / 1000:g}in, and for µm {value:g}um."
    return f"A bare number is in mm: for {value:g} µm, give {value / 1000:g}."


def too_small_rivals(measured: Measurements, offsets: Floats) -> list[Rival]:
    """Degrees under a heading of seconds give offsets that no machine resolves: in all rows, or in one side's."""
    flanks = [row.flank for row in measured.angle_differences]
    for side in dict.fromkeys(flanks):
        here = np.array([flank == side for flank in flanks])
        if 1e-9 < np.abs(offsets[here]).max() < LEAST_OFFSET and here.sum() > 1:
            text = (
                f"The angles in {line_list(measured.lines[here])} give offsets under {1000 * LEAST_OFFSET:g} µm, "
                "which no machine resolves, so they may be in another unit than stated. Correct the unit."
            )
            return [Rival(math.inf, text)]
    return []


def budget_rivals(teeth: Teeth, stated: Uncertainty, offsets: Sequence[ApexOffset]) -> list[Rival]:
    """The gear must also pass with values that are too small for µm taken as mm, or as the design's inches."""
    values = [each.value_um for each in stated.components]
    least = LEAST_BUDGET_UM if max(values, default=0) < LEAST_BUDGET_UM else LEAST_COMPONENT_UM
    small = [each for each in stated.components if 0 < each.value_um < least]
    if not small:
        return []
    in_inches = teeth.units is Units.INCH and max(each.value_um for each in small) < LEAST_BUDGET_UM / MM_PER_INCH
    factor = 1000 * (MM_PER_INCH if in_inches else 1)
    scaled = (replace(each, value_um=factor * each.value_um) if each in small else each for each in stated.components)
    larger = replace(stated, components=tuple(scaled))
    largest = max(abs(each.offset_mm) + larger.expanded(each) - stated.expanded(each) for each in offsets)
    text = (
        f'The budget gives only {small[0].value_um:g} µm for "{small[0].name}", and the gear would not pass if such '
        f"values are in {'inches' if in_inches else 'mm'}. Give value_um in µm, or 0 for a source that does not count."
    )
    return [Rival(largest, text)]
