"""The warnings on a list: what was not used, assumed or not understood."""

from __future__ import annotations

from collections import Counter

from hbgear_cad.formats.tables.read import listed
from hbgear_cad.formats.tool_list.rows import RowReader
from hbgear_cad.model.errors import shown
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.shop_hob import Listed, kind_of


def list_warnings(tools: list[Listed], reader: RowReader, in_inches: list[str]) -> list[Finding]:
    """`in_inches` names the tools whose lengths may be in inches."""
    found = []
    filled = [column for column in reader.columns if column.index in reader.filled]
    if ignored := [column.heading for column in filled if reader.is_idle(column) and not column.dismissed]:
        text = f"These columns of the hob list are not used: {listed(ignored)}."
        found.append(warning("columns_unused", None, text))
    for kind, columns in reader.passed_over.items():
        if ignored := [column.heading for column in filled if column.index in columns and not reader.is_idle(column)]:
            found.append(warning("columns_unused", None, f"For a {kind}, these are not used: {listed(ignored)}."))
    for key, guess in (("starts", "one start"), ("hand", "right hand")):
        for kind, count in Counter(kind_of(each.tool) for each in tools if key in each.guessed).items():
            text = f"The list gives no {key} for {count} of its {kind}s, so {guess} is assumed."
            found.append(warning("hob_data_guessed", None, text))
    for column in reader.maybe_worn:
        offers = " or ".join(reader.choices.offer({key: column.index}) for key in ("worn_diameter", "ignore"))
        text = f"{shown(column.heading)} may be the present diameter of a sharpened tool. Choose with {offers}."
        found.append(warning("hob_data_guessed", None, text))
    for column in reader.unsure:
        offers = " or ".join(reader.choices.offer({key: column.index}) for key in ("module", "diametral_pitch"))
        taken = (column.key or "").replace("_", " ")
        text = f"A bare number under {shown(column.heading)} is taken as a {taken}. Choose with {offers}."
        found.append(warning("hob_data_guessed", None, text))
    if in_inches:
        text = (
            f"The hob list states no unit for {listed(list(reader.cells.assumed))}, which is taken in mm, but may be "
            f"in inches for {listed(in_inches)}. If it is, give {reader.choices.flag('units')} inch."
        )
        found.append(warning("length_unit", None, text))
    if remarks := list(dict.fromkeys(text for each in tools for text in each.remarks)):
        text = (
            f"The list says what is not understood, and may rule a tool out: {listed(remarks)}. If it has no bearing, "
            f"delete it, or leave its column out with {reader.choices.flag('columns')} ignore=NUMBER."
        )
        found.append(warning("hob_data_guessed", None, text))
    if reader.conflicts:
        found.append(warning("hob_data_guessed", None, f"{' '.join(reader.conflicts[:10])} The rows are taken."))
    return found
