"""Columns and sheets that were not chosen, and yet read as measurements of this gear. Each must pass too."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from hbgear_cad.analysis.symmetry.apexes import Apexes, ErrorSource, Rival
from hbgear_cad.analysis.symmetry.from_angles import from_angles
from hbgear_cad.analysis.symmetry.from_points import settle
from hbgear_cad.analysis.symmetry.given import as_measurements
from hbgear_cad.analysis.symmetry.left_out import datum_error, near_the_teeth
from hbgear_cad.analysis.symmetry.nominal import Nominal
from hbgear_cad.analysis.symmetry.readings import FurtherRun, Measurements, context_of, with_context
from hbgear_cad.analysis.symmetry.stated_sizes import contradictions, misnamed_rivals
from hbgear_cad.geometry.part import Part
from hbgear_cad.model.errors import InputError


def with_shared_statements(nominal: Nominal, parts: Sequence[Part], measured: Measurements) -> Measurements:
    """An error of the set-up, or a tolerance, holds for all runs, whichever sheet states it. Lists the runs flat."""
    runs = list(_runs_of_this_gear(nominal, parts, measured))
    every = [measured, *(run.measured for run in runs)]
    errors = [stray for each in every for stray in each.strays if stray.adds]
    tolerances = tuple(dict.fromkeys(stated for each in every for stated in context_of(each).tolerances))

    def shared(own: Measurements, further: tuple[FurtherRun, ...] = ()) -> Measurements:
        if isinstance(own.if_nominal, Measurements):
            own = replace(own, if_nominal=shared(own.if_nominal, further))
        own = replace(own, strays=tuple(dict.fromkeys((*own.strays, *errors))))
        return with_context(own, tolerances=tolerances, further_runs=further)

    return shared(measured, tuple(replace(run, measured=shared(run.measured)) for run in runs))


def _runs_of_this_gear(nominal: Nominal, parts: Sequence[Part], measured: Measurements) -> Iterator[FurtherRun]:
    """One whose sizes suit no gear of the design counts too, since a name such as Z21 may mean a tooth."""
    for run in context_of(measured).further_runs:
        if not _suits(nominal, parts, run.measured):
            is_vouched = run.is_sheet and not run.must_be_understood
            if is_vouched or any(_suits(replace(nominal, part=part), parts, run.measured) for part in parts):
                continue
            run = replace(run, measured=with_context(run.measured, sizes=(), gear_names=()))
        yield run
        for inner in _runs_of_this_gear(nominal, parts, run.measured):
            yield replace(inner, place=run.place, way_out=run.way_out)


def _suits(nominal: Nominal, parts: Sequence[Part], measured: Measurements) -> bool:
    return not (contradictions(nominal, measured) or misnamed_rivals(nominal.part, parts, measured))


def further_rivals(
    nominal: Nominal,
    parts: Sequence[Part],
    measured: Measurements,
    reported: Apexes,
    max_deviation: float,
    passes: Callable[[Measurements, Apexes], bool],
) -> Iterator[Rival]:
    """`parts` are all the design's. `passes` judges a sheet as if it were the chosen one.

    The largest error of the datum that any run shows is added to the offsets of all the others.
    """
    results: list[tuple[FurtherRun, Measurements, Apexes]] = []
    datums: list[tuple[Apexes | None, float]] = [(reported, _of_datum(reported))]
    for run in context_of(measured).further_runs:
        try:
            if run.measured.points is None:
                settled, apexes = run.measured, from_angles(nominal, as_measurements(run.measured))
            else:
                settled, apexes = settle(nominal, as_measurements(run.measured), max_deviation)
        except InputError:
            points = run.measured.points
            if run.is_plan:
                continue
            if points is not None and _is_of_the_walls(run.measured):
                datums.append((None, datum_error(nominal, run.measured)))
            elif points is None or near_the_teeth(nominal, points).mean() > 0.5:
                yield _rival(run, math.inf, is_understood=True)
            elif not any(near_the_teeth(replace(nominal, part=part), points).mean() > 0.5 for part in parts):
                datums.append((None, datum_error(nominal, run.measured)))
                yield _rival(run, 0.0, is_understood=False)
        else:
            if run.is_plan:
                yield _rival(run, max(abs(each.offset_mm) for each in apexes.offsets), is_understood=True)
                continue
            results.append((run, settled, apexes))
            datums.append((apexes, _of_datum(apexes)))

    def about_the_datum(apexes: Apexes) -> Rival:
        error = max((size for source, size in datums if source is not apexes), default=0.0)
        text = (
            f"Another sheet or other columns put the groove's middle {nominal.part.teeth.units.length(error, 4)} off "
            "Z = 0, and with that added the gear would not pass. Align Z = 0 with the groove's middle."
        )
        others = (each.offset_mm for each in apexes.rivals if math.isfinite(each.offset_mm))
        return Rival(error and error + max([*others, *(abs(each.offset_mm) for each in apexes.offsets)]), text)

    yield about_the_datum(reported)
    for run, settled, own in results:
        apexes = replace(own, rivals=(*own.rivals, about_the_datum(own)))
        largest = max([abs(each.offset_mm) for each in apexes.offsets] + [each.offset_mm for each in apexes.rivals])
        # The reader has weighed the sheet's remarks, and `_rival` weighs its unknown columns.
        sized = replace(apexes, rivals=tuple(replace(each, otherwise="") for each in apexes.rivals))
        if apexes.incomplete or apexes.doubts or (run.is_sheet and not passes(replace(settled, doubts=()), sized)):
            largest = math.inf
        yield _rival(run, largest, is_understood=not any(each.otherwise for each in apexes.rivals))


def _is_of_the_walls(measured: Measurements) -> bool:
    """Whether every point of a sheet is named as the groove's, and is weighed as such."""
    context = context_of(measured)
    return bool(np.isin(measured.lines, (*context.wall_lines, *context.middle_lines)).all())


def _of_datum(apexes: Apexes) -> float:
    return max((each.error for each in apexes.rivals if each.source == ErrorSource.GROOVE), default=0.0)


def _rival(run: FurtherRun, largest: float, *, is_understood: bool) -> Rival:
    unknown = f"Numbers on {run.place} are not understood, or lie on no gear of the design. {run.way_out}"
    is_in_doubt = run.must_be_understood and not is_understood
    return Rival(largest, f"The gear would not pass with {run.place}. {run.way_out}", unknown * is_in_doubt)
