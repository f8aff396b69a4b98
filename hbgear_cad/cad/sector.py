"""Some of a part's teeth, with the body beneath them, as a solid of their own."""

from __future__ import annotations

from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopoDS import TopoDS, TopoDS_Solid

from hbgear_cad.boundary.brep_text import solid_text
from hbgear_cad.boundary.wedge import wedge_faces
from hbgear_cad.cad.measure import common, members
from hbgear_cad.cad.solid import load_solid, make_solid
from hbgear_cad.geometry.part import Part
from hbgear_cad.model.errors import InputError


def make_sector(part: Part, count: int) -> TopoDS_Solid:
    """`count` teeth about tooth 0, cut along the middles of two spaces."""
    shape = common(make_solid(part), load_solid(solid_text(wedge_faces(part, count))))
    solids = list(members(shape, TopAbs_ShapeEnum.TopAbs_SOLID)) if shape else []
    if len(solids) != 1 or not BRepCheck_Analyzer(solids[0]).IsValid():
        raise InputError(
            "sector",
            f"is {count}, which Open CASCADE cannot cut from the {part.teeth.name} as one valid solid. "
            "Try another number, or leave out the keyway.",
        )
    return TopoDS.Solid(solids[0])
