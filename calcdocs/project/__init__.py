"""A folder or a lone script → the project's settings and the list of its files.

`access` opens the files that scripts name, and `writing` is how outputs and revisions reach the disk.
"""
