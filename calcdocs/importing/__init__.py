"""A file of another tool → a new project.

`reading.py` chooses the reader by the file's ending. Each reader has a folder, and gives an `Imported`, which
`writing.py` puts on the disk.
"""
