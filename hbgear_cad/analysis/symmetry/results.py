"""What comes out of an evaluation of symmetry."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import StrEnum

from hbgear_cad.geometry.numerics import Ints
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.findings import Checked
from hbgear_cad.model.table_source import TableSource
from hbgear_cad.model.units import Units


class SymmetryVerdict(StrEnum):
    """UNDECIDED lies within the uncertainty of the limit. WITHHELD means that the readings cannot be trusted."""

    PASS = "pass"
    FAIL = "fail"
    UNDECIDED = "undecided"
    WITHHELD = "withheld"


@dataclass(frozen=True)
class ApexOffset:
    """How far one flank's apex lies above z = 0. `radius_mm` and `height_mm` are the mean place of its points.

    A table of angle differences gives one for each row, with None for what the row leaves out.
    """

    tooth: int | None
    flank: str | None
    offset_mm: float
    expanded_uncertainty_mm: float | None = None
    upper_points: int = 1
    lower_points: int = 1
    radius_mm: float | None = None
    height_mm: float | None = None


@dataclass(frozen=True, eq=False)
class UnusedPoints:
    """The points that were left out for one reason: their lines in the file, or an array's rows from 1."""

    reason: str
    lines: Ints


@dataclass(frozen=True)
class BudgetLine:
    """One source's share in the uncertainty of the symmetry error, at the worst place."""

    name: str
    standard_uncertainty_um: float
    sensitivity: float
    contribution_um: float


@dataclass(frozen=True)
class MeasuredTeeth:
    """Which gear a result is of. `hand` is the upper helix's."""

    count: int
    normal_module_mm: float
    helix_angle_deg: float
    hand: str


def measured_teeth(teeth: Teeth) -> MeasuredTeeth:
    hand = "right" if teeth.hand > 0 else "left"
    return MeasuredTeeth(teeth.count, float(teeth.module), round(math.degrees(teeth.beta), 9), hand)


@dataclass(frozen=True)
class Symmetry(Checked):
    """The symmetry of two helices about z = 0. A figure that the measurements cannot give is None.

    The symmetry error is twice the `worst` offset, and the uncertainties are its own. `apex_offset_mm` is the
    mean offset, positive toward +Z. `helix_angle_difference_deg` is the upper helix's error less the lower's.
    `scatter_mm` is the points' standard deviation about their flank, and `rotation_deg` the gear's turn.
    Any verdict but a pass is also a failure among the `findings`. `source` says what was taken from the file.
    """

    symmetry_error_mm: float
    apex_offset_mm: float
    apex_runout_mm: float | None
    expanded_uncertainty_mm: float | None
    verdict: SymmetryVerdict | None
    tolerance_mm: float | None
    worst: ApexOffset
    left_offset_mm: float | None
    right_offset_mm: float | None
    helix_angle_difference_deg: float | None
    cosine_error_mm: float | None
    scatter_mm: float | None
    rotation_deg: float | None
    combined_uncertainty_mm: float | None
    coverage_factor: float | None
    budget: tuple[BudgetLine, ...]
    offsets: tuple[ApexOffset, ...]
    part: str
    points_file: str | None
    probe_radius_mm: float
    points_used: int
    unused: tuple[UnusedPoints, ...]
    source: TableSource | None = None
    display_units: Units = Units.MM
    teeth: MeasuredTeeth | None = None
    part_label: str | None = None
