"""施設の配置を @fig:plan に、取水ダムから放水口までの水位を @fig:levels に示す。最高水位は、設計洪水時に制水ゲートが全開のままで、水車が止まったときの値である。"""

from calcdocs import Table, figure, u
from calcdocs.standards.hydro import plan_sketch, water_level_sketch
from calcs import basin, head, headrace, intake, powerhouse, tailrace, tank, weir
from calcs.conditions import Z_1

_works = Table(
    ["施設", "長さ [m]", "幅 [m]", "余水路"],
    ["取水ダム", weir.L_c, weir.B, None],
    ["取水路", intake.L, None, None],
    ["沈砂池", basin.L, basin.B, "余水路"],
    ["開水路", headrace.L, None, None],
    ["逆サイフォン", headrace.L_s, None, None],
    ["管水路", headrace.L_p, None, None],
    ["水槽", tank.L, tank.B, "余水路"],
    ["水圧管路", head.L_p, None, None],
    ["発電所", 9.0, 7.0, None],
    ["放水路", tailrace.L, None, None],
)
figure(plan_sketch(_works), "施設の配置（縮尺なし）", label="plan", width=160 * u.mm)

_places = Table(
    ["地点", "敷高 [m]", "水位 [m]", "最高水位 [m]", "天端高 [m]", "圧力管"],
    ["取水ダム", weir.Z_c, None, weir.flood.Z_f, weir.Z_w, None],
    ["取水路の始点", intake.Z_g, intake.Z_g + intake.flow.h, None, intake.Z_g + intake.H, None],
    ["沈砂池", basin.Z_b, basin.Z_w, basin.spill.Z, basin.Z_t, None],
    ["上部水槽", headrace.Z_u, headrace.siphon.W_1, basin.spill.Z, headrace.Z_h, None],
    ["下部水槽", headrace.Z_l, headrace.siphon.W_2, None, headrace.Z_h, "逆サイフォン"],
    ["管水路の終点", headrace.Z_p, headrace.Z_p + headrace.pipe.h, None, headrace.Z_p + headrace.D_p, None],
    ["水槽", tank.Z_b, Z_1, tank.spill.Z, tank.Z_t, None],
    ["放水庭", tailrace.Z_p, tailrace.pool.Z, None, None, "水圧管"],
    ["放水口", powerhouse.Z_o, powerhouse.Z_o + tailrace.flow.h, None, None, None],
    ["河川", powerhouse.sections[-1]["敷高"], None, powerhouse.river.Z, None, None],
)
figure(water_level_sketch(_places), "水位の縦断（縮尺なし）", label="levels", width=160 * u.mm)
