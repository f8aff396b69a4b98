"""Apex symmetry: where to probe the two helices, and what the measurements say."""
