"""The report's opening: the gear, what the design gives, and what is assumed."""

from __future__ import annotations

from collections.abc import Iterator

from hbgear_cad.formats.table_file import to_mapping
from hbgear_cad.geometry.part import Part
from hbgear_cad.geometry.rack import Rack
from hbgear_cad.groove.wording import millimetres
from hbgear_cad.layout import Layout
from hbgear_cad.model.table import Table, rules
from hbgear_cad.report.picture import gear_picture
from hbgear_cad.report.section import DataTable, Picture, Section


def gear_section(layout: Layout) -> Section:
    caption = "The pair in mesh." if layout.mate else "The gear as it is built."
    return Section("The pair" if layout.mate else "The gear", [Picture(gear_picture(layout), caption)])


def inputs_section(layout: Layout) -> Section:
    columns = [_settled(part) for part in layout.parts]
    labels = dict.fromkeys(label for column in columns for label in column)
    settled = DataTable(
        ["As calculated, with defaults and solved values", *(part.teeth.name for part in layout.parts)],
        [[label, *(column.get(label, "-") for column in columns)] for label in labels],
    )
    given = DataTable(["Table", "As given, where it differs from the default"], list(_given(layout.design)))
    return Section("Inputs and assumptions", [given, settled, *_assumptions(layout)])


def _settled(part: Part) -> dict[str, str]:
    teeth, gear = part.teeth, part.gear
    column = {
        "Teeth": f"{teeth.count}{', internal' * gear.internal}",
        "Normal module, mm": f"{teeth.module:g}",
        "Normal pressure angle, °": f"{gear.pressure_angle:g}",
        "Helix angle, °": f"{gear.helix_angle:.7g}",
        "Hand of the upper helix": f"{gear.hand}",
        "Profile shift, modules": millimetres(teeth.shift, 4),
        "Addendum / dedendum, modules": f"{gear.addendum:.4g} / {gear.dedendum:.4g}",
    }
    if not gear.internal:
        column["Rack's tip corner, modules"] = millimetres(Rack(teeth).corner_radius / teeth.module)
    sizes = {
        "Thickness allowance": gear.thickness_allowance,
        "Tip diameter": 2 * teeth.tip_radius,
        "Root diameter": 2 * teeth.root_radius,
        "Width of one helix": part.helix_width,
        "Groove width": part.groove_width,
        **({"Groove diameter": 2 * part.groove_radius} if part.groove_width else {}),
        "Face width": part.face_width,
    }
    return column | {f"{label}, mm": millimetres(size) for label, size in sizes.items()}


def _given(table: Table, name: str = "") -> Iterator[list[str]]:
    keys, nested = [], []
    for key in to_mapping(table):
        value, rule = getattr(table, key), rules(type(table))[key]
        if issubclass(rule.kind, Table):
            nested += [(each, f"{name}.{key}".lstrip(".")) for each in (value if rule.many else [value])]
        else:
            text = f"{value:.10g}" if isinstance(value, float) else f"{value}".lower()
            keys.append(f"{key} = {text}{'°' if rule.unit == 'degrees' else f' {rule.unit}'.rstrip()}")
    if keys:
        yield [f"[{name}]", "; ".join(keys)]
    for each, dotted in nested:
        yield from _given(each, dotted)


def _assumptions(layout: Layout) -> Iterator[str]:
    yield "The axis is Z, and the middle of the groove is at Z = 0. The upper helix is the one toward +Z."
    hob = next((plan.hob for plan in layout.groove.by_gear().values() if plan.hob), None)
    if hob is None:
        return
    yield (
        "The hob is taken as its tip cylinder, at full depth, with the gear's own rack as its profile; the other "
        "helix is taken as its tip cylinder, with no chamfer. The arbor, the hob's hubs, stock on the blank and the "
        "machine's stopping tolerance are not modelled: the groove's clearance must cover them."
    )
    ends = "The hob's ends are not given, so it is taken to be long, which can only widen the groove."
    if hob.overhang:
        ends = "The hob's overhang is to the end nearest the other helix, on both helices."
    elif hob.length:
        ends = "The hob is centred on the crossing point; shifting it can call for a wider groove."
    yield f"{ends} {'The result holds from new to worn.' if hob.wear else 'No regrinding is allowed for.'}"
