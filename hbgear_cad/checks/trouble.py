"""What goes wrong when a design is laid out again, as another real tool would cut it."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Finding, failures


def new_failures(again: Sequence[Finding], found: Sequence[Finding]) -> list[Finding]:
    """Those in the second layout that are not among the design's own, `found`."""
    known = {(each.code, each.part) for each in failures(found)}
    return [each for each in failures(again) if (each.code, each.part) not in known]


def failing(failure: Finding) -> str:
    """The words that follow "the design"."""
    return f"fails: {failure.text[0].lower()}{failure.text[1:]}"


def trouble_with(again: Callable[[], Sequence[Finding]], found: Sequence[Finding]) -> str | None:
    """The words that follow "the design", for the second layout's refusal or its first new failure."""
    try:
        return next(map(failing, new_failures(again(), found)), None)
    except InputError as error:
        return f"is refused: {error}"
