"""Checks of a hexahedral mesh that use none of the mesher's own tables."""

import numpy as np
from scipy.spatial import cKDTree

import hbgear_cad as hb

TINY = hb.MeshDensity(flank=3, fillet=2, depth=1, layers=3, body=12)
ABAQUS_FACES = np.array([[1, 2, 3, 4], [5, 8, 7, 6], [1, 5, 6, 2], [2, 6, 7, 3], [3, 7, 8, 4], [4, 8, 5, 1]]) - 1


def skin(mesh):
    """The faces that only one element has, as 6 × element + face. No face may have three."""
    faces = np.sort(mesh.elements[:, ABAQUS_FACES].reshape(-1, 4), axis=1)
    order = np.lexsort(faces.T)
    same = (faces[order[1:]] == faces[order[:-1]]).all(axis=1)
    assert not (same[1:] & same[:-1]).any()
    return np.sort(order[~(np.append(same, False) | np.append(False, same))])


def assert_sound(mesh):
    """No doubled or unused node, and no free face but the named ones, each named once: so the mesh conforms."""
    assert not cKDTree(mesh.nodes).query_pairs(1e-7 * mesh.layout.gear.teeth.module)
    assert np.bincount(mesh.elements.ravel(), minlength=len(mesh.nodes)).all()
    repeats = ("SUPPORT", "CONTACT", "ROOTS")
    named = [faces @ [6, 1] for name, faces in mesh.face_sets.items() if name.split("_")[1] not in repeats]
    assert np.array_equal(np.sort(np.concatenate(named)), skin(mesh))
    assert mesh.scaled_jacobians.min() > 0


def polar(mesh, name):
    """Radius, angle and height of a set's nodes."""
    x, y, z = mesh.nodes[mesh.node_set(name)].T
    return np.hypot(x, y), np.arctan2(y, x), z
