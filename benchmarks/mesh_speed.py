"""A million nodes of hexahedra against a tenth as many of gmsh's tetrahedra, on the reference gear.

python benchmarks/mesh_speed.py

Ours is the whole command, from start-up to a written file. gmsh's is its meshing alone, on one thread,
with the STEP file already read and nothing written. Needs Linux, for the peak memory.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import gmsh

import hbgear_cad as hb

GEAR = Path(__file__).parents[1] / "examples" / "pinion.toml"
NODES = 1_000_000
LAYERS = 25
"""With every tooth at the medium density, the fewest that make a million nodes."""


def hexahedra(path: Path) -> tuple[int, float, float]:
    """Nodes, seconds and peak megabytes of one run of the command."""
    command = [sys.executable, "-m", "hbgear_cad", "mesh", GEAR, "--layers", str(LAYERS), "-o", path, "--json"]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        printed = process.stdout.read()
        _, _, usage = os.wait4(process.pid, 0)
    return json.loads(printed)["nodes"], time.perf_counter() - start, usage.ru_maxrss / 1024


def tetrahedra(order: int, size: float) -> tuple[int, float]:
    """Nodes and seconds, with the largest element adjusted from `size` until the count is within 5% of its aim."""
    gmsh.option.setNumber("Mesh.ElementOrder", order)
    for _ in range(6):
        gmsh.model.mesh.clear()
        gmsh.option.setNumber("Mesh.MeshSizeMax", size)
        start = time.perf_counter()
        gmsh.model.mesh.generate(3)
        seconds, nodes = time.perf_counter() - start, len(gmsh.model.mesh.getNodes()[0])
        if abs(10 * nodes / NODES - 1) < 0.05:
            break
        size *= (10 * nodes / NODES) ** 0.5
    return nodes, seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        # These come first: a child's peak memory starts at its parent's, which the kernels will raise.
        ours = {suffix: hexahedra(Path(folder, f"gear{suffix}")) for suffix in (".cdb", ".inp", ".vtu")}
        hb.export(hb.load(GEAR), Path(folder, "gear.step"))
        gmsh.initialize()
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(Path(folder, "gear.step")))
    theirs = {"4-node": tetrahedra(1, 1.72), "10-node": tetrahedra(2, 5.0)}
    gmsh.finalize()
    for name, (nodes, seconds) in theirs.items():
        print(f"gmsh, {name} tetrahedra: {nodes:,} nodes, {seconds:.1f} s")
    for suffix, (nodes, seconds, megabytes) in ours.items():
        ratios = ", ".join(f"{seconds / other:.2f} of gmsh's {name} time" for name, (_, other) in theirs.items())
        print(f"hbgear mesh, {suffix}: {nodes:,} nodes, {seconds:.1f} s, {megabytes:.0f} MB; {ratios}")


if __name__ == "__main__":
    main()
