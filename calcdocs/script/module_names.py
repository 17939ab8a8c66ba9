"""Finds a helper module whose file name is stored as macOS writes it. Python composes the names in a script."""

import importlib.util
from collections.abc import Iterable
from importlib.machinery import ModuleSpec
from pathlib import Path

from calcdocs.project.paths import as_stored


def decomposed_module(name: str, folders: Iterable[str]) -> ModuleSpec | None:
    last = name.rpartition(".")[2]
    for folder in () if last.isascii() else folders:
        package = as_stored(Path(folder, last))
        for file in (package / "__init__.py", as_stored(Path(folder, f"{last}.py"))):
            if file.is_file():
                return importlib.util.spec_from_file_location(name, file)
        if package.is_dir():
            spec = ModuleSpec(name, None, is_package=True)
            spec.submodule_search_locations = [str(package)]
            return spec
    return None
