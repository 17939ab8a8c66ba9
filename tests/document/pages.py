"""A script's report as lines of text."""

from calcdocs.document import model
from calcdocs.document.compose import compose
from calcdocs.script.run import run_project
from tests.document.records import rows, text
from tests.scripts import plain, write_project


def composed(folder, script, settings="", files=None, **options):
    project = write_project(folder, script, 'language = "ja"\n' + settings, files)
    return compose(run_project(project), project, **options)


def lines(document):
    found = []
    for block in model.walk(document.blocks):
        match block:
            case model.Heading():
                found.append(f"# {text(block.content)}")
            case model.Paragraph():
                found.append(text(block.content))
            case model.Equation():
                steps = "".join(f" {relation} {latex}" for relation, latex in block.steps)
                found.append(f"{text(block.label)}: {plain(block.left + steps)} {text(block.tail)}".strip())
            case model.Table():
                found += ["| " + " | ".join(row) for row in rows(block)]
    return [line.replace("$", "") for line in found]


def between(found, heading):
    """The lines under a heading."""
    rest = found[found.index(f"# {heading}") + 1 :]
    return rest[: next((at for at, line in enumerate(rest) if line.startswith("# ")), len(rest))]
