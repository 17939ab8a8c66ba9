"""A report PDF and what it should be → the pages that were altered, and just what was compared.

`references` finds the issued report, and `inspection` chooses what to rely on. `order` pairs the pages, by their
digests or by their looks in a `viewer`. `annotations` judges stamps and comments. A PDF with neither digests nor an
issued copy is held against its own record, by `legibility` and `printed_values`. `findings` is what they all give.
"""
