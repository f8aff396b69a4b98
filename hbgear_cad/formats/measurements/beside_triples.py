"""What the other columns hold, in a report with a row for each coordinate."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np

from hbgear_cad.analysis.symmetry.readings import SpareColumn
from hbgear_cad.formats.measurements.spare import NEAR, UNCLEAR_FROM, is_extreme, is_harmless_column, limit_pair
from hbgear_cad.formats.measurements.triples import Triples
from hbgear_cad.formats.measurements.vocabulary import Role, meaning
from hbgear_cad.formats.measurements.ways_out import EVALUATE_OR_DELETE
from hbgear_cad.formats.tables.cells import (
    MM_IN,
    length_unit,
)
from hbgear_cad.formats.tables.read import quoted
from hbgear_cad.geometry.numerics import Floats


def spare_deviations(triples: Triples, columns: list[int], unit: str) -> tuple[SpareColumn, ...]:
    """The rows T or, with no nominal values, these `columns` of deviations: the values may be nominal themselves."""
    if triples.along_normal is not None:
        advice = f"The rows T are read as deviations along the normal. {EVALUATE_OR_DELETE}"
        along = _bounded(np.nan_to_num(triples.along_normal))
        return (SpareColumn(along, (MM_IN[unit],), advice, is_unknown=True, if_unrelated=advice),)
    if triples.nominal is not None:
        return ()
    return tuple(each for index in columns for each in _by_axis(triples, index, unit))


def _by_axis(triples: Triples, index: int, unit: str) -> list[SpareColumn]:
    name, values = triples.heading.name(index), _bounded(np.nan_to_num(triples.column(index)))
    advice = "Export the actual values or, if these are, delete the column of deviations."
    is_unclear = not length_unit(name) and np.abs(values).max() >= UNCLEAR_FROM
    scale = MM_IN[length_unit(name) or unit]
    scales = (scale, MM_IN["µm"]) if is_unclear else (scale,)
    return [SpareColumn(each, scales, advice, if_unrelated=advice) for each in values.T if values.any()]


def other_values(triples: Triples, columns: list[int], unit: str) -> Iterator[tuple[str, list[Floats]]]:
    """The headings and the values that they give: nominal plus deviation, or the corners between Min and Max."""
    heading, actual, has_nominal = triples.heading, _bounded(triples.values), triples.nominal is not None
    planned = np.zeros_like(actual) if triples.nominal is None else _bounded(triples.column(triples.nominal))
    values, extremes = {index: _bounded(triples.column(index)) for index in columns}, {}
    from_plan = {index: each - planned for index, each in values.items()}
    limits = limit_pair(values, heading.name) or limit_pair(from_plan, heading.name)
    for index, other in values.items():
        name, filled = heading.name(index), np.isfinite(other + planned)
        is_deviation = meaning(name).role == Role.DEVIATION
        if index in limits or not (is_deviation or is_extreme(name)) or not filled.any():
            continue
        if np.median(np.abs(other - actual)[filled]) < NEAR * np.median(np.abs(actual)):
            extremes[quoted(name)] = np.where(filled, other, actual)
        elif has_nominal and is_deviation:
            yield quoted(name), _added_to_plan(name, other, planned, actual, unit)
        elif has_nominal:
            extremes[quoted(name)] = _added_to_plan(name, other, planned, actual, unit)[0]
        elif not is_deviation:
            extremes[quoted(name)] = np.where(filled, actual + other, actual)
    if extremes:
        least, most = (pick([actual, *extremes.values()], axis=0) for pick in (np.min, np.max))
        corners = itertools.product((False, True), repeat=3)
        yield " and ".join(extremes), [np.where(corner, most, least) for corner in corners]


def _added_to_plan(name: str, other: Floats, planned: Floats, actual: Floats, unit: str) -> list[Floats]:
    """In the unit that agrees with the actual values' own deviations. Deviations that agree in none come in each."""
    own, filled = actual - planned, np.isfinite(other + planned)
    is_deviation = meaning(name).role == Role.DEVIATION
    scales = [MM_IN[length_unit(name) or unit] / MM_IN[unit]]
    if not length_unit(name) and np.abs(other[filled]).max() >= UNCLEAR_FROM:
        scales.append(MM_IN["µm"] / MM_IN[unit])
    misfits = [np.linalg.norm((np.abs(other * scale) - np.abs(own))[filled]) for scale in scales]
    if not is_deviation or min(misfits) < np.linalg.norm(own[filled]) / 2:
        scales = [scales[int(np.argmin(misfits))]]
    if is_deviation and other[filled].min() >= 0:
        other = np.copysign(other, own)
    return [np.where(filled, planned + other * scale, actual) for scale in scales]


def could_be_readings(triples: Triples, index: int) -> bool:
    """Whether a column, however sparse, is neither harmless, the actual values again, nor weighed as other ones."""
    name, other = triples.heading.name(index), triples.column(index)
    if meaning(name).role in (Role.NOMINAL, Role.DEVIATION) or is_extreme(name) or not _apart(triples, index).any():
        return False
    if is_near(triples, index):
        return meaning(name).role != Role.TOLERANCE
    return not is_harmless_column(other[np.isfinite(other)], name)


def is_near(triples: Triples, index: int) -> bool:
    """Whether a column holds about the actual values."""
    apart = _apart(triples, index)
    return bool(apart.size and np.median(apart) < NEAR * np.median(np.abs(triples.values)))


def _apart(triples: Triples, index: int) -> Floats:
    other = triples.column(index)
    return np.abs(_bounded(other) - _bounded(triples.values))[np.isfinite(other)]


def _bounded(values: Floats) -> Floats:
    """So that no sum of them overflows."""
    return np.clip(values, -1e9, 1e9)
