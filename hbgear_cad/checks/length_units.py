"""Bare lengths of tools, grooves and shafts that make more sense in the other unit.

Each has a range of likely sizes. It is a slip if it lies outside that range, and would lie inside in the other unit.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.groove import Groove
from hbgear_cad.model.memo import shared
from hbgear_cad.model.quantities import LENGTHS, Printed
from hbgear_cad.model.shop_hob import ToolKind, kind_of
from hbgear_cad.model.table import Table
from hbgear_cad.model.tooling import tooling
from hbgear_cad.model.tools import Cutter, Shaper, Wheel
from hbgear_cad.model.units import MM_PER_INCH, Units

LARGEST_TOOL = 650.0
"""In mm, across or along."""


class Likely(NamedTuple):
    """In mm. A size under `least` is absurd. One under `usual` is doubted only beside other sizes in inches."""

    least: float
    usual: float
    most: float


class _Length(NamedTuple):
    part: str
    key: str
    value: float
    likely: Likely


def length_slips(design: Design, members: Sequence[Teeth]) -> list[Finding]:
    return [warning("length_unit", each.part, text) for each, text in _slips(design, members)]


def with_unit_hint(error: InputError, design: Design, members: Sequence[Teeth]) -> InputError:
    """The refusal, with the slip that may be behind it. That of its own key comes before any other."""
    slips = {each.key: text for each, text in _slips(design, members)}
    if not slips:
        return error
    hint = slips.get(error.key) or next(iter(slips.values()))
    return InputError(error.key, error.fault, f"{error.problem.removeprefix(error.fault)} {hint}".strip())


def is_labelled(value: float) -> bool:
    """Whether its unit was written beside it."""
    return isinstance(value, Printed) and value.labelled


def _slips(design: Design, members: Sequence[Teeth]) -> Iterator[tuple[_Length, str]]:
    seen = set()
    for each in _lengths(design, members):
        if each.key not in seen and (text := _slip(design, each)):
            seen.add(each.key)
            yield each, text


def _slip(design: Design, length: _Length) -> str | None:
    value, (least, usual, most) = length.value, length.likely
    if is_labelled(value):
        return None
    if _is_in_inches(value):
        if not (value > most and least <= value / MM_PER_INCH <= most):
            return None
        number, taken, meant, size = f"{value / MM_PER_INCH:g}", "in", "mm", "large"
    else:
        if design.units != Units.MM or value >= max(least, usual) or not least <= value * MM_PER_INCH <= most:
            return None
        if value >= least and not _has_inches(design):
            return None
        number, taken, meant, size = f"{value:g}", "mm", "in", "small"
    return (
        f"{length.key} is taken as {number} {taken}, which is very {size} for this {length.part}. If it is in "
        f'{"inches" if meant == "in" else "mm"}, write "{number} {meant}"; if it is right, write "{number} {taken}".'
    )


def _is_in_inches(value: object) -> bool:
    return isinstance(value, Printed) and LENGTHS.get(value.symbol) in (LENGTHS["in"], LENGTHS["thou"])


def _has_inches(table: Table) -> bool:
    """Whether a diametral pitch or a length in inches stands in it, or in a table inside it."""
    for name, given in vars(table).items():
        for value in given if isinstance(given, tuple) else (given,):
            if _has_inches(value) if isinstance(value, Table) else _is_in_inches(value):
                return True
        if given and name.endswith("diametral_pitch"):
            return True
    return False


def _lengths(design: Design, members: Sequence[Teeth]) -> Iterator[_Length]:
    """Those that bear on each gear's fit."""
    for teeth in members:
        tools = tooling(design, teeth.name)
        for key, tool in ((tools.cutter_key, tools.cutter), (tools.wheel_key, tools.wheel)):
            if tool:
                yield from _given(teeth, key, tool, _of_tool(tool, teeth.module))
        yield from _of_body(teeth, design.groove)


