"""What the source tabulates of the ground, for `lookup`."""

from calcdocs import Table

FOUNDATIONS = Table(
    ["区分", "許容支持力 [kN/m^2]", "摩擦係数 [-, .2f]", "せん断強度 [kN/m^2]"],
    ["硬岩", 6000, 1.2, 3000],
    ["中硬岩", 4000, 1.0, 2000],
    ["軟岩 II", 2000, 0.8, 1000],
    ["軟岩 I", 1200, 0.7, 600],
    ["岩塊玉石", 600, 0.7, 300],
    ["礫層", 400, 0.6, 100],
    ["砂質層", 250, 0.55, None],
    ["粘土層", 100, 0.45, None],
)  # 基礎地盤の許容支持力、摩擦係数とせん断強度

# The scan joins the first two names, so the next four are put back beside their values in order. Bligh's ratio for
# coarse gravel is 4 to 6, of which this is the top.
CREEP_RATIOS = Table(
    ["区分", "ブライ [-, .1f]", "レーン [-, .1f]"],
    ["微細砂又はシルト", 18, 8.5],
    ["細砂", 15, 7.0],
    ["中砂", None, 6.0],
    ["粗砂", 12, 5.0],
    ["細砂利", None, 4.0],
    ["中砂利", None, 3.5],
    ["砂・砂利混合物", 9, None],
    ["玉石混じり粗砂利", 6, 3.0],
    ["玉石と砂利", None, 2.5],
)  # 所要クリープ比

SOIL_MODULI = Table(
    ["区分", "締固めなし [N/mm^2]", "一定の仕様 [N/mm^2]", "厳密な施工管理 [N/mm^2]"],
    ["細粒土（粗粒分 25% 以下）", 0.34, 1.37, 2.75],
    ["細粒土（粗粒分 25% 以上）", 0.69, 2.75, 6.86],
    ["粗粒土（細粒分 12% 以上）", 0.69, 2.75, 6.86],
    ["粗粒土（細粒分 12% 以下）", 1.37, 6.86, 13.7],
)  # 土の受動抵抗係数
