import math

import gmsh
import numpy as np
import pytest

import hbgear_cad as hb
from hbgear_cad.mesh.quality import NATURAL, measure
from tests.support.designs import reference

GMSH_ORDER = [*range(8), 8, 11, 16, 9, 17, 10, 18, 19, 12, 15, 13, 14]


@pytest.mark.parametrize("size", [8, 20])
def test_a_sheared_box_and_its_mirror_image(size):
    nodes = NATURAL[:size] @ np.array([[1, 0, 0], [0, 2, 0], [3 * math.tan(1), 0, 3]])
    for sign in (1, -1):
        worst, volume = measure(nodes * [1, sign, 1], np.arange(size)[None])
        assert (worst[0], volume[0]) == pytest.approx((sign * math.cos(1), sign * 48))


def test_a_mid_side_node_past_the_quarter_point_inverts_the_element():
    nodes = NATURAL.copy()
    nodes[8, 0] = 0.6
    assert measure(nodes, np.arange(20)[None])[0] < 0


def test_gmsh_finds_the_same_quality_and_volume():
    mesh = hb.build_mesh(reference(bore=0, stagger=0.5), density="coarse", sector=6, fine_teeth=1)
    tags = np.arange(1, len(mesh.elements) + 1)
    gmsh.initialize(interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        body = gmsh.model.addDiscreteEntity(3)
        gmsh.model.mesh.addNodes(3, body, np.arange(1, len(mesh.nodes) + 1), mesh.nodes.ravel())
        gmsh.model.mesh.addElementsByType(body, 17, tags, mesh.elements[:, GMSH_ORDER].ravel() + 1)
        places, weights = gmsh.model.mesh.getIntegrationPoints(17, "Gauss6")
        determinants = gmsh.model.mesh.getJacobians(17, places)[1]
        at_nodes = gmsh.model.mesh.getJacobians(17, NATURAL.ravel())[0].reshape(-1, 3, 3)
        least = gmsh.model.mesh.getElementQualities(tags, "minDetJac")  # A bound over each whole element.
    finally:
        gmsh.finalize()
    assert least.min() > 0
    assert (determinants.reshape(len(tags), -1) @ weights).sum() == pytest.approx(mesh.volume_mm3, rel=1e-8)
    scaled = np.linalg.det(at_nodes) / np.linalg.norm(at_nodes, axis=2).prod(axis=1)
    assert scaled.min() == pytest.approx(mesh.scaled_jacobians.min(), rel=1e-6)
