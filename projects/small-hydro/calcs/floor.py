"""
## 設計条件

配電盤を載せる床は、地下のピットの壁に四辺を固定された版とする。機器の重量は等分布荷重に換算する。
"""

from calcdocs import assumed, u
from calcdocs.standards.concrete import choose_bars, section_stresses
from calcdocs.standards.hydro_structures import slab_on_four_edges
from calcs.concrete import allowable, c
from calcs.materials import gamma_c

l_x = 3.60 * u.m  # 短辺の支間
l_y = 5.40 * u.m  # 長辺の支間
h = 0.30 * u.m  # 版の厚さ
q = assumed(12.0 * u("kN/m^2"))  # 機器と作業による積載荷重
nu = assumed(0.2)  # コンクリートのポアソン比

"""## 断面力"""
slab = slab_on_four_edges(l_x, l_y, h, q=q, gamma_c=gamma_c, nu=nu)

"""
## 配筋と判定

応力度の計算方法は@sec:culvertと同じである。
"""
主鉄筋 = choose_bars(slab.sections, c, allowable)
stresses = section_stresses(slab.sections, 主鉄筋, c, allowable, worked=False)
