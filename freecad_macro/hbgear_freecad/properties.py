"""A design kept in an object's properties."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import MISSING
from enum import StrEnum
from typing import Any

from hbgear_cad.formats.table_file import from_mapping
from hbgear_cad.model.design import Design
from hbgear_cad.model.grid import Grid
from hbgear_cad.model.quantities import Default, Printed
from hbgear_cad.model.table import Table
from hbgear_freecad import printed
from hbgear_freecad.keys import BY_NAME, BY_SWITCH, COUNT, ROOT, Key

# A Length would turn a negative value into 0 without a word. A Distance keeps it, to be refused.
_BY_UNIT = {"mm": "App::PropertyDistance", "degrees": "App::PropertyAngle"}
_BY_KIND = {
    float: "App::PropertyFloat",
    int: "App::PropertyInteger",
    bool: "App::PropertyBool",
    Grid: "App::PropertyString",
}


@contextmanager
def quietly(gear: Any) -> Iterator[None]:
    """Within it, setting a property does not count as giving its key."""
    proxy = gear.Proxy
    before, proxy.quiet = proxy.quiet, True
    try:
        yield
    finally:
        proxy.quiet = before


def has_unit(key: Key) -> bool:
    """Whether the property is one of FreeCAD's quantities, and not a plain number."""
    return key.value_rule.kind is float and key.rule.unit in _BY_UNIT


def value(gear: Any, key: Key) -> Any:
    """The property as the design file would hold it."""
    held = getattr(gear, key.name)
    return held.Value if has_unit(key) else held


def stated(gear: Any, key: Key) -> Any:
    """The value, with the unit and the places in which a file or the panel gave it."""
    return printed.recall(gear, key, value(gear, key))


def put(gear: Any, key: Key, new: Any) -> None:
    """Sets the property, unless it holds that value already."""
    new = str(new) if key.rule.kind is Grid else key.value_rule.kind(new)
    if value(gear, key) != new:
        setattr(gear, key.name, str(new) if isinstance(new, str) else new)


def state(gear: Any, key: Key, new: Any) -> None:
    """Sets the property and its switch, and no other. None, or a Default, leaves the key out."""
    with quietly(gear):
        given = new is not None and not isinstance(new, Default)
        if key.switch and getattr(gear, key.switch) != given:
            setattr(gear, key.switch, given)
        if not key.is_table:
            printed.keep(gear, key, new if isinstance(new, Printed) else None)
            if new is not None:
                put(gear, key, new)


def is_given(gear: Any, key: Key) -> bool:
    return key.switch is None or getattr(gear, key.switch)


def members(gear: Any, key: Key) -> tuple[Key, ...]:
    """A table's keys, or the items that a list now has."""
    return key.children[: max(value(gear, key), 0)] if key.rule.many else key.children


def in_use(gear: Any, table: Key = ROOT) -> Iterator[Key]:
    """The keys that the design file would hold."""
    for key in members(gear, table):
        if is_given(gear, key):
            yield key
            yield from in_use(gear, key)


def expressions(gear: Any) -> dict[str, str]:
    """The properties that an expression drives, each with its text."""
    return {path.lstrip("."): text for path, text in gear.ExpressionEngine}


def idle_expressions(gear: Any) -> list[str]:
    """A warning for each expression on a key that the design leaves out."""
    driven = [BY_NAME[name] for name in expressions(gear) if name in BY_NAME]
    used = set(in_use(gear)) if driven else set()
    warnings = []
    for key in (each for each in driven if each not in used):
        off = [each.switch for each in key.lineage() if each.switch and not is_given(gear, each)]
        remedy = f"Turn {off[-1]} on" if off else "Add its step"
        warnings.append(
            f"{key.dotted} is left out of the design, so its expression has no effect, and the property {key.name} "
            f"does not describe the gear. {remedy}, or remove the expression."
        )
    return warnings


