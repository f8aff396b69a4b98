"""A symmetry result in words and figures, for the terminal and the page alike."""

from __future__ import annotations

from hbgear_cad.analysis.symmetry.results import ApexOffset, Symmetry, SymmetryVerdict
from hbgear_cad.model.units import Units
from hbgear_cad.wording.table import DataTable

_VERDICTS = {
    SymmetryVerdict.PASS: "Pass: it is within the tolerance of {}.",
    SymmetryVerdict.FAIL: "Fail: it is beyond the tolerance of {}.",
    SymmetryVerdict.UNDECIDED: "Undecided: the measurement cannot tell whether it is within the tolerance of {}.",
    SymmetryVerdict.WITHHELD: "No verdict on the tolerance of {}: the readings cannot be trusted. See the warnings.",
}
_UNDER_A_LABEL = {
    SymmetryVerdict.PASS: "It is within the tolerance of {}.",
    SymmetryVerdict.FAIL: "It is beyond the tolerance of {}.",
}


def summary_table(result: Symmetry) -> DataTable:
    units = result.display_units
    factor = f" (k = {result.coverage_factor:.3g})" if result.coverage_factor else ""
    rows = [
        (f"Symmetry error, {units.symbol}", _length(units, result.symmetry_error_mm)),
        (f"Expanded uncertainty{factor}, {units.symbol}", _length(units, result.expanded_uncertainty_mm)),
        (f"Tolerance, {units.symbol}", _length(units, result.tolerance_mm)),
        ("Worst place", place_name(result.worst) or "-"),
        (f"Mean apex offset toward +Z, {units.symbol}", _length(units, result.apex_offset_mm)),
        (f"Mean of left flanks, {units.symbol}", _length(units, result.left_offset_mm)),
        (f"Mean of right flanks, {units.symbol}", _length(units, result.right_offset_mm)),
        (f"Apex runout, {units.symbol}", _length(units, result.apex_runout_mm)),
        ("Helix angle, upper less lower, °", _fixed(result.helix_angle_difference_deg)),
        (f"Cosine error, {units.symbol}", _length(units, result.cosine_error_mm, 5)),
        ("Points used", str(result.points_used)),
    ]
    return DataTable(("", ""), rows)


def offset_table(result: Symmetry, most: int = 200) -> DataTable:
    """The offsets in order; of more than `most`, the largest."""
    units = result.display_units
    largest = set(map(id, sorted(result.offsets, key=lambda each: -abs(each.offset_mm))[:most]))
    rows = [
        (
            place_name(each) or f"row {row}",
            _length(units, each.radius_mm, 1),
            _length(units, each.height_mm, 1),
            _length(units, each.offset_mm),
            _length(units, each.expanded_uncertainty_mm),
            f"{each.upper_points} + {each.lower_points}",
        )
        for row, each in enumerate(result.offsets, start=1)
        if id(each) in largest
    ]
    title = (
        f"Lengths, {units.symbol}"
        if len(rows) == len(result.offsets)
        else f"Largest {most} of {len(result.offsets)}, {units.symbol}"
    )
    return DataTable((title, "Radius", "±Z", "Apex offset", "Uncertainty", "Points"), rows)


def budget_table(result: Symmetry) -> DataTable:
    rows = [
        (
            each.name,
            *(_fixed(value, 2) for value in (each.standard_uncertainty_um, each.sensitivity, each.contribution_um)),
        )
        for each in result.budget
    ]
    rows.append(("Combined", "", "", _fixed(1000 * (result.combined_uncertainty_mm or 0), 2)))
    return DataTable(("Source", "Standard, µm", "Sensitivity", "Contribution, µm"), rows)


def conclusion(result: Symmetry, *, in_finding: bool = False) -> str:
    """A finding is shown under its own "Pass" or "Fail", and so does not repeat that word."""
    units, expanded = result.display_units, result.expanded_uncertainty_mm
    doubt = "" if expanded is None else f" ± {_length(units, expanded)}"
    verdicts = _VERDICTS | _UNDER_A_LABEL if in_finding else _VERDICTS
    verdict = f" {verdicts[result.verdict].format(units.stated(result.tolerance_mm or 0))}" if result.verdict else ""
    error = f"{_length(units, result.symmetry_error_mm)}{doubt} {units.symbol}"
    verb = "reads" if result.verdict == SymmetryVerdict.WITHHELD else "is"
    if label := one_of_several(result):
        return f"The symmetry error of the {label} {verb} {error}.{verdict}"
    return f"The {result.part}'s symmetry error {verb} {error}.{verdict}"


def one_of_several(result: Symmetry) -> str | None:
    """The gear with its count of teeth, if the design has others."""
    return None if result.part_label == result.part else result.part_label


def bias_note(result: Symmetry) -> list[str]:
    count = len(result.offsets)
    return (
        [f"The symmetry error is twice the largest of {count} offsets, so noise biases it upward."] if count > 1 else []
    )


def place_name(place: ApexOffset) -> str:
    names = (place.tooth is not None and f"tooth {place.tooth}", place.flank and f"{place.flank} flank")
    return ", ".join(name for name in names if name)


def _length(units: Units, length: float | None, places: int = 4) -> str:
    return "-" if length is None else units.number(length, places)


def _fixed(value: float | None, decimals: int = 4) -> str:
    return "-" if value is None else f"{round(value, decimals) + 0.0:.{decimals}f}"
