"""A Jupyter notebook that was written for handcalcs → a project of one script.

`cells` reads the file. `markdown` makes prose of its text, and `code` statements of its code, with `expressions` and
`unit_names` for the units. None of these runs anything. `proof` compares the script's values with those that `saved`
reads from handcalcs' LaTeX. It runs the script in the process of `trial`, if `arithmetic` finds nothing else in it or
the user asks.
"""
