"""The frozen data model that every later stage reads, and its JSON.

`model` holds values and checks, and `blocks` what each script prints. `storage` writes results.json; `reading` reads
it, and refuses one that lacks `soundness`.
"""
