"""The files of a symmetry inspection: measured points, angle differences, budgets and probing plans."""
