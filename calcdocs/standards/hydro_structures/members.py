"""The section forces along one member of a frame, and what the culvert and the channel share."""

from collections.abc import Callable
from typing import NamedTuple

from calcdocs import Quantity, solve

SYMBOLS = {
    "B": "内幅",
    "H": "内高",
    "t_2": "側壁の厚さ",
    "t_3": "底版の厚さ",
    "q": "地表の分布荷重",
    "gamma": "土の単位体積重量",
    "gamma_c": "鉄筋コンクリートの単位体積重量",
}
REAL = ["B > 0 m", "H > 0 m", "t_2 > 0 m", "t_3 > 0 m", "gamma > 0 kN/m^3", "gamma_c > 0 kN/m^3", "q >= 0 kPa"]
HEADER = ["断面", "x [m, .3f]", "h [mm, .0f]", "M [kN*m, .2f]", "N [kN, .2f]", "S [kN, .2f]"]


class Member(NamedTuple):
    """Forces at x metres from a member's first node, in kN and m. A positive moment stretches the inner face."""

    length: float
    M: Callable[[float], float]
    S: Callable[[float], float]
    N: Callable[[float], float]

    def peak(self) -> float:
        """Where the moment is greatest. The load presses one way, so the shear falls all along the member."""
        crosses = self.S(0) > 0 > self.S(self.length)
        return solve(self.S, equals=0, between=(0, self.length)) if crosses else self.length / 2

    def row(self, name: str, x: float, h: Quantity, shear: bool = False) -> list:
        return [name, x, h, self.M(x), self.N(x), self.S(x) if shear else None]


def loaded_slab(span: float, load: float, M_end: float, N: float, wheel: float = 0, width: float = 0) -> Member:
    """Under an even `load`, and the pressure `wheel` over `width` in the middle."""

    def loaded(x: float) -> float:
        return min(max(x - (span - width) / 2, 0), width)

    def M(x: float) -> float:
        arm = x - (span - width + loaded(x)) / 2
        return M_end + load * x * (span - x) / 2 + wheel * (width * x / 2 - loaded(x) * arm)

    return Member(span, M, lambda x: load * (span / 2 - x) + wheel * (width / 2 - loaded(x)), lambda _: N)
