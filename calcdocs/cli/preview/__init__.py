"""The live preview, in which inputs can be tried.

`watching` runs one job at a time in a worker, for each save and each request that `server` takes from the page.
`trials` holds the trial values and says which `jobs` each of those needs. `fields` finds the inputs on a page, `entry`
reads what was typed into one, and `rewriting` and `saving` put it into its script. `panel` is the page's controls.
"""
