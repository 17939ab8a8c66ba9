"""The process in which an imported script is run: a project's folder → its values and warnings, as JSON in a file."""

import json
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from calcdocs.errors import CalcError
from calcdocs.messages import shown
from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project

_MEMORY = 3_000_000_000


def _outcome(folder: Path) -> dict[str, Any]:
    try:
        record = run_project(open_project(folder)).record
    except CalcError as error:
        return {"error": [f"{error.file}:{error.line}", *_both(error.cause + " " + error.remedy)]}
    return {
        "numbers": [[id, one.name, one.value, one.unit, bool(one.formula)] for id, one in record.values.items()],
        "texts": [[id, one.name, one.value, "", False] for id, one in record.objects.items() if one.form == "text"],
        "warnings": [[one.source, *_both(one.message)] for one in record.warnings],
        "failed": sum(check.fails for check in record.checks),
    }


def _both(message: str) -> list[str]:
    return [shown(message, "en"), shown(message, "ja")]


if __name__ == "__main__":
    if sys.platform != "win32" and "limited" in sys.argv[3:]:
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY))
    Path(sys.argv[2]).write_text(json.dumps(_outcome(Path(sys.argv[1]))), encoding="ascii")
