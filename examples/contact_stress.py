"""Solves a loaded pair in CalculiX, and plots the gear's stresses. Needs `ccx` on the PATH.

python examples/contact_stress.py [coarse|medium|fine]
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

import hbgear_cad as hb

QUARTERS = [[0, 4, 8, 7], [1, 5, 8, 4], [2, 6, 8, 5], [3, 7, 8, 6]]


def main(output: str = "contact_stress.png", **options: Any) -> Any:
    design = hb.load(Path(__file__).with_name("turbo_pair.toml"))
    mesh = hb.build_mesh(design, **options)
    result = hb.solve_contact(mesh)
    print(f"{len(mesh.nodes):,} nodes")
    print(f"Approach {result.approach_um:.2f} µm, stiffness {result.stiffness:.2f} N/(mm µm)")
    print(f"Torque on the mate's bore {result.reaction_torque:.1f} N m")
    print("Axial forces {:+.0f} and {:+.0f} N".format(*result.axial_forces))
    print("Root stress {gear:.0f} MPa in the gear, {mate:.0f} MPa in the mate".format(**result.root_stress))

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(1.25, 1))
    draw_teeth(left, mesh, result)
    draw_roots(right, mesh, result)
    figure.savefig(output, dpi=110)
    print(f"Wrote {output}")
    return result


def draw_teeth(axes: Any, mesh: Any, result: Any) -> None:
    """The gear's upper helix, seen from the side of its working flanks, and coloured by von Mises stress."""
    names = [name for name in mesh.face_sets if name.startswith("GEAR_T") or name in ("GEAR_GROOVE", "GEAR_END_UPPER")]
    faces = np.concatenate([mesh.faces(name) for name in names])
    faces = faces[(mesh.nodes[faces, 0].min(axis=1) > 20) & (mesh.nodes[faces, 2].min(axis=1) >= 0)]
    principal = result.principal_stresses
    mises = np.sqrt(np.square(principal - np.roll(principal, 1, axis=1)).sum(axis=1) / 2)

    toward_eye = np.array([0.83, 0.55, 0.1])
    up = np.array([0.0, 0.0, 1.0]) - toward_eye[2] * toward_eye
    seen = mesh.nodes @ np.column_stack([np.cross(up, toward_eye), up, toward_eye])
    nodes = np.column_stack([seen, mises])[faces]
    centres = nodes[:, 4:].sum(axis=1) / 2 - nodes[:, :4].sum(axis=1) / 4
    quarters = np.concatenate([nodes, centres[:, None]], axis=1)[:, QUARTERS].reshape(-1, 4, 4)
    quarters = quarters[np.argsort(quarters[..., 2].mean(axis=1))]
    drawn = PolyCollection(quarters[..., :2], array=quarters[..., 3].mean(axis=1), cmap="turbo", clim=(0, 400))
    drawn.set(edgecolor=(0, 0, 0, 0.25), linewidth=0.2)
    axes.add_collection(drawn)
    loaded = seen[mesh.node_set("GEAR_CONTACT_UPPER")]
    axes.set(
        xlim=(loaded[:, 0].min() - 3, loaded[:, 0].max() + 3), ylim=(loaded[:, 1].min() - 2, loaded[:, 1].max() + 2)
    )
    axes.set(aspect="equal", xticks=[], yticks=[], title="The gear's teeth in mesh, upper helix")
    axes.figure.colorbar(drawn, ax=axes, label="von Mises stress, MPa", extend="max", shrink=0.8)


def draw_roots(axes: Any, mesh: Any, result: Any) -> None:
    """The largest principal stress round each loaded fillet, in each plane of element corners."""
    tension = result.principal_stresses[:, -1]
    loaded = {tuple(face) for face in mesh.face_sets["GEAR_ROOTS_UPPER"]}
    for name, faces in mesh.face_sets.items():
        if name.endswith("_FILLET") and tuple(faces[0]) in loaded:
            nodes = mesh.node_set(name)
            heights = np.unique(mesh.nodes[mesh.faces(name)[:, :4], 2])
            peaks = [tension[nodes[mesh.nodes[nodes, 2] == height]].max() for height in heights]
            axes.plot(heights, peaks, marker=".", label=f"tooth {name.split('_')[1][1:]}")
    axes.set(xlabel="z, mm", ylabel="Largest principal stress, MPa", title="Root stress across the helix")
    axes.set_ylim(0, 1.15 * axes.get_ylim()[1])
    axes.legend(loc="upper center", ncols=3, fontsize="small")


if __name__ == "__main__":
    main(density=sys.argv[1] if sys.argv[1:] else "coarse", half=True)
