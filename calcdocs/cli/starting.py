"""Starts a project as a copy of the starter or of a shipped example."""

from contextlib import suppress
from pathlib import Path

from calcdocs.errors import CalcError, did_you_mean
from calcdocs.messages import tr, user_language
from calcdocs.project.writing import refuse_used_folder
from calcdocs.shipped import shipped_folder

_STARTERS = Path(__file__).with_name("starter")


def start_project(folder: Path, example: str | None, language: str | None) -> None:
    source = _STARTERS / (language or user_language()) if example is None else _example(example, language)
    refuse_used_folder(folder)
    made: list[Path] = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path in sorted(source.rglob("*")):
            name = path.relative_to(source)
            if name.parts[0] == "build" or any(part.startswith((".", "__pycache__")) for part in name.parts):
                continue
            if path.is_dir():
                (folder / name).mkdir()
                made.append(folder / name)
            else:
                with (folder / name).open("xb") as copy:  # without its mode: an installed file may be read-only
                    made.append(folder / name)
                    copy.write(path.read_bytes())
        if example is None:
            (folder / "data").mkdir(exist_ok=True)
    except BaseException:
        for path in reversed(made):
            with suppress(OSError):
                (path.rmdir if path.is_dir() else path.unlink)()
        raise


def _example(name: str, language: str | None) -> Path:
    examples = {path.parent.name: path.parent for path in sorted(shipped_folder("projects").glob("*/calcs"))}
    if name not in examples:
        remedy = did_you_mean(name, examples) + tr("The examples are {examples}.", examples=", ".join(examples))
        raise CalcError(tr("There is no example called {name!r}.", name=name), remedy)
    if language is not None:
        raise CalcError(tr("An example comes in one language only."), tr("Leave out --language."))
    return examples[name]
