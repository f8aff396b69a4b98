"""From a Design to parts with every size settled. All outputs and analyses start here."""

from hbgear_cad.layout.doubts import findings_with, lay_out
from hbgear_cad.layout.result import Layout
from hbgear_cad.layout.settling import fed_teeth, settled_teeth

__all__ = ["Layout", "fed_teeth", "findings_with", "lay_out", "settled_teeth"]
