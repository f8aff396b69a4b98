"""The turned blank as a solid."""

from __future__ import annotations

from itertools import pairwise

from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeWire
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.GC import GC_MakeArcOfCircle
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt
from OCP.TopoDS import TopoDS_Shape

from hbgear_cad.geometry.blank import blank_outline
from hbgear_cad.geometry.part import Part


def make_blank(part: Part) -> TopoDS_Shape:
    """The part as it leaves the lathe: no teeth and no keyway."""
    outline = blank_outline(part)
    wire = BRepBuilderAPI_MakeWire()
    for before, corner in pairwise([outline[-1], *outline]):
        start, end = _point(before.radius, before.height), _point(corner.radius, corner.height)
        curve = (GC_MakeArcOfCircle(start, _point(*corner.via), end).Value(),) if corner.via else (start, end)
        wire.Add(BRepBuilderAPI_MakeEdge(*curve).Edge())
    section = BRepBuilderAPI_MakeFace(wire.Wire(), True).Face()
    return BRepPrimAPI_MakeRevol(section, gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1))).Shape()


def _point(radius: float, height: float) -> gp_Pnt:
    return gp_Pnt(radius, 0, height)
