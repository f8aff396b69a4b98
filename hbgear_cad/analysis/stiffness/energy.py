"""Strain energy of a twisted prism, which is what a helical tooth and the body under it both are.

Coordinates are r, z and θ′ = θ − twist · z. A displacement is a sum of products of a function on
the transverse section and a spline along z, so the stiffness matrix is four Kronecker products.
It is kept as bands, shaped (spline, unknown, REACH, unknown): each spline's block with itself and
with those after it. A spline's unknowns are ordered by component (r, θ, z), then section function.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.interpolate import BSpline
from scipy.linalg import get_lapack_funcs

from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.model.design import Material

REACH = 4
"""A cubic spline overlaps itself and the next three."""


class Splines:
    """The B-splines on rising breakpoints. Only the first is nonzero at the start, and only the last at the end."""

    def __init__(self, breaks: Floats, degree: int = 3) -> None:
        self.count = len(breaks) - 1 + degree
        self.at = BSpline(np.pad(breaks, degree, mode="edge"), np.eye(self.count), degree)
        nodes, weights = leggauss(degree + 1)
        half = np.diff(breaks)[:, None] / 2
        self.points = (breaks[:-1, None] + half * (1 + nodes)).ravel()
        self.weights = (half * weights).ravel()


@dataclass(frozen=True)
class SectionFunctions:
    """Functions on a transverse section, and their slopes, as (quadrature points, functions) arrays."""

    radius: Floats
    area: Floats
    value: Any
    by_radius: Any
    by_angle: Any

    def after(self, count: int) -> SectionFunctions:
        """All but the first `count` functions."""
        kept = (each[:, count:] for each in (self.value, self.by_radius, self.by_angle))
        return SectionFunctions(self.radius, self.area, *kept)


def shear_modulus(material: Material) -> float:
    return material.youngs_modulus / (2 * (1 + material.poisson_ratio))


def prism_stiffness(section: SectionFunctions, along: Splines, twist: float, material: Material) -> Any:
    """The stiffness bands of three-dimensional linear elasticity. `twist` is in radians per mm."""
    radius = section.radius[:, None]
    value, by_r, by_angle = section.value, section.by_radius, section.by_angle
    zero, over_r, round_r, by_z = 0 * by_angle, value / radius, by_angle / radius, -twist * by_angle
    # Rows: ε_r, ε_θ, ε_z, γ_rθ, γ_rz, γ_θz. The first goes with a spline, the second with its slope.
    strains = (
        [
            [by_r, zero, zero],
            [over_r, round_r, zero],
            [zero, zero, by_z],
            [round_r, by_r - over_r, zero],
            [by_z, zero, by_r],
            [zero, by_z, round_r],
        ],
        [[zero] * 3, [zero] * 3, [zero, zero, value], [zero] * 3, [value, zero, zero], [zero, value, zero]],
    )
    shear, nu = shear_modulus(material), material.poisson_ratio
    hooke = shear * np.diag([2.0, 2, 2, 1, 1, 1])
    hooke[:3, :3] += 2 * shear * nu / (1 - 2 * nu)
    root = np.linalg.cholesky(hooke).T
    size = 3 * value.shape[1]
    both = np.stack([np.block([row]) for part in strains for row in part]).reshape(2, 6, -1, size)
    both = (root @ (both * np.sqrt(section.area)[:, None]).reshape(2, 6, -1)).reshape(2, -1, size)
    shapes = [along.at(along.points, order) for order in (0, 1)]
    pairs = [(a, b) for a in (0, 1) for b in (0, 1)]
    over_section = np.array([both[a].conj().T @ both[b] for a, b in pairs])
    over_length = np.array([shapes[a].T * along.weights @ shapes[b] for a, b in pairs])

    factors = np.zeros((along.count, REACH, len(pairs)))
    for step in range(min(REACH, along.count)):
        factors[: along.count - step, step] = over_length.diagonal(step, 1, 2).T
    return factors[:, None] @ over_section.transpose(1, 0, 2)


def held_still(bands: Any, free: Any) -> Any:
    """The bands with every (spline, unknown) that is not free cut loose, as a unit spring."""
    if free.all():
        return bands
    later = np.stack([np.roll(free, -step, axis=0) for step in range(REACH)], axis=1)
    bands = bands * (free[:, :, None, None] & later[:, None])
    spline, unknown = np.nonzero(~free)
    bands[spline, unknown, 0, unknown] = 1
    return bands


def flexibility(bands: Any, loads: Any) -> Any:
    """loadsᴴ · stiffness⁻¹ · loads: the work that each load does through each other's displacements.

    `loads` is (spline, unknown, load). This is Cholesky's elimination, one spline at a time, and it
    overwrites the bands. Loads cost nothing before the first spline that they act on.
    """
    count, size = bands.shape[:2]
    loads = loads.astype(bands.dtype)
    work = np.zeros((loads.shape[-1],) * 2, dtype=bands.dtype)
    begun = np.maximum.accumulate((loads.any(axis=1) * np.arange(1, len(work) + 1)).max(axis=1))
    invert = get_lapack_funcs("trtri", dtype=bands.dtype)
    for spline, used in enumerate(begun):
        inverse, _ = invert(np.linalg.cholesky(bands[spline, :, 0]), lower=True)
        ahead = inverse @ bands[spline, :, 1:].reshape(size, -1)
        pushed = inverse @ loads[spline, :, :used]
        work[:used, :used] += pushed.conj().T @ pushed
        for step in range(1, min(REACH, count - spline)):
            rest = ahead[:, (step - 1) * size :]
            link = rest[:, :size].conj().T
            bands[spline + step, :, : REACH - step] -= (link @ rest).reshape(size, -1, size)
            loads[spline + step, :, :used] -= link @ pushed
    return work


def unfolded(bands: Floats, rows: Any, columns: Any) -> Floats:
    """The full real matrix between some of each spline's unknowns, (spline, row, spline, column)."""
    count = len(bands)
    upper, lower = bands[:, rows][..., columns], bands[:, columns][..., rows]
    matrix = np.zeros((count, upper.shape[1], count, upper.shape[3]))
    for step in range(min(REACH, count)):
        first = np.arange(count - step)
        matrix[first + step, :, first] = lower[first, :, step].transpose(0, 2, 1)
        matrix[first, :, first + step] = upper[first, :, step]
    return matrix


def free_at_middle(splines: int, parity: int) -> Any:
    """Which (spline, component) can move if the first spline stands on the gear's middle plane.

    `parity` is +1 for a load that is its own mirror image in that plane, and −1 for one that changes sign.
    """
    free = np.ones((splines, 3), dtype=bool)
    free[0] = (parity > 0, parity > 0, parity < 0)
    return free
