"""For each kind of table: `check` compares what was read with the records, and `store` stores the rows that pass.

`undo` takes what `store` returned, and so does `undo_condition`, which says whether anything depends on it.
"""
