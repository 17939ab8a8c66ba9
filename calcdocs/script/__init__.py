"""Calc scripts, each run once and traced → the record.

api/        what a script imports, as it behaves in plain Python
tracing/    the state of a run: the session, its frames, and values that remember their formula
recording/  a traced value → its entry in the record and its block on the page
symbolic/   an @equation → the formula for what is asked of it
slips/      guards against habits of hand calculation that would give a wrong number
typos/      a mistyped line → the line corrected
rules/      how each kind of Python syntax is evaluated
forms/      how each function that has a printed form is called
"""
