"""What to tell someone who has written a key that does not exist."""

from __future__ import annotations

from collections.abc import Iterator

from hbgear_cad.model.errors import suggestion
from hbgear_cad.model.table import Table, rules

_FOLLOWS = "It follows from the teeth, the module and the helix angle: leave it out."

# Words from drawings, each with the key of the table that it could be typed in. For these, the
# nearest spelling means something else, and following it would quietly give another gear.
_MISLEADING = {
    "module": ("normal_module", "Did you mean normal_module? A transverse module must be multiplied by cos β."),
    "transverse_module": ("normal_module", "Multiply it by cos β, and give that as normal_module."),
    "diametral_pitch": (
        "normal_module",
        "Did you mean normal_diametral_pitch? A transverse diametral pitch must be divided by cos β.",
    ),
    "transverse_diametral_pitch": ("normal_module", "Divide it by cos β, and give that as normal_diametral_pitch."),
    "transverse_pressure_angle": ("pressure_angle", "Give the normal pressure_angle, from tan α_n = tan α_t · cos β."),
    "pitch_diameter": ("teeth", _FOLLOWS),
    "reference_diameter": ("teeth", _FOLLOWS),
    "base_diameter": ("teeth", _FOLLOWS),
    "root_diameter": ("dedendum", "Set it through dedendum, which is times the normal module."),
    "outside_diameter": ("tip_diameter", "Give tip_diameter for the teeth, or rim_diameter for a ring's outside."),
    "bore_diameter": ("bore", "Did you mean bore?"),
    "tooth_thickness": ("teeth", "Give profile_shift, and the difference from nominal as thickness_allowance."),
    "backlash": ("teeth", "Make it with a negative thickness_allowance."),
    "width": ("helix_width", "Give helix_width for one helix, or face_width for both and the groove."),
}


def advice(name: str, table: type[Table], root: type[Table]) -> str:
    """The way out for an unknown key of `table`, in a file whose outermost table is `root`."""
    known = rules(table)
    if name in _MISLEADING and _MISLEADING[name][0] in known:
        return _MISLEADING[name][1]
    tables = list(_tables(root))
    for where, other in tables:  # Such as groove_width, for width under [groove].
        inner = name.removeprefix(f"{where.rpartition('.')[2]}_")
        if inner != name and inner in rules(other):
            return f"Give it as {inner}, under [{where}]."
    nearest = suggestion(name, known)
    homes = [f"[{where}]" for where, other in tables if name in rules(other)]
    if homes and (table is root or len(homes) == 1 or not nearest.endswith("?")):
        return f"Put it under {' or '.join(homes[:3])}."
    return nearest


def _tables(table: type[Table], prefix: str = "") -> Iterator[tuple[str, type[Table]]]:
    for name, rule in rules(table).items():
        if issubclass(rule.kind, Table):
            yield prefix + name, rule.kind
            yield from _tables(rule.kind, f"{prefix}{name}.")
