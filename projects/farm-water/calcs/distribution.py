"""## 管網

配水管は二つの閉回路をもつ管網とする（@fig:network）。節点の標高は地盤高とし、始点の水位は配水池の低水位とする。
各節点の取出し水量は計画時間最大給水量で、@sec:peakの表に示す。
"""

from calcdocs import check, figure, read_table, u
from calcdocs.standards import farm_water
from calcdocs.standards.network import greatest_static_pressure, network_analysis, network_from_tables, network_sketch
from calcs.conditions import C, H, Q_f, Z_d, Z_l, g, rho

_nodes = read_table("data/nodes.csv")
_pipes = read_table("data/pipes.csv")
network = network_from_tables(_nodes, _pipes, sources={"配水池": Z_l}, C=C)
figure(network_sketch(network), "配水管網の平面（架空）", label="network", width=160 * u.mm)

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

時間最大給水量に防火用水を加えても、全節点の最小動水圧 $p_0$ が正圧を保つかどうかを確かめる。
"""
消火栓 = "J7"  # 消火栓を使う節点
fire = network_analysis(network, friction=farm_water.hazen_williams_loss, extra={消火栓: Q_f})  # 火災時
figure(network_sketch(fire.solution), "火災時の流量と動水圧", width=160 * u.mm)

check(fire.p_0 > 0 * u.MPa, "火災時に正圧")  # @farm:2.4.2
