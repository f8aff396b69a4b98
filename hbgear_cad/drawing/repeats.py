"""Drawings repeat themselves. Each stated value must be what the settled teeth come to, within its printed places.

The values from which the teeth were settled are rounded too. Where a value misses, each of those is moved by
half of its last place, and the value is allowed what that moves it by.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

from hbgear_cad.drawing.settle import Settled, settle
from hbgear_cad.drawing.sizes import limited_key, size_of
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.gear import ROOT_KEYS, THICKNESS_KEYS, Gear, Thinning
from hbgear_cad.model.inheritance import gears_of
from hbgear_cad.model.modules import MODULE_KEYS
from hbgear_cad.model.quantities import Printed, is_standard, significant_digits
from hbgear_cad.model.table import Table, rules
from hbgear_cad.model.units import MM_PER_INCH

MEASURES: dict[str, Callable[[Teeth], float]] = {
    "normal_module": lambda teeth: teeth.module,
    "normal_diametral_pitch": lambda teeth: MM_PER_INCH / teeth.module,
    "transverse_module": lambda teeth: teeth.module / math.cos(teeth.beta),
    "transverse_diametral_pitch": lambda teeth: MM_PER_INCH * math.cos(teeth.beta) / teeth.module,
    "transverse_circular_pitch": lambda teeth: math.pi * teeth.module / math.cos(teeth.beta),
    "helix_angle": lambda teeth: teeth.gear.helix_angle,
    "helix_lead": lambda teeth: 2 * math.pi / abs(teeth.twist_rate) if teeth.twist_rate else math.inf,
    "pressure_angle": lambda teeth: teeth.gear.pressure_angle,
    "transverse_pressure_angle": lambda teeth: math.degrees(teeth.alpha_t),
    "reference_diameter": lambda teeth: 2 * teeth.reference_radius,
    "base_diameter": lambda teeth: 2 * teeth.base_radius,
    "thickness_allowance": lambda teeth: teeth.gear.thickness_allowance,
    **{name: partial(size_of, name=name) for name in (*THICKNESS_KEYS, *ROOT_KEYS)},
    "thickness_tolerance": lambda teeth: teeth.gear.thickness_tolerance or 0.0,
    "thinnest_size": lambda teeth: size_of(teeth.thinnest, limited_key(teeth)),
    "dedendum": lambda teeth: teeth.gear.dedendum / teeth.scale,
}
"""What each key that can be repeated comes to on settled teeth."""
_ROUNDED = (*MEASURES, "profile_shift", "tip_diameter", "center_distance")
_RULES = rules(Gear)


class _Conflict(NamedTuple):
    """A key of these teeth, its stated value, and what the teeth make of it."""

    teeth: Teeth
    name: str
    stated: float
    found: float


def check_repeats(design: Design, settled: Settled) -> None:
    """Refuses, with both figures, a value that the others contradict."""
    if conflict := next(_conflicts(design, settled), None):
        raise _refusal(design, _odd_one_out(design, settled, conflict))
    for teeth in settled.members:
        _check_face_width(design, teeth)


def _conflicts(design: Design, settled: Settled) -> Iterator[_Conflict]:
    nudged = cache(partial(_nudged, design))
    for index, teeth in enumerate(settled.members):
        assert teeth.given
        for name in teeth.given.given(MEASURES):
            stated, measure = getattr(teeth.given, name), MEASURES[name]
            found = measure(teeth)
            miss = abs(found - (abs(stated) if _RULES[name].signed else stated)) - _RULES[name].last_place(stated) / 2
            for key in _rounded_keys(design):
                if miss > 1e-9 and key != (teeth.name, name):
                    miss -= max((abs(measure(other.members[index]) - found) for other in nudged(*key)), default=0)
            if not miss <= 1e-9:
                yield _Conflict(teeth, name, stated, found)


def _odd_one_out(design: Design, settled: Settled, first: _Conflict) -> _Conflict:
    """The value without which all the others agree.

    If the teeth were settled from a wrong value, it is the right ones that miss.
    """

    def measured(others: Settled, teeth: Teeth, name: str) -> float:
        return MEASURES[name](others.members[settled.members.index(teeth)])

    keys = [(teeth, name) for teeth in settled.members if teeth.given for name in teeth.given.given(MEASURES)]
    suspects = [(teeth, name) for teeth, name in keys if not _is_nominal(name, getattr(teeth.given, name))]
    for index, (teeth, name) in enumerate([(first.teeth, first.name), *suspects]):
        with suppress(InputError):
            rest = _with(design, teeth.name, _with(teeth.given, name, None))
            others = settle(rest)
            if name == "thinnest_size" or (index and measured(others, first.teeth, first.name) == first.found):
                continue
            if not any(_conflicts(rest, others)):
                return _Conflict(teeth, name, getattr(teeth.given, name), measured(others, teeth, name))
    return first


def _check_face_width(design: Design, teeth: Teeth) -> None:
    helix, face, groove = teeth.gear.helix_width, teeth.gear.face_width, design.stated_groove_width
    if helix is None or face is None or groove is None:
        return
    place = _RULES["face_width"].last_place
    if abs(face - 2 * helix - groove) > (place(face) + 2 * place(helix) + place(groove)) / 2:
        units = teeth.units
        raise InputError(
            f"{teeth.name}.face_width",
            f"is {units.stated(face)}, but two helices of {units.stated(helix)} and a groove of {units.stated(groove)} "
            f"make it {units.stated(2 * helix + groove)}. Check them against the drawing, or leave one out.",
        )


def _rounded_keys(design: Design) -> Iterator[tuple[str, str]]:
    """The table and the name of each value that may have been rounded."""
    for table_name in (*gears_of(design), "pair"):
        table: Table | None = getattr(design, table_name)
        for name in _ROUNDED:
            if table and hasattr(table, name) and table.is_given(name) and not _is_nominal(name, getattr(table, name)):
                yield table_name, name


def _nudged(design: Design, table_name: str, name: str) -> list[Settled]:
    """The design with one value moved by half of its last place, each way that it can go."""
    table, moved = getattr(design, table_name), []
    value = getattr(table, name)
    step = rules(type(table))[name].last_place(value)
    for change in (step / 2, -step / 2):
        with suppress(InputError):
            moved.append(settle(_with(design, table_name, _with(table, name, Printed(value + change, step, "")))))
    return moved


def _with(table: Any, name: str, value: object) -> Any:
    return replace(table, **{name: value})


def _is_nominal(name: str, value: float) -> bool:
    """A round module or angle is exact, and was not rounded from anything."""
    if name in MODULE_KEYS:
        return significant_digits(value) <= 3 or is_standard(value)
    return name.endswith("angle") and value % 0.5 == 0


def _refusal(design: Design, conflict: _Conflict) -> InputError:
    teeth, name, stated, found = conflict
    given, rule = teeth.given, _RULES[name]
    assert given
    head = rule.in_place_of or name
    rivals = [other for other in given.given((head, *given.alternatives_given(head))) if other != name]
    if rivals:
        source = " and ".join(f"{other} = {_shown(teeth, other, getattr(given, other))}" for other in rivals)
    elif name.endswith("diameter"):
        source = "the teeth, the module and the angles"
    else:
        source = "the gear's teeth"
    found = math.copysign(found, stated) if rule.signed else found
    hint = ""
    is_shortened = teeth.shortened_by > 1e-3 * teeth.module
    if "whole_depth" in (name, *rivals) and is_shortened and given.profile_shift is not None:
        hint = (
            f" The tips were shortened by {teeth.units.length(teeth.tip_shortening)}: give the drawing's tip_diameter."
        )
    elif name in (*ROOT_KEYS, "dedendum") and given.profile_shift is None and (teeth.shift or given.tip_diameter):
        hint = f" The absent profile_shift was taken as {teeth.stated_shift:.4f}: give the drawing's, even if it is 0."
    elif design.gear.helix_angle_with(design.mate) is None:
        hint = " The helix angle came from the centre distance, with absent shifts as 0: give gear.helix_angle."
    elif name in (*ROOT_KEYS, "dedendum") and teeth.gear.thinning is None and teeth.gear.thickness_allowance:
        hint = ' If the root follows the allowance, add thinning = "infeed".'
    elif name in (*ROOT_KEYS, "dedendum") and teeth.gear.thinning == Thinning.INFEED:
        hint = " With infeed the root follows the tooth thickness, so check that too."
    elif name.endswith("diameter") and not rivals:
        hint = " See whether the module is the normal or the transverse one, and that this is not a working diameter."
    return InputError(
        f"{teeth.name}.{name}",
        f"is {_shown(teeth, name, stated)}, but from {source} it comes to {_shown(teeth, name, found)}. "
        f"Check both against the drawing, or leave one out.{hint}",
    )


def _shown(teeth: Teeth, name: str, value: float) -> str:
    rule = _RULES[name]
    if rule.is_length:
        return teeth.units.stated(value)
    return f"{value:.7g}{'°' if rule.unit == 'degrees' else ''}"
