"""`@formula`: a function that prints its own working."""

import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, TypeVar, overload

from calcdocs.errors import CalcError, did_you_mean
from calcdocs.messages import tr
from calcdocs.script.api.validity import parse_range
from calcdocs.script.tracing.faults import describe
from calcdocs.units.measures import dimension, is_angle, is_array, is_number, magnitude_in, same_kind, unit_of
from calcdocs.units.registry import Quantity, u, unit_text

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True, slots=True)
class Reference:
    """A document that formulas cite: `source=GUIDE.at("3.4.1")`. It joins the report's reference list when used."""

    title: str
    publisher: str = ""
    year: str | int = ""
    _: KW_ONLY
    standard: bool = True  # whether it is listed among the standards that the design follows
    clause: str = ""

    def at(self, clause: str) -> "Reference":
        return replace(self, clause=clause)


class Formula:
    __name__: str

    def __init__(
        self,
        function: Callable[..., Any],
        units: Mapping[str, str] | None = None,
        source: str | Reference = "",
        symbols: Mapping[str, str | tuple[str, str]] | None = None,
        valid: str | Sequence[str] = (),
    ) -> None:
        if not inspect.isfunction(function):
            raise CalcError(tr("@formula takes its options by name."), tr('Write @formula(source="…") above a def.'))
        functools.update_wrapper(self, function)
        self.function = function
        self.signature = inspect.signature(function)
        self.title = (inspect.getdoc(function) or "").partition("\n")[0].strip()
        self.source = source
        meanings = self._about_parameters("symbols", symbols or {})
        self.symbols = {name: one if isinstance(one, str) else one[-1] for name, one in meanings.items()}
        self.printed_as = {name: name for name in self.signature.parameters}
        self.printed_as |= {name: one[0] for name, one in meanings.items() if not isinstance(one, str)}
        self.units = None
        if units is not None:
            typed = self._about_parameters("units", units)
            self.units = {name: unit_text(u.Unit(unit)) for name, unit in typed.items()}
        if isinstance(valid, Mapping):
            raise CalcError(
                tr("valid takes text."), tr('Write it like valid="13 mm <= D <= 50 mm", or a list of such.')
            )
        self.ranges = [parse_range(text, self.printed_as) for text in ([valid] if isinstance(valid, str) else valid)]

    def __call__(self, *positional: Any, **named: Any) -> Any:
        bound = self.signature.bind(*positional, **named)
        bound.apply_defaults()
        bound.arguments.update(self.prepare(bound.arguments))
        return self.with_unit(self.function(*bound.args, **bound.kwargs))

    def prepare(self, arguments: Mapping[str, Any]) -> dict[str, Any]:
        """Enforces the valid range, and gives the arguments as the body sees them."""
        seen = {name: self._plain(name, value) for name, value in arguments.items()}
        for valid in self.ranges:
            valid.enforce(self.title or self.__name__, arguments)
        return seen

    @property
    def namespace(self) -> dict[str, Any]:
        """The variables that the body sees, besides its parameters."""
        code = self.function.__code__
        cells = zip(code.co_freevars, self.function.__closure__ or (), strict=True)
        seen = self.function.__globals__ | {name: cell.cell_contents for name, cell in cells}
        for own in code.co_varnames + code.co_cellvars:
            seen.pop(own, None)
        return seen

    @property
    def result_unit(self) -> str | None:
        return None if self.units is None else self.units.get("return", "")

    def with_unit(self, result: Any) -> Any:
        unit = self.result_unit
        if unit is None:
            return result
        self.refuse_result(result)
        if isinstance(result, Quantity):
            return result.to(unit) if unit else result
        return u.Quantity(result, unit) if unit else result

    def refuse_result(self, result: Any) -> None:
        has_unit = dimension(unit_of(result)) or (unit_of(result) and dimension(self.result_unit or ""))
        if not (is_number(result) or is_array(result)) or has_unit:
            cause = tr(
                "{name} is empirical and must return a plain number, not {result}.",
                name=self.__name__,
                result=describe(result),
            )
            raise CalcError(
                cause, tr("Pass each quantity that the body uses as a parameter, and name its unit in units.")
            )

    def _plain(self, name: str, value: Any) -> Any:
        if self.units is None or value is None or (name not in self.units and not isinstance(value, Quantity)):
            return value
        have, need = unit_of(value), self.units.get(name, "")
        if is_angle(have) and name not in self.units:
            return value
        numeric = is_number(value) or is_array(value)
        if numeric and same_kind(have, need):
            return magnitude_in(value, need)
        wants = tr("in {unit}", unit=need) if need else tr("as a pure number")
        remedy = (
            tr('Give it a unit, such as u("{need}").', need=need)
            if need and not have
            else tr("Check the argument and its unit.")
        )
        cause = tr(
            "The units do not match: {formula} takes {name} {wants}, not {value}.",
            formula=self.__name__,
            name=name,
            wants=wants,
            value=describe(value),
        )
        raise CalcError(cause, remedy)

    def _about_parameters(self, option: str, mapping: Mapping[str, Any]) -> dict[str, Any]:
        known = [*self.signature.parameters, "return"]
        for name in mapping:
            if name not in known:
                remedy = did_you_mean(name, known) + tr("Its names are {known}.", known=", ".join(known))
                cause = tr(
                    "{option} names {name!r}, which {formula} does not have.",
                    option=option,
                    name=name,
                    formula=self.__name__,
                )
                raise CalcError(cause, remedy)
        return dict(mapping)


@overload
def formula(function: F, /) -> F: ...
@overload
def formula(
    *,
    units: Mapping[str, str] | None = None,
    source: str | Reference = "",
    symbols: Mapping[str, str | tuple[str, str]] | None = None,
    valid: str | Sequence[str] = (),
) -> Callable[[F], F]: ...
def formula(function: Any = None, /, **options: Any) -> Any:
    """Makes a call print the function's body with the caller's values, under the docstring's first line.

    units: makes it empirical. Each argument is converted to its unit here, the body sees plain numbers, and
        the result gets the unit of "return".
    source: where it is from: text, "@key:clause" for a reference of the project, or a Reference.
    symbols: what each parameter, and "return", means. With ("H", "meaning"), a parameter prints as H.
    valid: the range outside which a call is an error, such as "13 mm <= D <= 50 mm", or a list of such.
    """
    for name in options:
        if name not in (known := ("units", "source", "symbols", "valid")):
            remedy = did_you_mean(name, known) + tr("Its options are {known}.", known=", ".join(known))
            raise CalcError(tr("@formula has no option {name!r}.", name=name), remedy)
    return functools.partial(Formula, **options) if function is None else Formula(function, **options)
