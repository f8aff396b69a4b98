"""Names for a design's gears. "The gear" alone is the large one in many shops, and here is often the pinion."""

from __future__ import annotations

from hbgear_cad.geometry.part import Part
from hbgear_cad.layout import Layout
from hbgear_cad.model.planetary import ROLES


def part_label(layout: Layout, part: Part) -> str:
    """Such as "mate (planet, 21 teeth)", or plain "gear" where there is no other."""
    name = part.teeth.name
    if len(layout.parts) == 1:
        return name
    role = f"{ROLES[name]}, " if layout.planetary and ROLES[name] != name else ""
    return f"{name} ({role}{part.teeth.count} teeth)"


def part_choices(layout: Layout) -> str:
    return " or ".join(f"--part {part_label(layout, part)}" for part in layout.parts)
