"""One column of a table: its cells, its unit and the digits that it shows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any, Literal

import numpy as np
from pint import DimensionalityError

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.units.digits import NumberFormat, is_exact, show, show_exact
from calcdocs.units.measures import dimension, is_angle, is_number, magnitude_in, magnitude_of, unit_of
from calcdocs.units.registry import Quantity, u

Kind = Literal["number", "text", "date"]

# A number with more figures than this was computed, not typed.
_TYPED_FIGURES = 9


class Dates(np.ndarray):
    """A column of dates. `dates.year == 2024` is a mask."""

    @property
    def year(self) -> np.ndarray:
        return self._part("year")

    @property
    def month(self) -> np.ndarray:
        return self._part("month")

    @property
    def day(self) -> np.ndarray:
        return self._part("day")

    def _part(self, name: str) -> np.ndarray:
        return np.array([math.nan if cell is None else getattr(cell, name) for cell in self.tolist()])

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return np.asarray(array)[()] if return_scalar else np.asarray(array)


@dataclass(eq=False, slots=True)
class TableColumn:
    name: str
    header: str
    cells: list[Any]  # None for a blank
    typed: list[str]  # a number's digits as typed, or a month without its day; "" where they are not known
    kind: Kind = "number"
    unit: str = ""
    unit_is_stated: bool = False  # by the header, so that a plain number is in that unit
    number_format: NumberFormat | None = None
    _array: np.ndarray | None = field(default=None, repr=False)

    def shown(self, index: int) -> str:
        cell = self.cells[index]
        if cell is None or isinstance(cell, str):
            return cell or ""
        if isinstance(cell, datetime):
            return cell.isoformat(" ", "seconds" if cell.second else "minutes")
        if isinstance(cell, date):
            return self.typed[index] or cell.isoformat()
        if self.number_format:
            return show(cell, self.number_format)
        return self.typed[index] or (show_exact(cell) if is_exact(cell, _TYPED_FIGURES) else show(cell))

    def value(self, index: int) -> Any:
        """The cell as a script sees it."""
        cell = self.cells[index]
        if cell is None or self.kind != "number":
            return cell
        number = int(cell) if self.typed[index].lstrip("-").isdigit() else cell
        return u.Quantity(number, self.unit) if self.unit else number

    def values(self, indexes: Sequence[int] | None = None) -> Any:
        """The cells as a read-only array, with NaN for a blank number."""
        if self._array is None:
            self._array = np.array(self.cells, dtype=float if self.kind == "number" else object)
        array = self._array.view() if indexes is None else self._array[np.asarray(indexes, dtype=int)]
        array.flags.writeable = False
        if self.kind == "date":
            return array.view(Dates)
        return u.Quantity(array, self.unit) if self.unit else array

    def part(self, indexes: Sequence[int]) -> "TableColumn":
        cells, typed = [self.cells[i] for i in indexes], [self.typed[i] for i in indexes]
        return replace(self, cells=cells, typed=typed, _array=None)

    def put(self, index: int, value: Any) -> None:
        """Sets a cell. The first value decides the column's kind, and its unit unless the header did."""
        kind = kind_of(value)
        if kind and kind != self.kind:
            if self.unit or any(cell is not None for cell in self.cells):
                holds = {"number": tr("numbers"), "text": tr("text"), "date": tr("dates")}[self.kind]
                remedy = tr("Keep one kind of value in a column. Write None for a blank.")
                raise CalcError(
                    tr(
                        "The column {name!r} holds {holds}, and {value!r} is not of that kind.",
                        name=self.name,
                        holds=holds,
                        value=value,
                    ),
                    remedy,
                )
            self.kind = kind
        cell, typed = None if kind is None else value, ""
        if kind == "number":
            cell = self._number(value)
            if isinstance(magnitude_of(value), int | np.integer) and cell == magnitude_of(value):
                typed = str(int(cell))
        elif kind == "text":
            cell = str(value)
        self.cells[index], self.typed[index], self._array = cell, typed, None

    def _number(self, value: Any) -> float:
        unit = unit_of(value)
        if not math.isfinite(magnitude_of(value)):
            raise CalcError(
                tr("The column {name!r} is given an infinite value.", name=self.name),
                tr("Look for a division by zero."),
            )
        if not isinstance(value, Quantity) and (self.unit_is_stated or value == 0):
            return float(value)
        has_unit = bool(dimension(unit)) or is_angle(unit) or unit in ("%", "‰")
        if has_unit and not self.unit and not self.unit_is_stated and not any(self.cells):
            self.unit = unit
        try:
            if is_angle(unit) == is_angle(self.unit):
                return float(magnitude_in(value, self.unit))
        except DimensionalityError:
            pass
        needs = tr("The column {name!r} is without a unit", name=self.name)
        if self.unit:
            needs = tr("The column {name!r} is in {unit}", name=self.name, unit=self.unit)
        gets = (
            tr(", and is given a value in {unit}.", unit=unit) if unit else tr(", and is given a value without a unit.")
        )
        remedy = tr('Give every value the same kind of unit, or put the unit in the header: "L [m]".')
        raise CalcError(needs + gets, remedy)


def kind_of(value: Any) -> Kind | None:
    """None for a blank."""
    if value is None or isinstance(value, str):
        return "text" if value else None
    if isinstance(value, date):
        return "date"
    if is_number(value):
        return None if math.isnan(magnitude_of(value)) else "number"
    if isinstance(value, bool | np.bool_):
        raise CalcError(
            tr("A table cannot hold True or False."), tr('Use check(…) for a verdict, or write text such as "有".')
        )
    raise CalcError(
        tr("A table's cell cannot hold a value of type {kind}.", kind=type(value).__name__),
        tr("Give it one number, quantity, text or date, or None."),
    )
