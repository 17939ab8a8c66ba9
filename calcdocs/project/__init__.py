"""A folder or a lone script → the project's settings and the list of its files.

`toml` reads project.toml, and `pointing` puts a corrected line into an error, for scripts too.
`access` opens the files that scripts name, and `paths` finds them on the disk. `strays` lists the files that look like
a part of the project and are none. `writing` is how outputs and revisions reach the disk.
"""
