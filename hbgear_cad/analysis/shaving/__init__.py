"""Shaving an internal gear: the crossed-axis mesh, and whether the cutter's tips clear the ring's."""
