"""The terms of the potential-energy method: a tooth as a tapered cantilever on an elastic body.

Each is twice the strain energy under a unit force, which is that force's compliance. Transverse terms
are for a slice 1 mm wide, in mm²/N; axial terms are for a whole helix, in mm/N of axial force.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial.legendre import leggauss

from hbgear_cad.analysis.stiffness.energy import shear_modulus
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.model.design import Material

SHEAR_FACTOR = 1.2
FITTED_RADIUS_RATIOS = (1.4, 7.0)
FITTED_HALF_ANGLES = (0.03, 0.12)
_SAINSOT = np.array(  # L, M, P and Q of Sainsot, Velex and Duverger (2004).
    [
        [-5.574e-5, -1.9986e-3, -2.3015e-4, 4.7702e-3, 0.0271, 6.8045],
        [60.111e-5, 28.100e-3, -83.431e-4, -9.9256e-3, 0.1624, 0.9086],
        [-50.952e-5, 185.50e-3, 0.0538e-4, 53.300e-3, 0.2895, 0.9236],
        [-6.2042e-5, 9.0889e-3, -4.0964e-4, 7.8297e-3, -0.1472, 0.6904],
    ]
)
_NODES, _WEIGHTS = leggauss(40)


@dataclass(frozen=True)
class Cantilever:
    """A tooth along x, with half-thickness y, built in at x[0].

    A force acts at (`at_x`, `at_y`), tilted by `angle` from the y direction toward the root.
    """

    x: Floats
    y: Floats
    material: Material

    def _stations(self, at_x: Any) -> tuple[Floats, Floats, Floats]:
        """Lever, half-thickness and quadrature weight at sections between the root and the force."""
        half = (np.asarray(at_x)[..., None] - self.x[0]) / 2
        x = self.x[0] + half * (1 + _NODES)
        return half * (1 - _NODES), np.interp(x, self.x, self.y), half * _WEIGHTS

    def bending(self, at_x: Any, at_y: Any, angle: Any) -> Any:
        lever, y, dx = self._stations(at_x)
        moment = np.cos(angle)[..., None] * lever - (np.sin(angle) * at_y)[..., None]
        return (moment**2 * 1.5 / y**3 * dx).sum(-1) / self.material.youngs_modulus

    def shear(self, at_x: Any, angle: Any) -> Any:
        _, y, dx = self._stations(at_x)
        return SHEAR_FACTOR * np.cos(angle) ** 2 * (dx / (2 * y)).sum(-1) / shear_modulus(self.material)

    def compression(self, at_x: Any, angle: Any) -> Any:
        _, y, dx = self._stations(at_x)
        return np.sin(angle) ** 2 * (dx / (2 * y)).sum(-1) / self.material.youngs_modulus

    def axial_bending(self, at_x: Any, width: float) -> Any:
        lever, y, dx = self._stations(at_x)
        return (lever**2 * 6 / (y * width**3) * dx).sum(-1) / self.material.youngs_modulus

    def torsion(self, at_x: Any, at_y: Any, width: float, helix_angle: float) -> Any:
        """Twist about the tooth's centre line, resisted by the section's polar moment."""
        _, y, dx = self._stations(at_x)
        polar = (4 * width * y**3 + width**3 * y / math.cos(helix_angle) ** 2) / 6
        return at_y**2 * (dx / polar).sum(-1) / shear_modulus(self.material)


def body(lever: Any, angle: Any, half_angle: float, radius_ratio: float, material: Material) -> Any:
    """Sainsot's fit for a ring held at its bore.

    `lever` is the height at which the force crosses the centre line, over the tooth's thickness at the root.
    """
    h, t = radius_ratio, half_angle
    tilt, mixed, shift, radial = _SAINSOT @ [1 / t**2, h**2, h / t, 1 / t, h, 1]
    shape = tilt * lever**2 + mixed * lever + shift * (1 + radial * np.tan(angle) ** 2)
    return np.cos(angle) ** 2 * shape / material.youngs_modulus


def contact(material: Material) -> float:
    """Hertz's contact as a linear spring, for 1 mm of contact line."""
    return 4 * (1 - material.poisson_ratio**2) / (math.pi * material.youngs_modulus)


def axial_body(
    at_x: Any, radii: tuple[float, float, float], width: float, groove_width: float, material: Material
) -> Any:
    """The body as a beam from the axis to the root circle, bent by an axial force at `at_x`.

    `radii` are the bore's, the groove's and the root's. Under the groove's floor a helix has half the groove too.
    """
    stops = np.array([0.0, *radii])
    turn = math.pi / 4 * (1 + _NODES)  # A sine crowds the stations where a chord shrinks to nothing.
    x = (stops[:-1, None] + np.diff(stops)[:, None] * np.sin(turn)).ravel()
    dx = (np.diff(stops)[:, None] * np.cos(turn) * _WEIGHTS * math.pi / 4).ravel()
    bore, floor, root = 2 * np.sqrt(np.maximum(stops[1:, None] ** 2 - x**2, 0))
    inertia = ((root - floor) * width**3 + (floor - bore) * (width + groove_width / 2) ** 3) / 12
    used = dx > 0
    return np.subtract.outer(at_x, x[used]) ** 2 @ (dx[used] / inertia[used]) / material.youngs_modulus
