"""Addenda, dedenda and root radii that are legal, but likely slips. A design and a shaving job share them."""

from __future__ import annotations

from collections.abc import Iterator

from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.units import Units

USUAL_ADDENDA = (0.35, 1.6)
"""Times the module: wider than the range from stub teeth to deep ones."""
USUAL_COEFFICIENTS = {"addendum": (0.75, 1.2), "dedendum": (0.95, 1.5), "root_radius": (0.19, 0.45)}
STANDARD_COEFFICIENTS = {"addendum": (1.0, 0.8), "dedendum": (1.25, 1.157, 1.0), "root_radius": (0.38,)}
"""The commonest comes first."""
DEEPEST_DEDENDUM = 1.85


def height_slips(teeth: Teeth, addenda: tuple[float, float] = USUAL_ADDENDA) -> Iterator[str]:
    """The words for each. `addenda` are the least and the most that pass, in modules."""
    yield from _addendum(teeth, *addenda)
    yield from _dedendum(teeth)
    yield from _lengths_as_coefficients(teeth)


def _addendum(teeth: Teeth, low: float, high: float) -> Iterator[str]:
    gear = teeth.gear
    if gear.tip_diameter is not None:
        middle = teeth.reference_radius + teeth.shift * teeth.module
        addendum = teeth.outward * (teeth.tip_radius - middle) / (teeth.module * teeth.scale)
        if not low - teeth.tip_shortening / teeth.module <= addendum <= high:
            usual = 2 * (middle + teeth.outward * teeth.module * teeth.scale)
            yield (
                f"{teeth.name}.tip_diameter is {teeth.units.stated(gear.tip_diameter)}, an addendum of {addendum:.2f} "
                f"modules. The reference diameter is {teeth.units.length(2 * teeth.reference_radius)}, and a usual tip "
                f"{teeth.units.length(usual)}. Check that it is not another diameter of the drawing, and check the "
                "module and the shift."
            )
    elif not low <= gear.addendum / teeth.scale <= high:
        yield _coefficient(teeth, "addendum")


def _dedendum(teeth: Teeth) -> Iterator[str]:
    dedendum, key = teeth.gear.dedendum / teeth.scale, teeth.key("dedendum")
    if USUAL_ADDENDA[0] <= dedendum <= DEEPEST_DEDENDUM:
        return
    if key.endswith(".dedendum"):
        yield _coefficient(teeth, "dedendum")
    else:
        yield f"{key} makes a dedendum of {dedendum:.2f} modules. Check it, the module and the shift."


def _coefficient(teeth: Teeth, name: str) -> str:
    value = getattr(teeth.gear, name)
    return (
        f"{teeth.name}.{name} is {value / teeth.scale:g}, which counts in modules and makes "
        f"{teeth.units.length(value * teeth.module)}. If the drawing gives a length, divide it by the module; and "
        "check that it is not the whole depth."
    )


def _lengths_as_coefficients(teeth: Teeth) -> Iterator[str]:
    """A coefficient that is unusual as it stands, or just what a drawing would give as a length."""
    for name, (low, high) in USUAL_COEFFICIENTS.items():
        value = getattr(teeth.given, name, None)
        module = teeth.module * (1 if name == "root_radius" else teeth.scale)
        if not value or value == STANDARD_COEFFICIENTS[name][0]:
            continue
        as_length = value * teeth.units.size / module
        shift = {"addendum": 1, "dedendum": -1}.get(name, 0) * teeth.outward * teeth.shift / teeth.scale
        meant = as_length - shift  # A drawing's addendum and dedendum have the shift in them.
        standard = any(abs(meant - each) < 1e-3 < abs(as_length - value) for each in STANDARD_COEFFICIENTS[name])
        if (standard and teeth.units is Units.INCH) or (not low <= value <= high and low <= as_length <= high):
            yield (
                f"{teeth.name}.{name} is {value:g}, which counts in modules. If it is the drawing's "
                f"{value:g} {teeth.units.symbol}, give {meant:.4g}."
            )
