"""The command line: its commands, their options, and how an error ends it."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from calcdocs.cli import memory, revisions, tables, terminal, verifying
from calcdocs.cli.arguments import EngineOption, Language, Overrides, ProjectPath, matching, with_home
from calcdocs.errors import CalcError
from calcdocs.version import __version__

EXIT_NG, EXIT_ERROR = 1, 2

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"calcdocs {__version__}")
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Compiles Python calc scripts into design calculation reports."""


@app.command()
def build(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Projects' folders, or .py files.")],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where to write. Default: build/NAME.")] = None,
    formats: Annotated[str, typer.Option("--format", metavar="LIST", help="Any of pdf, html, docx.")] = "pdf",
    overrides: Overrides = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 if a check is NG.")] = False,
    review: Annotated[bool, typer.Option("--review", help="Write the checker's copy.")] = False,
    since: Annotated[
        str | None, typer.Option(metavar="REV", help="Mark in the margin what has changed since that revision.")
    ] = None,
    engine: EngineOption = None,
) -> None:
    """Calculate and write the report."""
    from calcdocs.cli.building import BuildOptions, build_project, parse_formats, parse_overrides

    options = BuildOptions(parse_formats(formats), parse_overrides(overrides), review, since, engine=engine)
    paths = [found for path in paths for found in matching(path)]
    if len(paths) > 1:
        from calcdocs.cli.batch import build_all

        outcomes = build_all(paths, out, options)
    else:
        with terminal.progress() as say:
            built = build_project(paths[0], out, options, say)
        built.show()
        outcomes = [built]
    records = [outcome.record for outcome in outcomes if not isinstance(outcome, CalcError)]
    if len(records) < len(outcomes):
        raise typer.Exit(EXIT_ERROR)
    raise typer.Exit(EXIT_NG if strict and any(one.fails for record in records for one in record.checks) else 0)


@app.command()
def check(
    path: ProjectPath,
    overrides: Overrides = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the record.")] = False,
) -> None:
    """Calculate only. Exits with 1 if a check is NG."""
    from calcdocs.cli.building import calculate, parse_overrides
    from calcdocs.project.folder import open_project
    from calcdocs.record.storage import dump_record

    with terminal.progress() as say:
        record = calculate(open_project(path), parse_overrides(overrides), say).record
    if as_json:
        terminal.write_json(dump_record(record))
    terminal.show_outcome(record, aside=as_json)
    raise typer.Exit(EXIT_NG if any(one.fails for one in record.checks) else 0)


@app.command()
def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    example: Annotated[
        str | None, typer.Option(metavar="NAME", help="Copy a worked example, such as small-hydro.")
    ] = None,
    language: Annotated[Language | None, typer.Option(help="Default: the computer's language.")] = None,
) -> None:
    """Start a project."""
    from calcdocs.cli.starting import start_project

    start_project(folder, example, language)
    typer.echo(f"Started {folder}. Its scripts are in {folder / 'calcs'}. Next:")
    typer.echo(
        f'  calcdocs watch "{folder}"   to see the report as you edit\n  calcdocs build "{folder}"   to write the PDF'
    )


@app.command()
def watch(
    path: ProjectPath,
    overrides: Overrides = None,
    review: Annotated[bool, typer.Option("--review", help="Show the checker's copy.")] = False,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="Default: any that is free.")] = 0,
    browser: Annotated[bool, typer.Option(help="Open the preview in the browser.")] = True,
) -> None:
    """Show the report in the browser, and update it on each save."""
    from calcdocs.cli.building import BuildOptions, parse_overrides
    from calcdocs.cli.preview.watching import watch_project

    watch_project(path, BuildOptions(("html",), parse_overrides(overrides), review), port, browser=browser)


@app.command()
def explain(
    path: ProjectPath,
    id: Annotated[str, typer.Argument(metavar="ID", help="A value or a check, such as pipe.v.")],
    overrides: Overrides = None,
    in_full: Annotated[bool, typer.Option("--all", help="Show every row of a table, and long lines whole.")] = False,
) -> None:
    """Show how a value or a check follows from the inputs."""
    from calcdocs.cli import explaining
    from calcdocs.cli.building import calculate, parse_overrides
    from calcdocs.project.folder import open_project

    with terminal.progress() as say:
        record = calculate(open_project(path), parse_overrides(overrides), say).record
    typer.echo("\n".join(explaining.explain(record, id, in_full=in_full)))


app.command()(tables.table)
app.add_typer(revisions.commands)
app.add_typer(verifying.commands)


def main() -> None:
    # NumPy's idle threads would spin on the core that the PDF's process needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    memory.collect_rarely()
    terminal.prepare_streams()
    try:
        # On Windows, Typer would take every argument for a pattern: the folder job[1], and --note "*".
        app(list(map(with_home, sys.argv[1:])), prog_name="calcdocs", windows_expand_args=False)
    except Exception as error:
        terminal.show_error(terminal.as_calc_error(error))
        sys.exit(EXIT_ERROR)
    finally:
        terminal.release_streams()
        memory.settle()
