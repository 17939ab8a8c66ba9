"""## 管網

配水管は二つの閉回路をもつ管網とする（@fig:network）。節点の標高は地盤高とし、始点の水位は配水池の低水位とする。
各節点の取出し水量は@sec:peakの表に示す。
"""

from calcdocs import Table, check, figure, lookup, read_table, u
from calcdocs.standards import farm_water
from calcdocs.standards.buried import PVC_PIPES
from calcdocs.standards.network import greatest_static_pressure, network_analysis, network_from_tables, network_sketch
from calcs.conditions import C, H, K, Q, Q_f, Z_d, Z_l, g, rho

_nodes = read_table("data/nodes.csv")
pipes = read_table("data/pipes.csv")  # 配水管（架空）
_junctions = _nodes[1:]

_used = sorted(set(pipes["呼び径"].m_as("mm")))
sizes = Table({"管": [f"VP {size:g}" for size in _used], "呼び径 [mm]": _used})  # 配水管の内径
for size in sizes:
    D_o = lookup(PVC_PIPES, "外径", where={"呼び径": size["呼び径"]})  # 外径
    t = lookup(PVC_PIPES, "管厚", where={"呼び径": size["呼び径"]})  # 管厚
    size["D"] = D_o - 2 * t  # 内径 [mm, .1f]
pipes["内径 [mm, .1f]"] = [lookup(sizes, "D", where={"呼び径": size}) for size in pipes["呼び径"]]

network = network_from_tables(_nodes, pipes, sources={"配水池": Z_l}, C=C)
figure(network_sketch(network), "配水管網の平面（架空。φ は内径）", label="network", width=160 * u.mm)

Q_h = K * Q  # 計画時間最大給水量 [L/s, .2f]
q_t = sum(_junctions["取出し水量"])  # 節点の取出し水量の合計 [L/s, .2f]
check(Q_h <= q_t, "取出し水量が計画時間最大給水量を満たすこと")

"""## 時間最大給水時 {#sec:peak}

防火用水を除いた水量で、最小動水圧と流速を確かめる [@farm:2.4.2]。
指針の最小動水圧は用水利用地点での値であり、0.15 MPa を上回る分が給水管の損失に使える。
"""
peak = network_analysis(network, friction=farm_water.hazen_williams_loss)  # 時間最大給水時
figure(network_sketch(peak.solution), "時間最大給水時の流量と動水圧", width=160 * u.mm)

p_s = greatest_static_pressure(network, Z_d, H, rho=rho, g=g)

farm_water.check_pressure(peak.p_min, p_s)
farm_water.check_velocity(peak.v_max)

"""## 火災時

消火栓はすべての節点に設ける。時間最大給水量に防火用水を加え、消火栓を 1 か所ずつ開いて@sec:peakと同じ方法で管網を解く。
"""


def least_pressure(hydrant):
    state = network.solve(friction=farm_water.hazen_williams_loss, extra={hydrant: Q_f})
    return min(state.pressures[node] for node in _junctions.keys)


hydrants = Table(
    {"消火栓": _junctions.keys, "最小動水圧 [MPa, .3f]": [least_pressure(node) for node in _junctions.keys]}
)  # 開く消火栓と、全節点の最小動水圧
_worst = min(_junctions.keys, key=least_pressure)

f"""最も厳しい {_worst} の消火栓を開く場合について、全節点が正圧を保つことを確かめる。"""
fire = network_analysis(network, friction=farm_water.hazen_williams_loss, extra={_worst: Q_f})  # 火災時
figure(network_sketch(fire.solution), "火災時の流量と動水圧", width=160 * u.mm)

check(fire.p_0 > 0 * u.MPa, "火災時に正圧")  # @farm:2.4.2
