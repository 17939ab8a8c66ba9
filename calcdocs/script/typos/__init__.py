"""What was typed with an IME, or as on paper or in a spreadsheet → the user's own line, corrected.

A correction is only ever shown. What runs is what was typed.

statements   finds a statement in text that does not parse, and sets its strings and comments aside
habits       the rewrites, each with its reason
corrections  chooses the rewrites that a statement needs
reasons      Python's reason for a syntax error, in our words
names        a name that is not defined
grouping     a divisor or an exponent that has lost its brackets
marks        Markdown and Jinja marks that would print as they are typed
"""
