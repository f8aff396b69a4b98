"""Apex symmetry: where to probe the two helices (`probing`), and what the measurements say.

`given` checks them, and `from_angles` or `from_points` gives the apex offsets. Points pass through `registration` and
`sorting` onto the `nominal` surface, and become `flanks`. `misfit`, `origin`, `mixtures`, `deviations`, `unmeasured`,
`left_out`, `slopes`, `relative_angles` and `unit_slips` look for reasons not to trust them. `uncertainty` and `verdict`
finish, and `results` has the types.
"""
