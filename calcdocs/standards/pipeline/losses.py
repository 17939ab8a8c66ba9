"""Local losses, fitting by fitting."""

from calcdocs import CalcError, Quantity, Table, formula, u
from calcdocs.messages import tr
from calcdocs.standards.constants import GRAVITY
from calcdocs.standards.pipeflow import local_loss, mean_velocity


@formula(symbols={"Q": "流量", "g": "重力加速度"}, valid="Q >= 0 m^3/s")
def itemised_losses(fittings: Table, Q: Quantity, *, g: Quantity = GRAVITY) -> Quantity:
    """各種損失の積上げ

    `fittings` has a name in its first column, then 内径, 損失係数 and 個数.
    """
    _refuse_negative_counts(fittings)
    h_m = 0 * u.m
    for fitting in fittings:  # 各種損失水頭
        D = fitting["内径"]
        f = fitting["損失係数"]
        n = fitting["個数"]
        v = mean_velocity(Q, D)
        h_1 = local_loss(f, v, g=g)  # 1 個の損失水頭
        h = n * h_1  # 損失水頭 [m, .3f]
        h_m += h  # 各種損失水頭の合計 [m, .3f]
    return h_m


def _refuse_negative_counts(fittings: Table) -> None:
    for fitting in fittings:
        if fitting["個数"] < 0:
            raise CalcError(tr("個数 of the fitting {key!r} is negative.", key=fitting.key), tr("Correct the cell."))
