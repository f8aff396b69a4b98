"""B-spline curves fitted to a stated error."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from hbgear_cad.geometry.numerics import Floats, subdivided
from hbgear_cad.model.errors import HbgearError

DEGREE = 5
_MAX_SPANS = 2000
_PROBES = (np.arange(12) + 0.5) / 12


@dataclass(frozen=True)
class Spline:
    """A clamped B-spline. `poles` has one row a pole, real or complex, of any shape."""

    knots: Floats
    poles: Any

    @classmethod
    def bezier(cls, poles: Any) -> Spline:
        return cls(np.repeat([0.0, 1.0], len(poles)), np.asarray(poles))

    @property
    def degree(self) -> int:
        return len(self.knots) - len(self.poles) - 1

    @cached_property
    def identity(self) -> Floats:
        """The poles that make the spline equal to its own parameter: the Greville abscissae."""
        return _greville(self.knots, self.degree)

    def __call__(self, at: Any) -> Any:
        return BSpline.construct_fast(self.knots, np.ascontiguousarray(self.poles), self.degree)(at)

    def with_poles(self, poles: Any) -> Spline:
        return replace(self, poles=poles)

    def reversed(self) -> Spline:
        return Spline(self.knots[0] + self.knots[-1] - self.knots[::-1], self.poles[::-1])


def fit(function: Callable[[Floats], Any], tolerance: float, start: float = 0.0, end: float = 1.0) -> Spline:
    """Interpolates a function of shape (n, columns), with knots only where the error asks for them.

    Every column is within `tolerance` at equal parameter, which bounds the distance between the curves.
    """
    breaks = np.array([start, end])
    while len(breaks) < _MAX_SPANS:
        knots = np.concatenate([[start] * DEGREE, breaks, [end] * DEGREE])
        sites, widths = _greville(knots, DEGREE), np.diff(breaks)
        probes = (breaks[:-1, None] + widths[:, None] * _PROBES).ravel()
        values = function(np.concatenate([sites, probes]))
        spline = make_interp_spline(sites, values[: len(sites)], DEGREE, knots, check_finite=False)
        error = np.abs(spline(probes) - values[len(sites) :]).reshape(len(widths), -1).max(axis=1)
        if error.max() <= tolerance:
            return Spline(knots, spline.c)
        if not np.isfinite(error).all():
            break
        breaks = subdivided(breaks, np.ceil((error / tolerance) ** (1 / (DEGREE + 1))).clip(1, 8))
        if np.diff(breaks).min() < 1e-9:
            break
    raise HbgearError(f"A curve of the tooth cannot be fitted within {tolerance:g} mm. Change the design slightly.")


def _greville(knots: Floats, degree: int) -> Floats:
    sites = np.convolve(knots[1:-1], np.full(degree, 1 / degree), mode="valid")
    sites[0], sites[-1] = knots[0], knots[-1]
    return sites
