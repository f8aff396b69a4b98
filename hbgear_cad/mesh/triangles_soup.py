"""Collects vertices and triangles, and joins rows of vertices into strips and flat faces."""

from __future__ import annotations

from typing import NamedTuple

import manifold3d
import numpy as np

from hbgear_cad.geometry.numerics import Floats, Ints


class Triangles(NamedTuple):
    """(n, 3) vertices in mm, and (m, 3) vertex numbers, anticlockwise seen from outside."""

    vertices: Floats
    faces: Ints


class Row(NamedTuple):
    """Vertices with their numbers, in matching shapes."""

    points: Floats
    numbers: Ints

    def columns(self, start: int, stop: int | None) -> Row:
        """Of a row that is (teeth, points): these points of every tooth."""
        return Row(self.points[:, start:stop], self.numbers[:, start:stop])

    @staticmethod
    def joined(*rows: Row) -> Row:
        return Row(np.hstack([row.points for row in rows]), np.hstack([row.numbers for row in rows]))


class Soup:
    def __init__(self) -> None:
        self._vertices: list[Floats] = []
        self._faces: list[Ints] = []
        self._count = 0

    def vertices(self, points: Floats) -> Row:
        numbers = self._count + np.arange(points.size // 3).reshape(points.shape[:-1])
        self._count += numbers.size
        self._vertices.append(points.reshape(-1, 3))
        return Row(points, numbers)

    def faces(self, faces: Ints, *, flip: bool = False) -> None:
        faces = faces.reshape(-1, 3)
        self._faces.append(faces[:, ::-1] if flip else faces)

    def grid(self, numbers: Ints, *, flip: bool, rising: np.ndarray | bool = True) -> None:
        """Two triangles for each cell of (..., rows, columns), anticlockwise with columns to the right and rows up."""
        a, b = numbers[..., :-1, :-1], numbers[..., :-1, 1:]
        d, c = numbers[..., 1:, :-1], numbers[..., 1:, 1:]
        self.faces(np.stack([a, b, np.where(rising, c, d), np.where(rising, a, b), c, d], axis=-1), flip=flip)

    def tube(self, first: Row, second: Row, *, flip: bool = False) -> None:
        """Joins two anticlockwise loops of equal length. If the second is higher, the faces look away from Z."""
        numbers = np.stack([first.numbers, second.numbers])
        self.grid(np.concatenate([numbers, numbers[:, :1]], axis=1), flip=flip)

    def zip_rows(self, first: Ints, second: Ints, *, flip: bool) -> None:
        """Joins two evenly spaced rows of any lengths, (..., n) and (..., m), in the sense of `grid`."""
        n, m = first.shape[-1] - 1, second.shape[-1] - 1
        on_first = np.argsort(np.concatenate([(np.arange(n) + 0.5) / n, (np.arange(m) + 0.5) / m]), kind="stable") < n
        i, j = np.cumsum(on_first), np.cumsum(~on_first)
        new = np.where(on_first, first[..., i], second[..., j])
        self.faces(np.stack([first[..., i - on_first], new, second[..., j - ~on_first]], axis=-1), flip=flip)

    def flat(self, first: Row, second: Row | None, *, up: bool) -> None:
        """The plane face between two anticlockwise loops, or inside one."""
        loops = [first] if second is None else [first, second]
        outer, *holes = sorted(loops, key=lambda loop: -np.hypot(loop.points[:, 0], loop.points[:, 1]).max())
        polygons = [outer.points[:, :2], *(hole.points[::-1, :2] for hole in holes)]
        numbers = np.concatenate([outer.numbers, *(hole.numbers[::-1] for hole in holes)])
        faces = manifold3d.triangulate([np.ascontiguousarray(polygon) for polygon in polygons])
        self.faces(numbers[np.asarray(faces)], flip=not up)

    def finished(self) -> Triangles:
        return Triangles(np.concatenate(self._vertices), np.concatenate(self._faces))
