"""## 計算条件

土圧と自動車荷重による曲げ応力とたわみ率、及び内圧に対する管厚を、区間ごとに照査する。
計算の方法は、営農飲雑用水施設の指針による [@farm:2.6.6]。
"""

from calcdocs import Sketch, assumed, figure, u
from calcdocs.standards.buried import pvc_pipe
from calcs.conditions import p_s, sections, z_c
from calcs.surge import p_d

theta_s = assumed(90 * u.deg, "砂基礎")  # 管底の支持角
gamma = 18 * u("kN/m^3")  # 土の単位体積重量 @farm:2.6.5
荷重 = "T-25"  # 自動車荷重

_D = max(sections["D_o"])
_cut = Sketch("m, .2f")
_cut.ground((-0.8, 0), (0.8, 0))
_cut.circle((0, -z_c), diameter=_D, fill="grey")
_cut.circle((0, -z_c), diameter=max(sections["D"]), fill="water")
_cut.dimension((0, -z_c + _D / 2), (0, 0), "H", side="left", at=-0.4)
_cut.dimension((0, -z_c), (0, 0), "z_c", side="right", at=0.4)
_cut.dimension((-_D / 2, -z_c), (_D / 2, -z_c), "D_o", side="below", at=-z_c - _D, unit="mm")
figure(_cut, "埋設断面（最大の口径）", width=60 * u.mm)

"""## 管体の照査"""
for section in sections:  # 区間ごとの管体の照査
    d = section["呼び径"]
    H = z_c - section["D_o"] / 2  # 土かぶり [m, .2f]
    pipe = pvc_pipe(d, H, theta_s, p_s=p_s, p_d=p_d, gamma=gamma, truck=荷重, sketch=False)
