"""Apex symmetry: where to probe the two helices (`probing`), and what the measurements say.

`given` checks the `readings`, and `from_angles` or `from_points` gives the `apexes`. Points pass through `registration`
and `sorting` onto the `nominal` surface, and become `flanks`. `misfit`, `origin`, `mixtures`, `deviations`,
`unmeasured`, `left_out`, `beyond_edges`, `unconfirmed`, `slopes`, `relative_angles` and `unit_slips` look for reasons
not to trust them. `uncertainty` and `verdict` finish, and `results` has what comes out.
"""
