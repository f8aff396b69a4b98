"""The sentence that ends a doubt. A flag is offered for a remark, and never for readings that would not pass."""

from __future__ import annotations

from collections.abc import Collection

from hbgear_cad.formats.tables.choices import Choices

EVALUATE_OR_DELETE = "Evaluate those numbers or, if they do not count, delete them."


def way_out_for_column(choices: Choices, index: int) -> str:
    return way_out_for(choices, [f"column{index + 1}"])


def way_out_for(choices: Choices, places: Collection[int | str]) -> str:
    return f"If it has no bearing on the verdict, say so with {choices.vouch(places)}."
