from calcdocs import assumed, u

p_0 = 0.2 * u.MPa  # 配水管の水圧 @guide:第V章 2.3 の 5
v_a = assumed(2.0 * u("m/s"), "水撃と流水音を抑えるための上限")  # 許容流速
m = 0 * u.percent  # 損失水頭の割増率
