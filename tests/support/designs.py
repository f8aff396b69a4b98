"""Designs that many tests start from."""

from pathlib import Path

import hbgear_cad as hb

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
REFERENCE = {"teeth": 34, "normal_module": 2, "helix_angle": 30, "helix_width": 24, "bore": 20}


def reference(width=10.0, **gear):
    """The reference gear with a groove of this width, and with any keys of [gear] changed."""
    return hb.Design(gear=hb.Gear(**REFERENCE | gear), groove=hb.Groove(width=width))
