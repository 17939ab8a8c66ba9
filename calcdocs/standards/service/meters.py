"""The flows and volumes that each size of water meter stands."""

from typing import Any

from calcdocs import CalcError, Quantity, Table, formula, lookup, u
from calcdocs.messages import tr
from calcdocs.standards.documents import SERVICE

SOURCE = SERVICE.at("第V章 2.5")

METERS = Table(
    {
        "口径 [mm]": [13, 20, 25, 30, 40, 50, 75, 100],
        "下限 [m^3/h]": [0.1, 0.2, 0.23, 0.4, 0.4, 1.25, 2.5, 4.0],
        "適正 [m^3/h, .1f]": [1.0, 1.6, 2.5, 4.0, 6.5, 17.0, 27.5, 44.0],
        "1時間以内 [m^3/h, .1f]": [1.5, 2.5, 4.0, 6.0, 9.0, 30.0, 47.0, 74.5],
        "10分以内 [m^3/h, .1f]": [2.5, 4.0, 6.3, 10.0, 16.0, 50.0, 78.0, 125.0],
        "5時間使用 [m^3/日]": [4.5, 7, 11, 18, 28, 87, 138, 218],
        "10時間使用 [m^3/日]": [7, 12, 18, 30, 44, 140, 218, 345],
        "24時間使用 [m^3/日]": [12, 20, 30, 50, 80, 250, 390, 620],
        "月間 [m^3]": [100, 170, 260, 420, 700, 2600, 4100, 6600],
    }
)  # 表V-2-7 メーターの使用流量基準

USES = {
    "適正": "適正使用流量範囲の上限",
    "1時間以内": "一時的使用の許容流量（1日1時間以内）",
    "10分以内": "一時的使用の許容流量（1日10分以内）",
}
_HOURS = (5, 10, 24)


@formula(
    source=SOURCE,
    symbols={"Q": "計画使用水量", "V_d": "1日の使用水量", "T": "1日の使用時間"},
    valid=["Q > 0 m^3/h", "V_d > 0 m^3/day", "5 h <= T <= 24 h"],
)
def choose_meter(
    Q: Quantity,
    *,
    V_d: Quantity | None = None,
    T: Quantity | None = None,
    meter_use: str = "適正",
    table: Table = METERS,
) -> Quantity:
    """メーター口径の選定

    Hours of use between those of the table take the column of the shorter time, which allows less.
    """
    f"""計画使用水量が{USES[known_use(meter_use)]}以下となる最小の口径を選ぶ。"""
    if _is_given(V_d):
        f"""1日の使用水量も、{_daily_column(T)}のときの値以下とする。"""
    meters = _candidates(table, meter_use, V_d, T)  # メーターの使用流量基準
    _meter = _smallest(meters, Q, V_d)
    Q_h = Q.to("m^3/h")  # 計画使用水量 [m^3/h, .2f]
    D: Quantity = _meter["口径 D"]  # メーター口径 [mm]
    return D


@formula(source=SOURCE, symbols={"D": "メーター口径"}, valid="D > 0 mm")
def monthly_meter_limit(D: Quantity, *, table: Table = METERS) -> Quantity:
    """メーターの月間使用量"""
    V_a: Quantity = lookup(table, "月間", where={"口径": D})  # 月間使用量の基準値 [m^3]
    return V_a


def flow_range(D: Quantity, use: str, table: Table) -> tuple[Quantity, Quantity]:
    row = lookup(table, where={"口径": D})
    return row["下限"], row[known_use(use)]


def known_use(use: str) -> str:
    if use not in USES:
        raise CalcError(
            tr("A meter has no flow limit called {use!r}.", use=use), tr("Write one of: {uses}.", uses=", ".join(USES))
        )
    return use


def _smallest(meters: Table, Q: Quantity, V_d: Quantity | None) -> Any:
    for meter in meters:
        if meter["下限"] <= Q <= meter["上限"] and (V_d is None or V_d <= meter["1日当たり"]):
            return meter
    raise CalcError(
        tr("No meter in the table suits {Q:.4g} m^3/h.", Q=Q.m_as("m^3/h")), tr("Check the flow, or pass a table=.")
    )


def _is_given(value: Quantity | None) -> bool:
    return value is not None


def _daily_column(T: Quantity | None) -> str:
    if T is None:
        raise CalcError(tr("A meter's daily volume depends on the hours of use."), tr("Give T as well as V_d."))
    return f"{max(hours for hours in _HOURS if hours * u.h <= T)}時間使用"


def _candidates(table: Table, use: str, V_d: Quantity | None, T: Quantity | None) -> Table:
    columns = {"口径 D [mm]": "口径", "下限 [m^3/h]": "下限", "上限 [m^3/h, .1f]": known_use(use)}
    if V_d is not None:
        columns["1日当たり [m^3/日]"] = _daily_column(T)
    rows = sorted(table, key=lambda row: row["口径"])
    return Table(list(columns), *([row[name] for name in columns.values()] for row in rows))
