"""The options of every command that evaluates measured points."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hbgear_cad.analysis.symmetry.unnamed import UNNAMED_PART
from hbgear_cad.cli import flags
from hbgear_cad.model.errors import InputError

if TYPE_CHECKING:
    from hbgear_cad.analysis.symmetry.results import Symmetry
    from hbgear_cad.model.design import Design


_PANEL = "Measured symmetry"


def _option(flag: str, metavar: str | None, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel=_PANEL)


def _length(flag: str, text: str) -> Any:
    return flags.length(text, flag, rich_help_panel=_PANEL)


Points = Annotated[Path | None, _option("--points", "PATH", "Measured points or angle differences, to evaluate.")]
Tolerance = Annotated[float | None, _length("--tolerance", "The symmetry tolerance: the zone's whole width.")]
ProbeRadius = Annotated[float | None, _length("--probe-radius", "The ball's radius. Points are then its centres.")]
Compensated = Annotated[bool, _option("--compensated", None, "The points are on the surface, whatever the ball.")]
Budget = Annotated[Path | None, _option("--budget", "PATH", "The uncertainty budget, TOML or JSON.")]
Units = Annotated[str | None, _option("--units", "mm|inch", "Overrides the unit that the point file states.")]
SheetName = Annotated[str | None, _option("--sheet", "NAME", "The workbook's sheet, by its name or number.")]
Columns = Annotated[
    str | None, _option("--columns", "LIST", "The columns to read, by heading or number, as in x=Xm,y=Ym,z=7.")
]
Harmless = Annotated[
    str | None, _option("--harmless", "LIST", "Vouch for what is not understood, as in 1,52-54,column7,sheet2.")
]
MaxDeviation = Annotated[
    float | None, _length("--max-deviation", "Leave out, and list, points further than this from their flank.")
]
PartName = Annotated[str, _option("--part", "gear|mate|ring", "Which gear of a pair or a set is measured.")]


@dataclass(frozen=True)
class Inspection:
    """Each field is named as its flag is."""

    tolerance: float | None = None
    probe_radius: float | None = None
    compensated: bool = False
    budget: Path | None = None
    units: str | None = None
    max_deviation: float | None = None
    part: str = "gear"
    sheet: str | None = None
    columns: str | None = None
    harmless: str | None = None

    def given(self, ignoring: Collection[str] = ()) -> list[str]:
        """The flags that the user set."""
        changed = (field.name for field in dataclasses.fields(self) if getattr(self, field.name) != field.default)
        return [f"--{name.replace('_', '-')}" for name in changed if name not in ignoring]

    def evaluate_if_any(self, design: Design, points: Path | None) -> Symmetry | None:
        if points is None and self.given():
            raise InputError(self.given()[0], "is for measured points. Add --points, or leave it out.")
        return None if points is None else self.evaluate(design, points)

    def evaluate(self, design: Design, points: Path) -> Symmetry:
        from hbgear_cad.formats.measurements.read import load_measurements, load_uncertainty_budget
        from hbgear_cad.jobs.symmetry import evaluate_symmetry

        flags.note_bare_lengths(
            design.units, tolerance=self.tolerance, probe_radius=self.probe_radius, max_deviation=self.max_deviation
        )
        budget = load_uncertainty_budget(self.budget) if self.budget else None
        with flags.named(*vars(self)):
            return evaluate_symmetry(
                design,
                load_measurements(
                    points, units=self.units, sheet=self.sheet, columns=self.columns, harmless=self.harmless
                ),
                tolerance=self.tolerance,
                probe_radius=self.probe_radius or 0.0,
                compensated=self.compensated,
                budget=budget,
                max_deviation=self.max_deviation,
                part=self.part,
            )


def part_as_given(context: typer.Context, part: str) -> str:
    """Tells the default of --part from the same word typed out."""
    source = context.get_parameter_source("part")
    return UNNAMED_PART if source and source.name == "DEFAULT" else part
