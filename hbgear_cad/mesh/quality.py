"""The shape and volume of 8-node and 20-node hexahedra."""

from __future__ import annotations

from itertools import product

import numpy as np

from hbgear_cad.geometry.numerics import Floats, Ints

_SQUARE = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
_MID_SIDES = [(0, -1), (1, 0), (0, 1), (-1, 0)]
NATURAL = np.array(
    [(*place, level) for places in (_SQUARE, _MID_SIDES) for level in (-1, 1) for place in places]
    + [(*place, 0) for place in _SQUARE],
    dtype=float,
)
"""The natural coordinates of the nodes, in the order that SOLID186, C3D20 and VTK share."""
FACE_NODES = np.array(
    [
        [0, 3, 2, 1, 11, 10, 9, 8],
        [4, 5, 6, 7, 12, 13, 14, 15],
        [0, 1, 5, 4, 8, 17, 12, 16],
        [1, 2, 6, 5, 9, 18, 13, 17],
        [2, 3, 7, 6, 10, 19, 14, 18],
        [3, 0, 4, 7, 11, 16, 15, 19],
    ]
)
"""Abaqus's faces S1 to S6: corners anticlockwise seen from outside, then mid-sides."""
_CHUNK = 1000


def measure(nodes: Floats, elements: Ints) -> tuple[Floats, Floats]:
    """Each element's least scaled Jacobian, over its nodes and 27 Gauss points, and its volume."""
    size = elements.shape[1]
    places, weights = np.polynomial.legendre.leggauss(3)
    gauss = np.array(list(product(places, repeat=3)))
    weights = np.prod(list(product(weights, repeat=3)), axis=1)
    slopes = _slopes(size, np.concatenate([gauss, NATURAL[:size]]))
    worst, volumes = np.empty(len(elements)), np.empty(len(elements))
    for start in range(0, len(elements), _CHUNK):
        chunk = slice(start, start + _CHUNK)
        # Axes: natural direction, coordinate, sample, element.
        tangents = slopes[:, None] @ np.ascontiguousarray(nodes[elements[chunk]].T)
        (ax, ay, az), (bx, by, bz), (cx, cy, cz) = tangents
        jacobian = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)
        lengths = np.sqrt(np.einsum("dcse,dcse->dse", tangents, tangents).prod(axis=0))
        worst[chunk] = (jacobian / np.maximum(lengths, 1e-300)).min(axis=0)
        volumes[chunk] = weights @ jacobian[: len(gauss)]
    return worst, volumes


def _slopes(size: int, places: Floats) -> Floats:
    """Derivatives of the shape functions: (direction, place, node)."""
    powers = np.array([each for each in product(range(2 if size == 8 else 3), repeat=3) if each.count(2) <= 1])

    def terms(at: Floats, exponents: Ints) -> Floats:
        return np.prod(at[:, None] ** np.maximum(exponents, 0), axis=2)

    shapes = np.linalg.inv(terms(NATURAL[:size], powers))
    return np.stack([terms(places, powers - step) * (powers @ step) @ shapes for step in np.eye(3, dtype=np.int64)])
