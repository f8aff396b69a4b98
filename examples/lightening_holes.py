"""Builds a gear in CadQuery, then drills six holes through its body."""

from pathlib import Path

import cadquery as cq

import hbgear_cad as hb

hb.register_cadquery()
design = hb.load(Path(__file__).with_name("pinion.toml"))

gear = cq.Workplane("XY").herringbone_gear(design)
drilled = gear.faces(">Z").workplane().polarArray(23, 0, 360, 6).hole(12, clean=False)

cq.exporters.export(drilled, "pinion-drilled.step")
print(f"The holes remove {gear.val().Volume() - drilled.val().Volume():.0f} mm³.")
