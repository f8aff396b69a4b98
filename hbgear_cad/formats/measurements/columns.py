"""Which numbers of a row are X, Y and Z, in a file with no heading to say so."""

from __future__ import annotations

import re
from collections import Counter

import numpy as np

from hbgear_cad.formats.measurements.headings import Row, coordinate
from hbgear_cad.formats.sheet import Sheet
from hbgear_cad.model.errors import FileError

SPLIT_DECIMALS = (
    "has commas that may part columns or mark decimals. Save the file with semicolons or tabs between the "
    "columns, or with decimal points."
)
MOST = 0.7
"""The share of the first rows that settles what a column holds; the rest may be titles."""


def numbers_in(cells: list[str]) -> list[float]:
    return [number for number in map(coordinate, cells) if number is not None]


def find_columns(sheet: Sheet, head: list[Row]) -> tuple[int, int]:
    """How many numbers a row has, and the index of X among them. Whole numbers around X Y Z are labels."""
    rows = [(line, cells, numbers) for line, cells in head if len(numbers := numbers_in(cells)) >= 3]
    if not rows:
        raise FileError(
            sheet.name,
            "has no rows of X Y Z near its start, and no column headed angle_difference. Give one or the other, "
            "with one kind of separator throughout.",
        )
    counts = Counter(len(numbers) for _, _, numbers in reversed(rows))
    count = counts.most_common(1)[0][0]
    rows = [row for row in rows if len(row[2]) == count]
    line, table = rows[0][0], np.nan_to_num(np.clip([numbers for _, _, numbers in rows], -1e9, 1e9))
    if count == 3:
        return 3, 0
    if sheet.separator == "," and np.mean([not re.search(r"\d[.,]\d", " ".join(row[1])) for row in rows]) > MOST:
        raise sheet.error(line, SPLIT_DECIMALS)
    if head[0][1][0].upper().startswith("XYZIJK") and count in (5, 6, 8):  # Rows of 4 and 7 are circles.
        return count, 0
    whole = np.mean(table == np.round(table), axis=0) > MOST
    first = min(int(np.argmin(np.append(whole, False))), count - 3)
    after = table[:, first + 3 : first + 6]
    has_normals = after.shape[1] == 3 and np.mean(np.abs(np.linalg.norm(after, axis=1) - 1) < 0.02) > MOST
    if (has_normals and count < first + 9) or whole[first + 3 :].all():
        return count, first
    raise sheet.error(
        line,
        f"has {count} numbers, and nothing tells which are the measured X, Y and Z. Put a row of headings above "
        "them, such as: X Y Z deviation.",
    )
