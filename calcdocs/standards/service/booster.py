"""Supply through a booster pump on the service pipe (直結増圧式)."""

from dataclasses import replace
from typing import NamedTuple

from calcdocs import CalcError, Quantity, Sketch, Table, check, figure, formula, round_half_up, u
from calcdocs.messages import tr
from calcdocs.standards.documents import SERVICE
from calcdocs.standards.pipeflow import head_from_pressure, pressure_from_head
from calcdocs.standards.service.diagram import draw_system
from calcdocs.standards.service.network import Network
from calcdocs.standards.service.rules import Rules
from calcdocs.standards.service.sheet import Sheet, fill_in
from calcdocs.standards.service.verdicts import check_meters, check_velocities, note_missing_pressures, show_peak_flows

_ROOM_FOR_A_DIMENSION = 0.17  # of the diagram's height


class BoosterSupply(NamedTuple):
    """P_0 to P_8 are the guideline's P0 to P8, as heads."""

    P_0: Quantity
    P_1: Quantity
    P_2: Quantity
    P_3: Quantity
    P_4: Quantity
    P_5: Quantity
    P_6: Quantity
    P_7: Quantity
    P_8: Quantity
    Q: Quantity  # through the pump
    p_in: Quantity  # the pressure at its inlet
    p_out: Quantity  # and at its outlet


@formula(
    source=SERVICE.at("第V章 2.3 の 7"),
    symbols={
        "p_0": "配水管の水圧",
        "p_u": "増圧装置の圧力損失",
        "p_min": "増圧装置の流入圧の下限",
        "p_max": "増圧装置の吐水圧の上限",
    },
    valid=["p_0 > 0 MPa", "p_u >= 0 MPa", "p_min >= 0 MPa", "p_max > 0 MPa"],
)
def booster_supply(
    pipes: Table, p_0: Quantity, rules: Rules, *, pump: str, p_u: Quantity, p_min: Quantity, p_max: Quantity
) -> BoosterSupply:
    """直結増圧給水の水理計算

    `pump` is the node where the unit stands. All the water passes through it.
    """
    _network = Network.read(pipes, rules)
    _suction, _delivery = _either_side(_network, pump)
    _m, _v_a = rules.margin, rules.v_a
    if _network.counts:
        show_peak_flows(_network)
    H_2 = fill_in(_delivery, _m)  # 増圧装置の下流側の所要水頭
    H_1 = fill_in(_suction, _m)  # 増圧装置の上流側の所要水頭
    _up = _suction.route_to(_suction.network.feeder[pump])
    _down = _delivery.governing_route()
    draw_system(_network, _up.sections + _down.sections, pump)
    f"""吐水圧を決めるのは {_down.sections[-1].outlet_name} である。以下、圧力を水頭で表す。"""
    note_missing_pressures(_network)
    _P_1 = _up.rise  # 配水管と増圧装置との高低差 [m, .2f]
    _P_5 = _down.working_head  # 末端の給水用具に必要な圧力 [m, .2f]
    _P_6 = _down.rise  # 増圧装置と末端の給水用具との高低差 [m, .2f]
    P_0 = head_from_pressure(p_0)  # 配水管の水圧
    P_2 = H_1 - _P_1  # 上流側の給水管と給水用具の圧力損失 [m, .2f]
    P_3 = head_from_pressure(p_u)  # 増圧装置の圧力損失
    P_4 = H_2 - _P_5 - _P_6  # 下流側の給水管と給水用具の圧力損失 [m, .2f]
    P_7 = P_4 + _P_5 + _P_6  # 増圧装置の吐水圧 [m, .2f]
    P_8 = P_7 - (P_0 - (_P_1 + P_2 + P_3))  # 加圧ポンプの全揚程 [m, .2f]
    _draw_heads(P_0, _P_1, P_2, P_3, P_4, _P_5, _P_6)
    H_in = P_0 - (_P_1 + P_2)  # 増圧装置の流入水頭 [m, .2f]
    p_in = pressure_from_head(H_in)  # 増圧装置の流入圧
    check(p_in >= p_min, "増圧装置の流入圧")
    p_out = pressure_from_head(P_7)  # 増圧装置の吐水圧の設定値
    check(p_out <= p_max, "増圧装置の吐水圧")
    check_velocities(_network, _v_a)
    check_meters(_network)
    _Q = _network.flows[_network.feeder[pump]]  # 増圧装置の流量 [L/min, .1f]
    return BoosterSupply(P_0, _P_1, P_2, P_3, P_4, _P_5, _P_6, P_7, P_8, _Q, p_in, p_out)


