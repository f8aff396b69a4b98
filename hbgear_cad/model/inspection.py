"""What an inspector states: differences in polar angle, and the uncertainty of the measurement."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import StrEnum

from hbgear_cad.model.errors import InputError
from hbgear_cad.model.table import Table, key

MAX_COMPONENTS = 100


class Flank(StrEnum):
    """Seen from +Z, with the tooth's tip pointing up."""

    LEFT = "left"
    RIGHT = "right"


class Distribution(StrEnum):
    NORMAL = "normal"
    UNIFORM = "uniform"
    RECTANGULAR = "rectangular"
    TRIANGULAR = "triangular"
    U_SHAPED = "u_shaped"


class AppliesTo(StrEnum):
    RESULT = "result"
    POINT = "point"


_VARIANCE_DIVISORS = {"uniform": 3, "rectangular": 3, "triangular": 6, "u_shaped": 2}


@dataclass(frozen=True, kw_only=True)
class AngleDifference(Table):
    """Two corresponding points, at one radius and at heights +Z and −Z."""

    angle_difference: float = key(
        float, "The upper point's polar angle less the lower one's", unit="degrees", low=-360, high=360
    )
    tooth: int | None = key(int, "The tooth's number", default=None, low=0, high=2000)
    flank: Flank | str | None = key(Flank, "The flank", default=None)
    radius: float | None = key(float, "The radius of both points", default=None, unit="mm", low=0, high=100_000)
    height: float | None = key(float, "Z of either point", default=None, unit="mm", low=-100_000, high=100_000)


@dataclass(frozen=True, kw_only=True)
class UncertaintyComponent(Table):
    """One source of uncertainty."""

    name: str = key(str, "The source's name")
    value_um: float = key(
        float, "The standard deviation; for a bounded distribution, the half-width", unit="µm", low=0, high=10_000
    )
    distribution: Distribution | str = key(Distribution, "The distribution", default=Distribution.NORMAL)
    coverage_factor: float = key(float, "The k of a certificate's normal value", default=1.0, low=1, high=6)
    applies_to: AppliesTo | str = key(
        AppliesTo, "The symmetry error, or each point, normal to the flank", default=AppliesTo.RESULT
    )
    averages: bool = key(bool, "Whether a point's error is independent of its neighbours'", default=True)

    def _check(self) -> None:
        if len(self.name) > 200:
            raise InputError("name", "is too long. Give at most 200 characters.")
        if self.coverage_factor != 1 and self.distribution != Distribution.NORMAL:
            raise InputError("coverage_factor", "is for a normal distribution. Leave it out, and give the half-width.")

    @property
    def standard_uncertainty_um(self) -> float:
        return self.value_um / self.coverage_factor / math.sqrt(_VARIANCE_DIVISORS.get(self.distribution, 1))


@dataclass(frozen=True, kw_only=True)
class UncertaintyBudget(Table):
    """Independent sources of uncertainty, which combine as the GUM prescribes."""

    components: tuple[UncertaintyComponent, ...] = key(
        UncertaintyComponent, "One [[components]] table for each source", many=True
    )
    coverage_factor: float = key(float, "The k of the expanded uncertainty", default=2.0, low=1, high=6)

    def _check(self) -> None:
        if not 0 < len(self.components) <= MAX_COMPONENTS:
            raise InputError("components", f"has {len(self.components)} entries. Give 1 to {MAX_COMPONENTS}.")
