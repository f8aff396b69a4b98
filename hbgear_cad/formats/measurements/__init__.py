"""The files of a symmetry inspection: measured points, angle differences, budgets and probing plans.

`read` picks a reader: `dmis` or `pcdmis` for a machine's own text, `angles` (with `angle_columns`, `angle_rows` and
`beside_angles`), `characteristics` for a row to each coordinate, or `points` (with `columns`, `rows`, `deviations`,
`spare` and `groups`). Each shows what it did not read to `unread`, which makes doubts and `strays` of it, with
`unread_cells`, `setup_sizes`, `tolerances` and `totals`.
`vocabulary`, `harmless`, `forms` and `setup` know the words.
"""
