"""## 凍結指数

地区は市街地から離れていて標高も高いため、凍結深は 10 年確率の凍結指数から求める。積雪による断熱は考えない。
日平均気温は、気象庁のダウンロードと同じ形式で作った架空の記録である。
"""

from calcdocs import assumed, read_table, u
from calcdocs.standards.frost import frost_depth, station_index, ten_year_value, winter_indices
from calcs.conditions import route, 観測所
from calcs.distribution import _junctions

Z_0 = assumed(40.0 * u.m, "架空の観測所")  # 気温を記録した観測所の標高
_z_m = max(route["地盤高"])  # 送水管の最も高い地盤高
_z_n = max(_junctions["標高"])  # 配水管の最も高い地盤高
Z_1 = max(_z_m, _z_n)  # 管路の最も高い地盤高

_daily = read_table("data/temperature.csv")
winters = winter_indices(_daily, Z_0, Z_1)
F_10 = ten_year_value(winters["凍結指数"])  # 記録による凍結指数

"""## 凍結深

指針の表にある最寄りの観測所の値と比べ、大きい方の凍結指数を用いる。
"""
F_t = station_index(観測所)  # 指針の表による凍結指数
F = max(F_10, F_t)  # 設計に用いる凍結指数 [.0f]
Z = frost_depth(F)
