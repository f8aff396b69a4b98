"""A shop's list of hobs and other tools. `read` leads the way.

`header` settles the `columns` by their `headings`, and `listing` goes down the rows. `lines` and `sections` take those
that give no tool. For any other, `kinds` tells the tool's kind, and `rows` reads its `quantities` through `values`,
`rack` and `tools`. What is left may rule the tool out: `row_doubts`, `notes` and `mentions` make remarks of it, unless
`spare_cells`, `facts` and `labels` understand it. `shaper_pairs` matches the hands, and `findings` has the warnings.
"""
