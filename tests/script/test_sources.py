import ast
import io
import tokenize
from pathlib import Path

import calcdocs
from calcdocs.script.sources import Source

ROOT = Path(calcdocs.__file__).parents[1]
AWKWARD = '''
a = "#1"  # 説明 [m]
b = f("#", 'x',  # first
      2)
c = """# no
# no"""  # last "quoted"
d = 1; e = "é#"  # shared
f = """# no
"""
if a == "#": g = '#'  # head
def h(x="#"):  # title
    return (x  # inner
    )  # outer
'''


def test_comments_are_those_that_pythons_tokenizer_finds():
    for text in (AWKWARD, *(path.read_text("utf-8") for path in (ROOT / "projects").rglob("*.py"))):
        tokens = tokenize.generate_tokens(io.StringIO(text).readline)
        by_line = {token.start[0]: token.string for token in tokens if token.type == tokenize.COMMENT}
        source = Source("a.py", "a.py", text)
        for node in (node for node in ast.walk(source.tree) if isinstance(node, ast.stmt)):
            head = getattr(node, "test", None) or getattr(node, "iter", None)
            last = head.end_lineno if head else node.lineno if hasattr(node, "body") else node.end_lineno
            assert source.comment(node) == (by_line.get(last) or by_line.get(node.lineno, ""))