def _either_side(network: Network, pump: str) -> tuple[Sheet, Sheet]:
    if pump not in network.feeder or not network.running_from(pump):
        nodes = ", ".join(node for node in network.feeder if network.running_from(node))
        raise CalcError(
            tr("No water passes through a node {pump!r}.", pump=pump),
            tr("The pump may stand at: {nodes}.", nodes=nodes),
        )
    line = network.path_to(pump)
    beyond = [one for one in network.sections if line[-1] in network.path_to(one.upstream)]
    for section in network.running:
        if section not in beyond and (section not in line or network.is_outlet(section)):
            remedy = tr("Check that branch with direct_supply, and give the shared sections their flow under 区間流量.")
            raise section.error(tr("it draws water before the pump."), remedy)
    suction = [replace(section, given_flow=network.flows[section]) for section in line]
    upstream = Network(suction, network.rules)
    suction[-1].fixture = "増圧装置"
    return Sheet(upstream, minds_summits=False), Sheet(Network(beyond, network.rules))


def _draw_heads(*heads: Quantity) -> None:
    P_0, P_1, P_2, P_3, P_4, P_5, P_6 = (head.m_as("m") for head in heads)
    inlet, top = P_0 - P_2, P_1 + P_6
    outlet = top + P_5 + P_4
    span = max(outlet, P_0) - min(0, P_1, inlet - P_3)
    pump, end = 0.6 * span, 1.35 * span  # lengths are not to scale
    sketch = Sketch("m, .2f")
    sketch.line((0, 0), (pump, 0), (pump, P_1), (end, P_1), (end, top), style="thick")
    sketch.line((0, P_0), (pump, inlet), (pump, inlet - P_3), (pump, outlet), (end, top + P_5), style="dashed")
    sketch.text(((pump + end) / 2, outlet - P_4 / 2), "動水勾配線", side="below left")
    sketch.node((0, 0), "配水管", side="below")
    sketch.node((pump, P_1), "増圧装置", side="below right", fill="black")
    sketch.node((end, top), "末端の給水用具", side="left")
    before, after = 0.62 * pump, pump + 0.08 * span
    for name, x, low, high, side in [
        ("P_0", 0, 0, P_0, "left"),
        ("P_1", before, 0, P_1, "left"),
        ("P_2", before, inlet, P_0, "left"),
        ("P_3", before, inlet - P_3, inlet, "left"),
        ("P_8", pump, inlet - P_3, outlet, "left"),
        ("P_7", after, P_1, outlet, "right"),
        ("P_6", end, P_1, top, "right"),
        ("P_5", end, top, top + P_5, "right"),
        ("P_4", end, top + P_5, outlet, "right"),
    ]:
        height = high - low
        if height >= _ROOM_FOR_A_DIMENSION * span:
            sketch.dimension((x, low), (x, high), name, side=side)
        else:
            sketch.line((x, low), (x, high), style="thin")
            text = f"{name} = {round_half_up(height, 0.01):.2f} m"
            sketch.leader((x, (low + high) / 2), text, side=f"{'below' if name == 'P_3' else 'above'} {side}")
    for x_1, x_2, y in [(0, before, P_0), (before, pump, inlet), (before, pump, inlet - P_3), (pump, end, outlet)]:
        sketch.line((x_1, y), (x_2, y), style="thin")
    sketch.line((before, P_1), (pump, P_1), style="thin")
    figure(sketch, "動水勾配図（高さのみ縮尺どおり）", width=150 * u.mm)