def add_missing(gear: Any, table: Key = ROOT) -> None:
    """Adds the properties that the object lacks, at their defaults: all, a new step's, or a later release's."""
    present = set(gear.PropertiesList)

    def add(key: Key) -> None:
        if key.switch and key.switch not in present:
            gear.addProperty("App::PropertyBool", key.switch, _group(key), f"Whether {key.dotted} is given")
        if not key.is_table and key.name not in present:
            _add_value(gear, key)
        elif issubclass(key.rule.kind, StrEnum):
            _add_choices(gear, key)
        for member in members(gear, key):
            add(member)

    with quietly(gear):
        add(table)
    show_used(gear, table)


def _add_value(gear: Any, key: Key) -> None:
    rule = key.value_rule
    kind = _BY_UNIT[rule.unit] if has_unit(key) else _BY_KIND.get(rule.kind, "App::PropertyEnumeration")
    unit = f", in {rule.unit}" if rule.unit and not has_unit(key) else ""
    gear.addProperty(kind, key.name, _group(key), f"{key.dotted}{unit}: {rule.doc.replace('`', '')}")
    if issubclass(rule.kind, StrEnum):
        setattr(gear, key.name, [member.value for member in rule.kind])
    if key.default not in (None, MISSING, ()):
        put(gear, key, key.default)


def _add_choices(gear: Any, key: Key) -> None:
    known, chosen = gear.getEnumerationsOfProperty(key.name), value(gear, key)
    assert issubclass(key.rule.kind, StrEnum)
    if added := [member.value for member in key.rule.kind if member.value not in known]:
        setattr(gear, key.name, known + added)
        setattr(gear, key.name, chosen)


def _group(key: Key) -> str:
    tables = [each.word for each in key.lineage() if each.is_table and each.word and not each.word.isdigit()]
    return " ".join(reversed(tables)).replace("_", " ").capitalize() or "Gear"


def show_used(gear: Any, table: Key = ROOT) -> None:
    """Hides, in the property editor, the keys of absent tables and the steps past a list's end."""
    for key in table.descendants():
        # PropertiesList is too slow to be read on every change.
        names = [name for name in (key.name, key.switch) if name and hasattr(gear, name)]
        if names:
            shown = all(_holds(gear, each) for each in key.lineage())
            for name in names:
                gear.setPropertyStatus(name, "-Hidden" if shown else "Hidden")


def _holds(gear: Any, key: Key) -> bool:
    return key.parent is None or (is_given(gear, key.parent) and key in members(gear, key.parent))


def give(gear: Any, key: Key) -> None:
    """Marks a key as given, with the tables that hold it. One that was absent replaces its alternatives."""
    if not is_given(gear, key):
        drop_alternatives(gear, key)
    _switch(gear, key.lineage(), given=True)


def drop_alternatives(gear: Any, key: Key) -> None:
    _switch(gear, key.alternatives, given=False)


def _switch(gear: Any, keys: Iterable[Key], *, given: bool) -> None:
    driven = expressions(gear)
    with quietly(gear):
        for key in keys:
            if key.switch and key.switch not in driven and getattr(gear, key.switch) != given:
                setattr(gear, key.switch, given)


def read(gear: Any) -> Design:
    """The design that the properties hold, or the InputError that says what is wrong with them."""

    def plain(key: Key) -> Any:
        if key.rule.many:
            COUNT.check(key.dotted, value(gear, key))
            return [plain(item) for item in members(gear, key)]
        if key.is_table:
            return {child.word: plain(child) for child in key.children if is_given(gear, child)}
        return stated(gear, key)

    return from_mapping(Design, plain(ROOT))


def write(gear: Any, table: Table, where: Key = ROOT) -> None:
    """Sets the properties to a design, or to one table of it. The expressions that drove them are removed."""

    def store(key: Key, new: Any) -> None:
        state(gear, key, len(new) if key.rule.many else new)
        if key.rule.many:
            for item, step in zip(key.children, new, strict=False):
                store(item, step)
        elif new is not None:
            for child in key.children:
                store(child, getattr(new, child.word))

    with quietly(gear):
        for name in expressions(gear):
            driven = BY_NAME.get(name) or BY_SWITCH.get(name)
            if driven and where in driven.lineage():
                gear.setExpression(name, None)
        store(where, table)
