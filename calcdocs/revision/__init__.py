"""Two records → what changed and why, as text, as JSON and as a document; and the revisions that a project has issued.

`outline` makes a record a tree, `matching` pairs two trees, and `causes` leads each change back to its `edits`, which
`undoing` tests. `statements` compares the sources, and `leftovers` lists what nothing else accounts for.
`comparison` is the outcome, which `as_text`, `as_json` and `table/` print, and `bars` marks in a report.
`editions` opens the two records. `issuing` freezes a revision, `issued` reads one, and `history` lists them in a build.
`printing` keeps a digest of each page, and `pages/` compares a PDF's pages.
"""
