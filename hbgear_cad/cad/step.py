"""STEP (AP214, millimetres) and BREP files."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from OCP.APIHeaderSection import APIHeaderSection_MakeHeader
from OCP.BRep import BRep_Builder
from OCP.BRepTools import BRepTools
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt, gp_Trsf, gp_Vec
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.Quantity import Quantity_Color, Quantity_ColorRGBA, Quantity_TypeOfColor
from OCP.StepBasic import StepBasic_Product
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_Controller, STEPControl_StepModelType, STEPControl_Writer
from OCP.TCollection import TCollection_ExtendedString, TCollection_HAsciiString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Compound, TopoDS_Shape
from OCP.XCAFDoc import XCAFDoc_ColorType, XCAFDoc_DocumentTool

from hbgear_cad.model.errors import HbgearError
from hbgear_cad.version import __version__

_SETTINGS = {
    "write.step.schema": "AP214IS",
    "write.step.unit": "MM",
    "xstep.cascade.unit": "MM",
    "write.surfacecurve.mode": "On",
}


@dataclass(frozen=True)
class Component:
    """A named shape, turned by `turn` radians about Z and then moved to X = `x`.

    The colour is red, green, blue and, if given, opacity, each from 0 to 1.
    """

    name: str
    shape: TopoDS_Shape
    x: float = 0.0
    turn: float = 0.0
    colour: tuple[float, ...] | None = None

    @property
    def location(self) -> TopLoc_Location:
        motion = gp_Trsf()
        motion.SetRotation(gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1)), self.turn)
        motion.SetTranslationPart(gp_Vec(self.x, 0, 0))
        return TopLoc_Location(motion)


def write_step(path: Path, name: str, components: Sequence[Component]) -> None:
    """Writes one component as a product called `name`, or several, placed and coloured, as an assembly of that name."""
    STEPControl_Controller.Init_s()
    with _settings():
        writer = _product(name, components[0].shape) if len(components) == 1 else _assembly(name, components)
        header = APIHeaderSection_MakeHeader(writer.Model())
        header.SetName(TCollection_HAsciiString(_plain(name)))
        header.SetOriginatingSystem(TCollection_HAsciiString(f"hbgear-cad {__version__}"))
        stream = io.BytesIO()
        _check(writer.WriteStream(stream) == IFSelect_ReturnStatus.IFSelect_RetDone)
    path.write_bytes(stream.getbuffer())


def write_brep(path: Path, components: Sequence[Component]) -> None:
    """Writes one component as it is, or several as a compound."""
    shape = components[0].shape
    if len(components) > 1:
        shape, builder = TopoDS_Compound(), BRep_Builder()
        builder.MakeCompound(shape)
        for component in components:
            builder.Add(shape, component.shape.Moved(component.location))
    stream = io.BytesIO()
    BRepTools.Write_s(shape, stream)
    path.write_bytes(b"DBRep_DrawableShape\n" + stream.getvalue())


def _check(done: bool) -> None:
    if not done:
        raise HbgearError("Open CASCADE could not write this shape as STEP. Try a .brep file.")


def _product(name: str, shape: TopoDS_Shape) -> STEPControl_Writer:
    """The plain writer can skip the graph of entities, whose self-check grows with the square of the teeth."""
    writer = STEPControl_Writer()
    status = writer.Transfer(shape, STEPControl_StepModelType.STEPControl_AsIs, False)
    _check(status == IFSelect_ReturnStatus.IFSelect_RetDone)
    model = writer.Model()
    entities = map(model.Value, range(1, model.NbEntities() + 1))
    product = next(entity for entity in entities if isinstance(entity, StepBasic_Product))
    product.SetId(TCollection_HAsciiString(_plain(name)))
    product.SetName(TCollection_HAsciiString(_plain(name)))
    return writer


def _assembly(name: str, components: Sequence[Component]) -> STEPControl_Writer:
    writer = STEPCAFControl_Writer()
    _check(writer.Transfer(_document(name, components)))
    return STEPControl_Writer(writer.Writer().WS(), False)


def _document(name: str, components: Sequence[Component]) -> TDocStd_Document:
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    colours = XCAFDoc_DocumentTool.ColorTool_s(document.Main())
    assembly = shapes.NewShape()
    for component in components:
        label = shapes.AddShape(component.shape, False)
        _name(label, component.name)
        if component.colour:
            colour = Quantity_Color(*component.colour[:3], Quantity_TypeOfColor.Quantity_TOC_sRGB)
            colour = Quantity_ColorRGBA(colour, (*component.colour, 1.0)[3])
            colours.SetColor(label, colour, XCAFDoc_ColorType.XCAFDoc_ColorSurf)
        _name(shapes.AddComponent(assembly, label, component.location), component.name)
    _name(assembly, name)
    shapes.UpdateAssemblies()
    return document


def _name(label: TDF_Label, name: str) -> None:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(_plain(name), True))


def _plain(text: str) -> str:
    """Open CASCADE escapes quotes and backslashes itself, but passes control characters through."""
    return "".join(char if char.isprintable() else "_" for char in text)[:200]


@contextmanager
def _settings() -> Iterator[None]:
    """Our settings and no chatter on standard output. Both are global, so the caller's are put back."""
    printers = list(Message.DefaultMessenger_s().Printers())
    levels = [printer.GetTraceLevel() for printer in printers]
    before = {name: Interface_Static.CVal_s(name) for name in _SETTINGS}
    for printer in printers:
        printer.SetTraceLevel(Message_Gravity.Message_Fail)
    for name, value in _SETTINGS.items():
        Interface_Static.SetCVal_s(name, value)
    try:
        yield
    finally:
        for name, value in before.items():
            Interface_Static.SetCVal_s(name, value)
        for printer, level in zip(printers, levels, strict=True):
            printer.SetTraceLevel(level)
