"""
## 安定計算の方法

構造物を剛体として、荷重の組合せごとに転倒、滑動と支持力を照査する。
距離 $x$ は底面のつま先から、高さ $y$ は底面から測り、鉛直力 $V$ は下向きを、水平力 $H$ はつま先へ向かう向きを正とする。
合力の偏心距離は、底面の幅の 1/6 以内（地震時は 1/3 以内）とする。

## 土圧係数

背面の地表は水平、壁は鉛直とする。壁面摩擦角は、常時は内部摩擦角の 2/3、地震時は 0 とする [@hydro:3.5.2]。
"""

from calcdocs import u
from calcdocs.standards.earth import coulomb_active, mononobe_okabe_active
from calcs.materials import k_h, phi

delta = 2 / 3 * phi  # 常時の壁面摩擦角 [deg, .1f]
K_A = coulomb_active(phi, delta)
K_EA = mononobe_okabe_active(phi, 0 * u.deg, k_h)
