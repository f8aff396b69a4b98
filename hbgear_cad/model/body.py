"""What a gear has besides teeth."""

from __future__ import annotations

from dataclasses import dataclass

from hbgear_cad.model.errors import InputError
from hbgear_cad.model.table import Table, key, length

MAX_SHAFT_STEPS = 50


@dataclass(frozen=True, kw_only=True)
class Keyway(Table):
    """A parallel keyway through the whole bore."""

    width: float = length("Width")
    depth: float = length("Depth beyond the bore's circle, on the keyway's centre line (t₂)")
    angle: float = key(float, "Direction, anticlockwise from +X", default=0.0, unit="degrees", low=-360, high=360)


@dataclass(frozen=True, kw_only=True)
class Hub(Table):
    """A boss on one or both end faces."""

    diameter: float = length("Outside diameter")
    upper_length: float = length("Length beyond the upper end face", default=0.0, low=0)
    lower_length: float = length("Length beyond the lower end face", default=0.0, low=0)

    def _check(self) -> None:
        for name in ("upper_length", "lower_length"):
            if 0 < getattr(self, name) < 0.01:
                raise InputError(name, "is too short to make. Give 0, or at least 0.01 mm.")
        if not self.upper_length and not self.lower_length:
            raise InputError("upper_length", "and lower_length are both 0. Give one, or leave the hub out.")


@dataclass(frozen=True, kw_only=True)
class ShaftStep(Table):
    """One cylinder of a shaft end."""

    diameter: float = length("Diameter")
    length: float = length("Length")


@dataclass(frozen=True, kw_only=True)
class Shaft(Table):
    """Stepped shaft ends. Each list runs outward from the end face, or from the hub."""

    upper: tuple[ShaftStep, ...] = key(ShaftStep, "Steps toward +Z", default=(), many=True)
    lower: tuple[ShaftStep, ...] = key(ShaftStep, "Steps toward −Z", default=(), many=True)

    def _check(self) -> None:
        for name in ("upper", "lower"):
            if len(getattr(self, name)) > MAX_SHAFT_STEPS:
                raise InputError(name, f"has too many steps. Give at most {MAX_SHAFT_STEPS}.")
