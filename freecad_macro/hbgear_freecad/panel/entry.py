"""Between a field's text and its property. Empty text leaves the key out, and "=" starts an expression."""

from __future__ import annotations

from dataclasses import MISSING
from typing import Any

from hbgear_cad.model.errors import InputError
from hbgear_freecad import properties, units
from hbgear_freecad.keys import Key
from hbgear_freecad.settled import evaluate


def text_of(gear: Any, key: Key) -> str:
    expression = properties.expressions(gear).get(key.name)
    if not properties.is_given(gear, key):
        return ""
    if expression is not None:
        return f"={expression}"
    value, rule = properties.value(gear, key), key.value_rule
    if key.default is MISSING and value == 0 and rule.low > 0:  # It has never been filled in.
        return ""
    return units.field_text(rule, value)


def hint(key: Key, settled: dict[str, Any]) -> str:
    """What an empty field stands for."""
    value = settled.get(key.dotted) if key.switch else key.default
    if value is None:
        return "not given"
    if value is MISSING:
        return "required"
    text = value if isinstance(value, str) else units.field_text(key.value_rule, value or 0, digits=6)
    return f"auto: {text}" if key.switch else text


def enter(gear: Any, key: Key, text: str) -> None:
    """Stores what the user typed. An InputError leaves the property as it was."""
    text = text.strip()
    if text.startswith("="):
        _bind(gear, key, text[1:])
    elif text:
        store(gear, key, units.parse(key.dotted, key.value_rule, text))
    elif key.default is MISSING:
        raise InputError(key.dotted, f"is missing. Give it: {key.rule.doc.lower()}.")
    else:
        store(gear, key, 0 if key.rule.many else key.default)


def store(gear: Any, key: Key, value: Any) -> None:
    """Gives the key a value in place of any expression, or with None leaves it out."""
    if key.name in properties.expressions(gear):
        gear.setExpression(key.name, None)
    if value is None:
        assert key.switch
        setattr(gear, key.switch, False)
    else:
        properties.put(gear, key, value)
        properties.give(gear, key)


def _bind(gear: Any, key: Key, expression: str) -> None:
    key.value_rule.check(key.dotted, round(evaluate(gear, key, expression), 9))
    try:
        gear.setExpression(key.name, expression)
    except RuntimeError as error:  # A cycle.
        raise InputError(key.dotted, f"cannot take this expression: {error}") from None
    properties.give(gear, key)
