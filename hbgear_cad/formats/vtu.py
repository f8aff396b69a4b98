"""Writes a mesh for ParaView and other readers of VTK files."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hbgear_cad.mesh.hexahedra import HexMesh

_TOOTH_SET = re.compile(r"(\w+?)_T(\d+)(_\w+)")


def write_vtu(path: Path, mesh: HexMesh) -> None:
    """The format has no sets, so each is an array of 1 and 0.

    The teeth's sets share arrays such as GEAR_UPPER_LEFT_FLANK, which hold the tooth's number, or −1.
    """
    import meshio

    on_nodes: dict[str, NDArray] = {}
    for name in mesh.face_sets:
        tooth = _TOOTH_SET.fullmatch(name)
        key = tooth[1] + tooth[3] if tooth else name
        if key not in on_nodes:
            on_nodes[key] = np.full(len(mesh.nodes), -1, np.int16) if tooth else np.zeros(len(mesh.nodes), np.int8)
        on_nodes[key][mesh.node_set(name)] = int(tooth[2]) if tooth else 1
    on_elements: dict[str, list[NDArray]] = {"scaled_jacobian": [mesh.scaled_jacobians.astype(np.float32)]}
    for name, members in mesh.element_sets.items():
        on_elements[name] = [np.bincount(members, minlength=len(mesh.elements)).astype(np.int8)]
    cells = [("hexahedron20" if mesh.elements.shape[1] == 20 else "hexahedron", mesh.elements.astype(np.int32))]
    meshio.vtu.write(path, meshio.Mesh(mesh.nodes, cells, point_data=on_nodes, cell_data=on_elements))
