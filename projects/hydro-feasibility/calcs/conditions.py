"""## 計画条件"""

from calcdocs import assumed, lookup, read_table, u

Q = 0.350 * u("m^3/s")  # 最大使用水量
Z_1 = 818.500 * u.m  # 取水位
Z_2 = 723.000 * u.m  # 放水位
A = assumed(4.0 * u("km^2"), "架空の値")  # 取水地点の流域面積
水車 = "ペルトン"  # 水車の形式
地域 = "東北"  # 電力会社の地域
n = 20  # 事業期間の年数 @hydro:2.2.3
i = 2 * u.percent  # 金利 @hydro:2.2.3

H_g = Z_1 - Z_2  # 総落差 [m, .2f]

水車諸元 = assumed(read_table("data/turbines.csv"), "製造者の資料による（架空の値を含む）")  # 水車の適用範囲、総合効率と電気関係工事費の単価
eta = lookup(水車諸元, "総合効率", where={"水車": 水車})  # 最大使用水量のときの総合効率 [.3f]
