"""Frozen, self-checking values: what a design file says."""
