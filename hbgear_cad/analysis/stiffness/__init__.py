"""Mesh stiffness, transmission error and load along the contact lines of a pair."""
