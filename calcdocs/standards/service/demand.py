"""The design flow: from fixtures in simultaneous use, from dwellings, or from residents."""

import math
from typing import Any

from calcdocs import CalcError, Quantity, Table, check, formula, lookup
from calcdocs.messages import tr
from calcdocs.standards.service.citations import METHOD
from calcdocs.standards.service.sections import read_sections

# These three tables are not the guideline's: docs/validation/service.md says where they are from.
_SIMULTANEOUS = Table(
    ["総数", "同時使用数"],
    [1, 1],
    [4, 2],
    [10, 3],
    [15, 4],
    [20, 5],
    [30, 6],
)  # 同時使用率を考慮した給水用具数

_BY_DWELLINGS = Table(["上限", "係数", "指数"], [9, 42, 0.33], [599, 19, 0.67])  # 戸数による算定式

_BY_RESIDENTS = Table(
    ["上限", "係数", "指数"],
    [30, 26, 0.36],
    [200, 13, 0.56],
    [2000, 6.9, 0.67],
)  # 居住人数による算定式


@formula(source=METHOD.at("第V章 2.3 の 2"))
def flow_from_fixtures(pipes: Table, *, table: Table = _SIMULTANEOUS) -> Quantity:
    """同時に使用する給水用具による計画使用水量

    For one dwelling. The fixtures are the rows with a 給水用具, and those with a 流量 are in use.
    """
    _n = len(_fixtures(pipes))  # 給水用具の総数
    n_r = lookup(table, "同時使用数", up_to={"総数": _n})  # 同時使用を見込む給水用具数
    fixtures = _fixtures(pipes)  # 給水用具と使用水量
    _in_use = fixtures.without_blanks("使用水量 q")
    _n_s = len(_in_use)  # 使用するとした給水用具数
    check(_n_s >= n_r, "同時に使用する給水用具数")
    Q: Any = sum(_in_use["使用水量 q"])  # 計画使用水量 [L/min]
    return Q


def _fixtures(pipes: Table) -> Table:
    fixtures = sorted((one for one in read_sections(pipes) if one.fixture or one.draw), key=lambda one: one.downstream)
    if not any(one.draw for one in fixtures):
        raise CalcError(
            tr("No fixture is in use."), tr("Name each under 給水用具, and give 流量 to those that are in use.")
        )
    return Table(
        ["給水用具", "口径 [mm]", "同時使用", "使用水量 q [L/min]"],
        *([one.outlet_name, one.bore, "使用" if one.draw else None, one.draw] for one in fixtures),
    )


def default_bands(count: Quantity) -> Table:
    """The coefficients of the formula for this kind of count, to print."""
    unit, table = ("戸", _BY_DWELLINGS) if count.is_compatible_with("戸") else ("人", _BY_RESIDENTS)
    return Table({f"区分の上限 [{unit}]": table["上限"], "係数 a": table["係数"], "指数 b": table["指数"]})


def _counted(N: Any, table: Table) -> Any:
    """Bands of whole numbers leave gaps: 9.5 dwellings are still fewer than ten."""
    limits = [row.get("上限") for row in table] if isinstance(table, Table) and "上限" in table else []
    in_whole_numbers = all(limit is None or (isinstance(limit, int | float) and limit % 1 == 0) for limit in limits)
    return math.floor(round(N, 9)) if in_whole_numbers else N


def _is_between_bands(N: Any, band: Any) -> bool:
    return bool(band.get("上限") and N > band["上限"])


@formula(units={"N": "戸", "return": "L/min"}, symbols={"N": "戸数"}, valid="N > 0 戸")
def flow_from_dwellings(N: Quantity, *, table: Table = _BY_DWELLINGS) -> Quantity:
    """戸数による同時使用水量"""
    _band = lookup(table, up_to={"上限": _counted(N, table)})
    if _is_between_bands(N, _band):
        """区分は、端数を切り捨てた数で定める。"""
    _a = _band["係数"]  # 戸数の区分による係数
    _b = _band["指数"]  # 戸数の区分による指数
    Q: Quantity = _a * N**_b  # 同時使用水量 [L/min, .1f]
    return Q


@formula(units={"N": "人", "return": "L/min"}, symbols={"N": "居住人数"}, valid="N >= 1 人")
def flow_from_residents(N: Quantity, *, table: Table = _BY_RESIDENTS) -> Quantity:
    """居住人数による同時使用水量"""
    _band = lookup(table, up_to={"上限": _counted(N, table)})
    if _is_between_bands(N, _band):
        """区分は、端数を切り捨てた数で定める。"""
    _a = _band["係数"]  # 人数の区分による係数
    _b = _band["指数"]  # 人数の区分による指数
    Q: Quantity = _a * N**_b  # 同時使用水量 [L/min, .1f]
    return Q
