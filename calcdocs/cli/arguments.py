"""Arguments and options that several commands take."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

ProjectPath = Annotated[Path, typer.Argument(metavar="PATH", help="A project's folder, or one .py file.")]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="ID=VALUE", help='Replace an input, as in "pipe.Q=0.40 m^3/s". May be repeated.'),
]


class Language(StrEnum):
    JA = "ja"
    EN = "en"
