"""Meshes each example's STEP file in gmsh with no healing, and finds its shortest edge.

python -m benchmarks.step_in_gmsh
"""

from __future__ import annotations

import tempfile
import warnings
from pathlib import Path

import gmsh

import hbgear_cad as hb
from tests.support.designs import EXAMPLES

NAMES = ("pinion", "featured_pinion", "turbo_pair", "ring_pair", "printed_pair", "mill_pinion")


def mesh(step: Path, size: float) -> tuple[float, int, float]:
    """The shortest edge, the number of tetrahedra and their volume. gmsh heals nothing unless asked."""
    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.MeshSizeMax", size)
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
        gmsh.open(str(step))
        shortest = min(gmsh.model.occ.getMass(*edge) for edge in gmsh.model.getEntities(1))
        gmsh.model.mesh.generate(3)
        volumes = gmsh.model.mesh.getElementQualities(gmsh.model.mesh.getElementsByType(4)[0], "volume")
    finally:
        gmsh.finalize()
    return shortest, len(volumes), volumes.sum()


def main() -> None:
    warnings.simplefilter("ignore", hb.DesignWarning)
    print("| example | shortest edge, mm | tetrahedra | their volume against the solid's |")
    with tempfile.TemporaryDirectory() as folder:
        for name in NAMES:
            design = hb.load(EXAMPLES / f"{name}.toml")
            build = hb.export(design, Path(folder, f"{name}.step"))
            for step, built in zip(build.files[-2:], filter(None, (build, build.mate)), strict=True):
                shortest, count, volume = mesh(step, 1.5 * design.gear.module)
                print(
                    f"| {step.stem} | {shortest:.3f} | {count:,} | {volume / built.volume_mm3 - 1:+.2%} |", flush=True
                )


if __name__ == "__main__":
    main()