def _given(teeth: Teeth, where: str, table: Table, ranges: dict[str, Likely]) -> list[_Length]:
    given = ((name, getattr(table, name, None)) for name in ranges)
    return [_Length(teeth.name, f"{where}.{name}", value, ranges[name]) for name, value in given if value]


@shared(lambda teeth, groove: (id(teeth), id(groove)))
def _of_body(teeth: Teeth, groove: Groove) -> list[_Length]:
    gear, module, across = teeth.gear, teeth.module, 2 * teeth.reference_radius
    of_groove = {
        "width": Likely(module / 4, max(module, 2), 60 + 40 * module),
        "clearance": Likely(0, 0.13, 10 + module),
        "corner_radius": Likely(0, 0.13, 3 + 2 * module),
        Groove.diameter_key(teeth.name): Likely(across / 15, across / 12, 2 * across),
    }
    found = _given(teeth, "groove", groove, of_groove)
    steps: dict[str, Table] = {"hub": gear.hub} if gear.hub else {}
    for end in ("upper", "lower") if gear.shaft else ():
        steps |= {f"shaft.{end}[{index}]": step for index, step in enumerate(getattr(gear.shaft, end), start=1)}
    diameter = Likely(min(across / 20, 2.5 * module), max(across / 20, min(across / 10, 6 * module)), 3 * across)
    for name, step in steps.items():
        size, in_inches = _meant(vars(step)["diameter"], diameter)
        length = Likely(min(0.15 * module, 0.3), size / 10 if in_inches else min(module, 1), 30 * size)
        lengths = dict.fromkeys(("length", "upper_length", "lower_length"), length)
        found += _given(teeth, f"{teeth.name}.{name}", step, {"diameter": diameter, **lengths})
    return found


def _meant(diameter: float, likely: Likely) -> tuple[float, bool]:
    """A diameter in mm, as it is likely meant, and whether it is meant in inches."""
    is_bare = not (is_labelled(diameter) or _is_in_inches(diameter))
    if is_bare and diameter < likely.least <= diameter * MM_PER_INCH <= likely.most:
        return diameter * MM_PER_INCH, True
    return diameter, _is_in_inches(diameter)


def _of_tool(tool: Cutter | Wheel, module: float) -> dict[str, Likely]:
    """A tool whose diameter is in mm is a metric one, on whatever gear, so its other sizes must be absurd to count."""
    diameter, layer = _diameter(tool, module), Likely(min(0.01, 0.01 * module), 0.025, 0.1 + 0.15 * module)
    size, in_inches = _meant(tool.diameter or diameter.most, diameter)
    longest = min(4 * size, LARGEST_TOOL)
    return {
        "diameter": diameter,
        "worn_diameter": diameter._replace(least=max(diameter.least, size / 12)),
        "length": Likely(size / 8, size / 5 * in_inches, longest),
        "overhang": Likely(module, size / 12 * in_inches, longest),
        "width": Likely(max(module, 2.5), 4, 100 + 2 * module),
        "stock": layer,
        "protuberance": layer._replace(most=1.5 * layer.most),
        "corner_radius": Likely(0.01 * module, 0.025 * module, 0.6 * module),
    }


def _diameter(tool: Cutter | Wheel, module: float) -> Likely:
    if isinstance(tool, Shaper):
        return Likely(tool.teeth * module / 3, 0, 3 * (tool.teeth + 3) * module)
    kind = kind_of(tool)
    if kind == ToolKind.END_MILL:
        return Likely(0.1 * module, 0.15 * module, 3 * module)
    if kind == ToolKind.THREADED_WHEEL:
        return Likely(max(8 * module, 25), 0, LARGEST_TOOL)
    most = LARGEST_TOOL if kind == ToolKind.FORM_WHEEL else min(50 + 150 * module, LARGEST_TOOL)
    return Likely(max(8 * module, 10), 20, most)
