"""## 年経費と収支"""

from calcdocs import Table, assumed, check, figure, u
from calcdocs.standards.hydro_feasibility import annual_expense, cash_flow, cash_flow_chart
from calcs.conditions import i, n
from calcs.cost import total
from calcs.energy import V_mean, V_min, energy

d = assumed(12.5 * u.percent, "定率法による")  # 簿価の年減少率
expense = annual_expense(total.C, n, i, d)

c_E = total.C / energy.E_mean  # 年間電力量あたりの建設単価 [円/kWh, .0f]
B_mean = V_mean - expense.C_a  # 平均年の売上高と年経費の差 [千円, .0f]
B_min = V_min - expense.C_a  # 最小年の売上高と年経費の差 [千円, .0f]
R_mean = expense.C_a / V_mean  # 平均年の売上高に対する年経費の比 [-, .2f]
R_min = expense.C_a / V_min  # 最小年の売上高に対する年経費の比 [-, .2f]

"""## 税率

税率は平成 25 年度のものであるため、税後の値は参考とする。
"""
brackets = Table(
    ["所得の下限 [千円]", "法人税率 [%, .1f]", "事業税率 [%, .1f]"],
    [0, 15.0, 2.7],
    [4000, 15.0, 4.0],
    [8000, 25.5, 5.3],
)  # 所得の区分ごとの税率 @hydro:2.2.4
r_r = 18.5 * u.percent  # 法人税に対する住民税の率（県民税と市民税の和） @hydro:2.2.4
r_s = 81 * u.percent  # 事業税に対する地方法人特別税の率 @hydro:2.2.4
T_0 = 71 * u("千円")  # 住民税の均等割（県民税と市民税の和） @hydro:2.2.4

"""## 内部収益率

建設工事費を運転開始時に支出し、その後の各年末に平均年の売上高を得るものとする。
"""
mean = cash_flow(total.C, V_mean, expense, brackets, r_r=r_r, r_s=r_s, T_0=T_0)
figure(cash_flow_chart(total.C, mean), "累計キャッシュフロー（平均年）")

"""
最小年の売上高が事業期間を通じて続く場合について、同じ計算を行う。
"""
_dry = cash_flow(total.C, V_min, expense, brackets, r_r=r_r, r_s=r_s, T_0=T_0)
rates = Table(
    ["年", "売上高 [千円, .0f]", "税前 IRR [%, .2f]", "税後 IRR [%, .2f]"],
    ["平均年", V_mean, mean.IRR, mean.IRR_t],
    ["最小年", V_min, _dry.IRR, _dry.IRR_t],
)  # 内部収益率（建設工事費を回収できないときは空欄）

# For the summary sheet.
_IRR = "回収できない" if mean.IRR is None else mean.IRR
_IRR_t = "回収できない" if mean.IRR_t is None else mean.IRR_t
_IRR_min = "回収できない" if _dry.IRR is None else _dry.IRR
_IRR_t_min = "回収できない" if _dry.IRR_t is None else _dry.IRR_t

"""## 判定

事業期間が買取期間内であることを確認し、平均年の税前 IRR を、買取単価の前提とされる値と、借入金の金利の両方と比べる。
"""
n_a = 20  # 買取期間の年数 @hydro:2.2
check(n <= n_a, "売上高を見込む年数")

IRR_a = 7 * u.percent  # 目標とする税前 IRR @hydro:2.2
if mean.IRR is None:
    check(sum(mean.years["F"]) > total.C, "税前 IRR")
else:
    check(mean.IRR >= IRR_a, "税前 IRR")
    check(mean.IRR >= i, "金利に対する税前 IRR")
