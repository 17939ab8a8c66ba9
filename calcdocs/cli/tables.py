"""`calcdocs table`: how a data file is read."""

import ast
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from calcdocs.cli import terminal
from calcdocs.errors import CalcError, did_you_mean
from calcdocs.messages import joined, shown, tr, tr_count, user_language

if TYPE_CHECKING:
    from calcdocs.tables.findings import Findings
    from calcdocs.tables.table import Table

_FIRST_ROWS, _LAST_ROWS = 5, 2
_COLUMNS_SHOWN = 10
_KINDS = {"number": tr("number"), "text": tr("text"), "date": tr("date")}


def table(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=tr("A CSV, TSV or Excel file."))],
    options: Annotated[
        list[str] | None,
        typer.Argument(metavar="[OPTION=VALUE]...", help=tr("Of read_table, as in sheet=管路 header=3.")),
    ] = None,
) -> None:
    from calcdocs.tables.findings import findings_to
    from calcdocs.tables.reading import read_table

    given = dict(map(_option, options or ()))
    found: list[Findings] = []
    with findings_to(found.append):
        read = read_table(file, **given)
    terminal.echo(joined("\n", _description(read, found[0])))
    for doubt in found[0].doubts:
        terminal.echo(f"\n{terminal.styled(terminal.WARNING, 'yellow')}: {doubt}")
    arguments = [_python(_path_in_project(file)), *(f"{name}={_python(value)}" for name, value in given.items())]
    typer.echo(f"\ntable = read_table({', '.join(arguments)})")


def _option(text: str) -> tuple[str, Any]:
    """A shell takes quotation marks away, so `units={流量:m^3/s}` and `blanks=[欠測,-999]` are read too."""
    from calcdocs.tables.reading import read_table

    name, equals, value = text.partition("=")
    names = list(read_table.__kwdefaults__ or ())
    if not equals or name not in names:
        remedy = did_you_mean(name, names) + tr(
            "Write it like header=3. The options are: {names}.", names=", ".join(names)
        )
        raise CalcError(tr("{text!r} is not an option of read_table.", text=text), remedy)
    if name in ("sheet", "range", "delimiter", "decimal"):
        return name, value.strip("\"'").replace("\\t", "\t")
    return name, _value(value)


def _value(text: str) -> Any:
    text = text.strip()
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError):
        items = text[1:-1].split(",")
    if text.startswith("{"):
        return {key.strip("\"' "): one.strip("\"' ") for key, _, one in (item.rpartition(":") for item in items)}
    return [_value(item) for item in items] if text.startswith("[") else text


def _python(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False) if value is not None else "None"


def _path_in_project(file: Path) -> str:
    """A script's paths start at its project's folder."""
    whole = file.absolute()
    root = next((one for one in whole.parents if (one / "project.toml").is_file() or (one / "calcs").is_dir()), None)
    return (whole.relative_to(root) if root else file).as_posix()


def _description(table: "Table", findings: "Findings") -> Iterator[str]:
    from calcdocs.document.phrases import Phrases
    from calcdocs.tables.findings import runs, shortened

    sheet = tr(", sheet {sheet}", sheet=findings.sheet) * bool(findings.sheet)
    header = tr("header in {rows}; ", rows=runs(findings.header_lines)) * bool(findings.header_lines)
    count = tr_count("{count:,} row", "{count:,} rows", len(table))
    data = tr(" ({header}data in {rows})", header=header, rows=shortened(runs(table.lines)))
    yield table.file + sheet + ": " + count + data
    columns = table.columns
    kinds = [(one.name, _KINDS[one.kind], one.unit or "-", f"{one.cells.count(None):,}") for one in columns]
    yield from _aligned([(tr("Column"), tr("Kind"), tr("Unit"), tr("Blanks")), *kinds])
    first, more = columns[:_COLUMNS_SHOWN], ["…"] * (len(columns) > _COLUMNS_SHOWN)
    indexes = sorted({*range(len(table))[:_FIRST_ROWS], *range(len(table))[-_LAST_ROWS:]})
    rows = [[str(table.lines[index]), *(one.shown(index) for one in first)] for index in indexes]
    if len(indexes) < len(table):
        rows.insert(_FIRST_ROWS, ["…"])
    yield from _aligned([[tr("Row"), *(one.name for one in first), *more], *rows])
    phrases = Phrases("ja" if user_language() == "ja" else "en")
    left_out = [(shortened(one.rows), phrases.text(f"left_out.{one.why}"), one.text) for one in findings.left_out]
    yield from _aligned(
        [(tr("Left out"), tr("Why"), tr("Content")), *left_out] if left_out else [(tr("Nothing is left out."),)]
    )


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    from rich.cells import cell_len

    rows = [[" ".join(shown(cell).split()) for cell in row] for row in rows]
    widths = [max(cell_len(row[at]) for row in rows if at < len(row)) for at in range(len(rows[0]))]
    yield ""
    for row in rows:
        yield "  ".join(
            cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=False)
        ).rstrip()
