"""Mesh stiffness, symmetry inspection and the shaving check."""
