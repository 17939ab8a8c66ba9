"""The cover that keeps an empty pipe from floating."""

from typing import NamedTuple

from calcdocs import CalcError, Quantity, Sketch, check, figure, formula, pi, u
from calcdocs.messages import tr
from calcdocs.standards._shared import COVER, Acceptance
from calcdocs.standards._usual import usual
from calcdocs.standards.constants import WATER_WEIGHT
from calcdocs.standards.documents import HYDRO

_MORTAR_WEIGHT = 20 * u("kN/m^3")


class Flotation(NamedTuple):
    U: Quantity
    W: Quantity
    H_req: Quantity  # negative for a pipe that is heavy enough by itself
    ok: bool


@formula(
    source=HYDRO.at("3.5.4(4)"),
    symbols={
        **COVER,
        "D_o": "管の外径",
        "t": "管厚",
        "gamma_p": "管の単位体積重量",
        "gamma_sat": "埋戻し土の飽和単位体積重量",
        "t_c": "モルタルライニングの厚さ",
        "F_a": "所要安全率",
        "gamma_w": "水の単位体積重量",
    },
    valid=[
        *("cover >= 0 m", "t > 0 m", "t < D_o", "t_c > 0 m", "F_a > 0"),
        *("gamma_p > 0 kN/m^3", "gamma_w > 0 kN/m^3", "gamma_w < gamma_sat"),
    ],
)
def flotation_cover(
    cover: Quantity,
    D_o: Quantity,
    t: Quantity,
    *,
    gamma_p: Quantity,
    gamma_sat: Quantity,
    t_c: Quantity | None = None,
    F_a: float = 1.2,
    gamma_w: Quantity = WATER_WEIGHT,
    accept: Acceptance = "",
) -> Flotation:
    """空の管の浮上

    The ground is saturated to its surface. `accept` is the reason for living with an NG.
    """
    _refuse_solid(D_o, t, t_c)
    usual("safety_factor", F_a=F_a)
    usual("pipe_weight", gamma_p=gamma_p)
    usual("soil_weight", gamma_sat=gamma_sat)
    usual("water_weight", gamma_w=gamma_w)
    figure(_sketch(cover, D_o, t), "埋設管の断面", width=45 * u.mm)
    U = (gamma_w * pi * D_o**2 / 4).to("kN/m")  # 浮力 [kN/m, .3f]
    if t_c is None:
        W = (gamma_p * pi * (D_o - t) * t).to("kN/m")  # 管の重量 [kN/m, .3f]
    else:
        gamma_m = _MORTAR_WEIGHT  # モルタルライニングの単位体積重量
        W = (pi * (gamma_p * (D_o - t) * t + gamma_m * (D_o - 2 * t - t_c) * t_c)).to("kN/m")  # 管の重量 [kN/m, .3f]
    H_req = ((F_a * U - W) / ((gamma_sat - gamma_w) * D_o)).to("m")  # 浮上しないための土かぶり [m, .3f]
    held = check(H_req <= cover, "浮上", accept=accept)
    return Flotation(U, W, H_req, held)


def _refuse_solid(D_o: Quantity, t: Quantity, t_c: Quantity | None) -> None:
    if 2 * (t if t_c is None else t + t_c) >= D_o:
        cause = tr("The wall leaves no bore in a pipe of {D_o:~.4g}.", D_o=D_o)
        raise CalcError(cause, tr("Check the wall, its lining and their units."))


def _sketch(H: Quantity, D_o: Quantity, t: Quantity) -> Sketch:
    sketch, zero, centre = Sketch("m, .3f"), 0 * H, (0 * H, -H - D_o / 2)
    sketch.ground((-D_o, zero), (D_o, zero))
    sketch.water_level((-2 * D_o, zero), (-D_o, zero))
    sketch.circle(centre, diameter=D_o, fill="black")
    sketch.circle(centre, diameter=D_o - 2 * t, fill="white")
    sketch.force(centre, "up", "U", pulls=True)
    sketch.dimension((-D_o / 2, centre[1]), (D_o / 2, centre[1]), "D_o", at=-H - D_o)
    if H > zero:
        sketch.dimension((zero, -H), (D_o, zero), "H", side="right")
    return sketch
