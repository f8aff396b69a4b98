"""Triangles and hexahedra, laid straight on the tooth surface."""
