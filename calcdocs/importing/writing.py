"""Puts an imported project on the disk, whole or not at all."""

import json
import shutil
from contextlib import suppress
from pathlib import Path

from calcdocs.importing.model import Imported
from calcdocs.project.settings import FILE
from calcdocs.project.writing import refuse_used_folder, write_files


def write_project(imported: Imported, folder: Path) -> None:
    refuse_used_folder(folder)
    settings = {"title": imported.title, "language": imported.language, "slips": "error", **imported.settings}
    files = {FILE: "".join(f"{name} = {_quoted(text)}\n" for name, text in settings.items()), **imported.files}
    made = [one for one in (folder, *folder.parents) if not one.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        write_files(folder, {name: one.encode() if isinstance(one, str) else one for name, one in files.items()})
    except BaseException:
        for path in {folder / Path(name).parts[0] for name in files}:
            with suppress(OSError):
                shutil.rmtree(path) if path.is_dir() else path.unlink()
        for path in made:
            with suppress(OSError):
                path.rmdir()
        raise


def _quoted(text: str) -> str:
    """JSON's escapes are TOML's too."""
    return json.dumps("".join(one if one.isprintable() else " " for one in text), ensure_ascii=False)
