"""Writes a mesh as an ANSYS archive in the blocked format."""

from __future__ import annotations

from pathlib import Path
from typing import TextIO

import numpy as np

from hbgear_cad.formats.number_rows import write_list, write_rows
from hbgear_cad.geometry.numerics import Ints
from hbgear_cad.mesh.hexahedra import HexMesh
from hbgear_cad.version import __version__


def write_cdb(path: Path, mesh: HexMesh) -> None:
    """Writes SOLID186 or SOLID185 elements and the material, with each set as a component."""
    nodes, (elements, size) = len(mesh.nodes), mesh.elements.shape
    material = mesh.layout.design.material
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write(f"/COM,Herringbone gear mesh from hbgear-cad {__version__}\n/PREP7\n/NOPR\n/UNITS,MPA\n")
        # Enhanced strain keeps 8-node bricks from locking as the teeth bend.
        file.write("ET,1,186\n" if size == 20 else "ET,1,185\nKEYOP,1,2,2\n")
        file.write(f"NBLOCK,6,SOLID,{nodes:10d},{nodes:10d}\n(3i9,6e21.13e3)\n")
        write_rows(file, f"%9d{0:9d}{0:9d}{'%21.13E' * 3}\n", np.arange(1, nodes + 1), mesh.nodes)
        file.write(f"N,R5.3,LOC,       -1,\nEBLOCK,19,SOLID,{elements:10d},{elements:10d}\n(19i10)\n")
        # Material, type, real constants and section 1, then the number of nodes; a line holds 19 fields.
        row = "".join(f"{field:10d}" for field in (1, 1, 1, 1, 0, 0, 0, 0, size, 0)) + "%10d" * 9 + "\n"
        row += "%10d" * 12 + "\n" if size == 20 else ""
        write_rows(file, row, np.arange(1, elements + 1), mesh.elements + 1)
        file.write(f"{-1:10d}\n")
        for name, members in mesh.element_sets.items():
            _write_component(file, name, "ELEM", members + 1)
        for name in mesh.face_sets:
            _write_component(file, name, "NODE", mesh.node_set(name) + 1)
        for label, value in (("EX  ", material.youngs_modulus), ("NUXY", material.poisson_ratio)):
            file.write(f"MPTEMP,R5.0, 1, 1,  0.00000000    ,\nMPDATA,R5.0, 1,{label},{1:8d}, 1,{value:16.9g},\n")
        file.write("/GO\nFINISH\n")


def _write_component(file: TextIO, name: str, kind: str, numbers: Ints) -> None:
    """A run of rising numbers is written as its first and, negated, its last."""
    breaks = np.diff(numbers) != 1
    starts, ends = np.append(True, breaks), np.append(breaks, True)
    items = np.where(starts, numbers, -numbers)[starts | ends]
    file.write(f"CMBLOCK,{name},{kind},{len(items):8d}\n(8i10)\n")
    write_list(file, "%10d", items, 8)
