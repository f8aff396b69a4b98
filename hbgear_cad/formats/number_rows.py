"""Writes long tables of numbers quickly, in little memory."""

from __future__ import annotations

from typing import TextIO

import numpy as np
from numpy.typing import NDArray

_CHUNK = 10_000


def write_rows(file: TextIO, row_format: str, *columns: NDArray) -> None:
    """Writes each row of the arrays, set side by side, through a % format that ends its own lines."""
    for start in range(0, len(columns[0]), _CHUNK):
        rows = np.column_stack([column[start : start + _CHUNK] for column in columns])
        file.write(row_format * len(rows) % tuple(rows.ravel().tolist()))


def write_list(file: TextIO, item_format: str, values: NDArray, per_line: int) -> None:
    """Writes the values so many to a line."""
    whole = len(values) - len(values) % per_line
    write_rows(file, item_format * per_line + "\n", values[:whole].reshape(-1, per_line))
    if whole < len(values):
        write_rows(file, item_format * (len(values) - whole) + "\n", values[None, whole:])
