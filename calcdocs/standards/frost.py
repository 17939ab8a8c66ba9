"""Frost depth, and the freezing index that it comes from."""

from datetime import date, timedelta
from typing import Any, NamedTuple

import numpy as np

from calcdocs import CalcError, Chart, Quantity, Table, figure, formula, lookup, sqrt, u
from calcdocs.messages import tr
from calcdocs.standards._shared import by_day, refuse_non_flags
from calcdocs.standards._usual import usual
from calcdocs.standards.documents import FARM_WATER, HYDRO, borrowed

__all__ = ["frost_depth", "station_index", "ten_year_value", "winter_indices"]

_FROST = FARM_WATER.at("2.6.1")
_STATISTICS = borrowed(HYDRO).at("3.5.4(5)")
_DEGREE_DAY = u("°C·日")
_LAPSE_RATE = 0.65 * u.delta_degC / (100 * u.m)
_FEWEST_YEARS = 10
_DEFINITIONS = {
    True: "凍結指数は積算気温の極大値からその後の極小値までの低下量の最大、凍結期間はその間の日数とする。",
    False: "凍結指数は零下となった日の日平均気温の和の絶対値、凍結期間はその日数とする。",
}

# The printed table ends at F = 1100. Its stations above that all keep the last coefficient.
_COEFFICIENTS = Table(
    {
        "区分": ["100 以下", *(f"{low} 超 {low + 100} 以下" for low in range(100, 1000, 100)), "1000 超"],
        "凍結指数 F の上限": [100, 200, 300, 400, 500, 600, 700, 800, 900, 1000, None],
        "C [-, .1f]": [3.7, 4.1, 4.4, 4.6, 4.7, 4.8, 4.9, 5.0, 5.0, 5.1, 5.2],
    }
)  # 表-2.6.1 凍結深のための係数 C

# fmt: off
_STATIONS = {
    "渡島": {"函館": 335, "八雲": 415, "森": 417, "長万部": 497, "八雲(熊石)": 291},
    "檜山": {"江差": 284, "鶉": 436, "今金": 433},
    "胆振": {"室蘭": 275, "苫小牧": 425, "大岸": 491, "登別": 494, "大滝": 870, "白老": 467,
        "穂別": 931},
    "後志": {"寿都": 315, "倶知安": 648, "小樽": 385, "黒松内": 512, "蘭越": 506, "喜茂別": 860,
        "余市": 465},
    "石狩": {"札幌": 397, "石狩": 533, "厚田": 454, "新篠津": 710, "恵庭島松": 717},
    "空知": {"岩見沢": 607, "深川": 839, "滝川": 797, "芦別": 733, "美唄": 752, "夕張": 785},
    "上川": {"旭川": 800, "音威子府": 970, "美深": 1028, "名寄": 1041, "下川": 1041, "和寒": 967,
        "上川": 984, "美瑛": 1024, "富良野": 972, "幾寅": 986, "占冠": 1163, "朱鞠内": 1080,
        "幌加内": 985},
    "留萌": {"留萌": 489, "羽幌": 513, "天塩": 668, "幌糠": 769, "初山別": 545},
    "宗谷": {"稚内": 544, "北見枝幸": 690, "浜鬼志別": 760, "沼川": 857, "豊富": 742, "中頓別": 1041,
        "歌登": 1003},
    "日高": {"浦河": 307, "日高": 877, "静内": 417, "中杵臼": 718},
    "十勝": {"帯広": 743, "広尾": 485, "陸別": 1233, "ぬかびら源泉郷": 1222, "上士幌": 877, "新得": 694,
        "本別": 928, "芽室": 906, "浦幌": 758, "上札内": 946, "大樹": 954},
    "オホーツク": {"雄武": 749, "紋別": 653, "網走": 650, "西興部": 914, "滝上": 967, "遠軽": 934,
        "佐呂間": 1042, "白滝": 1018, "留辺蘂": 1113, "北見": 940, "津別": 1019, "斜里": 836,
        "宇登呂": 692},
    "釧路": {"釧路": 559, "白糠": 725, "中徹別": 900, "阿寒湖畔": 1194, "川湯": 1107, "標茶": 909,
        "鶴居": 830, "太田": 674},
    "根室": {"根室": 460, "厚床": 716, "別海": 803, "中標津": 805, "羅臼": 608},
}
# fmt: on
_HOKKAIDO = Table(
    ["観測所", "振興局", "凍結指数 [°C·日]"],
    *([name, region, index] for region, stations in _STATIONS.items() for name, index in stations.items()),
)  # 表-2.6.2 道内各地の 10 年確率凍結指数


@formula(source=_FROST, symbols={"F": "凍結指数", "C": "凍結深のための係数"}, valid="3 <= C <= 5.2")
def frost_depth(F: float | Quantity, *, C: float | None = None) -> Quantity:
    """凍結深の推定

    F is a number of °C·day, or a quantity. Without C, the Hokkaido table gives it. Snow's insulation is ignored.
    """
    _F = _degree_days(F)  # 凍結指数 (°C·日)
    if C is None:
        C = lookup(_COEFFICIENTS, "C", up_to={"凍結指数 F の上限": _F})  # 凍結深のための係数
    Z = C * sqrt(_F) * u.cm  # 凍結深 [cm, .0f]
    return Z


@formula(source=_FROST)
def station_index(station: str) -> Quantity:
    F = lookup(_HOKKAIDO, "凍結指数", where={"観測所": _known(station)})  # 観測所の 10 年確率凍結指数
    return F


def _known(station: str) -> str:
    if station not in _HOKKAIDO.keys:
        raise CalcError(
            tr("The Hokkaido table has no station {station!r}.", station=station),
            tr("It has: {keys}.", keys="、".join(_HOKKAIDO.keys)),
        )
    return station


def _degree_days(F: Any) -> Any:
    number = F
    if isinstance(F, Quantity):
        number = F.m_as(_DEGREE_DAY.units) if F.dimensionality == _DEGREE_DAY.dimensionality else None
    if isinstance(number, bool) or not isinstance(number, int | float | np.number) or not 0 <= number < np.inf:
        remedy = tr('Give a number of °C·day that is not negative, such as 743 or 743 * u("°C·day").')
        raise CalcError(tr("F = {F} is not a freezing index.", F=F), remedy)
    return number


@formula(
    source=_FROST,
    symbols={
        "Z_0": "観測所の標高",
        "Z_1": "計画地点の標高",
        "Gamma": "気温減率",
        "longest_gap": ("n_g", "補間する欠測日数の上限"),
    },
    valid=["Gamma >= 0 K/m", "longest_gap >= 0"],
)
def winter_indices(
    daily: Table,
    Z_0: Quantity,
    Z_1: Quantity,
    *,
    column: str = "平均気温",
    Gamma: Quantity = _LAPSE_RATE,
    longest_gap: int = 3,
    count_thaws: bool = True,
) -> Table:
    """各年の凍結指数

    `daily` has the columns 年月日 and `column`, as a JMA download does. Gives 寒候年, 凍結指数, 凍結期間 and 補間日数.
    The guideline defines the index both as the fall of the cumulative temperature, in which a thaw counts against the
    frost, and as the sum over the days below zero, which is never smaller: `count_thaws=False` takes the sum.
    """
    refuse_non_flags(count_thaws=count_thaws)
    usual("lapse_rate", Gamma=Gamma)
    DeltaT = Gamma * (Z_1 - Z_0)  # 標高差による気温の低下 [delta_degC, .2f]
    _winters, _left_out = _complete_winters(daily, column, longest_gap)
    _definition = _DEFINITIONS[count_thaws]
    _remarks = _remarks_on(daily, column, _left_out)
    f"""
    観測所の日平均気温から $\\Delta T$ を引いて計画地点の気温とし、
    10 月 1 日から翌年 5 月 31 日までを 1 寒候年とする。
    {_definition}欠測は、連続 {longest_gap} 日までは前後の日から直線で補間し、
    これを超える欠測のある年は用いない。{_remarks}
    """
    winters = _index_table(_winters, DeltaT, count_thaws)  # 寒候年ごとの凍結指数
    figure(_coldest_winter(_winters, winters, DeltaT), "凍結指数が最大の年の積算気温")
    return winters


@formula(source=_STATISTICS, symbols={"X": "各年の値"})
def ten_year_value(X: Any) -> Any:
    """対数正規分布による 10 年確率値

    X holds one freezing index, or one freezing period, for each winter. The standard deviation divides by n.
    """
    _X = _yearly_values(X)
    """各年の値の常用対数 $x$ が正規分布に従うものとし、$n$ 年分の平均と標準偏差から求める。"""
    x = _logarithms(_X)  # 各年の値の常用対数 [.4f]
    n = len(x)  # 年数
    mu = sum(x) / n  # 対数の平均 [.4f]
    sigma = sqrt(sum((x - mu) ** 2) / n)  # 対数の標準偏差 [.4f]
    xi = 1.28  # 10 年確率に対する標準正規変数
    X_10 = 10 ** (mu + xi * sigma) * _X.units  # 10 年確率値 [.0f]
    return X_10


def _logarithms(X: Quantity) -> np.ndarray:
    """各年の値 X の常用対数 log X をとる。"""
    return np.log10(X.magnitude)


def _yearly_values(X: Any) -> Quantity:
    if isinstance(X, list | tuple) and any(isinstance(one, Quantity) for one in X):
        raise CalcError(
            tr("The yearly values are separate quantities."), tr('Give a column, or [177, 133] * u("°C·day").')
        )
    numbers = np.atleast_1d(np.asarray(getattr(X, "magnitude", X), dtype=float))
    if len(numbers) < _FEWEST_YEARS:
        cause = tr(
            "A 10-year value needs at least {fewest_years} winters, and there are {count}.",
            fewest_years=_FEWEST_YEARS,
            count=len(numbers),
        )
        raise CalcError(cause, tr("Use a longer record, or a station with fewer gaps."))
    if bad := [str(place) for place, number in enumerate(numbers, 1) if not 0 < number < np.inf]:
        cause = tr(
            "The log-normal method needs values above zero, and row {bad} is blank, zero or negative.",
            bad=", ".join(bad),
        )
        raise CalcError(cause, tr("Where some winters have no frost, use the depth that the municipality sets."))
    return u.Quantity(numbers, getattr(X, "units", ""))


class _Winter(NamedTuple):
    year: int  # of its January, as the JMA names a 寒候年
    days: list[date]
    temperatures: np.ndarray  # °C
    filled: int


def _temperatures(daily: Table, column: str) -> dict[date, float]:
    values = daily[column]
    if not isinstance(values, Quantity) or values.units not in (u.degC, u.degF, u.K):
        raise CalcError(
            tr("The column {column!r} does not hold temperatures.", column=column),
            tr("Head it {column}(℃).", column=column),
        )
    known = by_day(daily, values.m_as(u.degC))
    for day, value in known.items():
        if abs(value) > 60:
            remedy = tr("If it stands for a gap, read the file with blanks=[{value:g}].", value=value)
            raise CalcError(tr("{value:g} °C on {day} is not a daily mean temperature.", value=value, day=day), remedy)
    return known


def _complete_winters(daily: Table, column: str, longest_gap: int) -> tuple[list[_Winter], list[int]]:
    """The winters that can be used, and the years of those that cannot. A missing row is a gap too."""
    known = _temperatures(daily, column)
    winters, left_out = [], []
    years = {day.year + (day.month >= 10) for day in known if not 5 < day.month < 10}
    for year in range(min(years, default=1), max(years, default=0) + 1):
        start = date(year - 1, 10, 1)
        days = [start + timedelta(offset) for offset in range((date(year, 6, 1) - start).days)]
        values = np.array([known.get(day, np.nan) for day in days])
        seen = np.flatnonzero(~np.isnan(values))
        if np.diff([-1, *seen, len(days)]).max() - 1 > longest_gap or not seen.size:
            left_out.append(year)
        else:
            winters.append(_Winter(year, days, np.interp(range(len(days)), seen, values[seen]), len(days) - len(seen)))
    if not winters:
        cause = tr(
            "No winter is recorded from 1 October to 31 May with gaps of at most {longest_gap} days.",
            longest_gap=longest_gap,
        )
        raise CalcError(cause, tr("Use daily values (日別値) that cover at least ten whole winters."))
    return winters, left_out


def _remarks_on(daily: Table, column: str, left_out: list[int]) -> str:
    remarks = f"欠測または記録の不足により除いた寒候年：{'、'.join(map(str, left_out))}。" if left_out else ""
    if f"{column} 均質番号" in daily:
        remarks += "期間中に観測条件（均質番号）が変わっているが、その補正はしていない。"
    return remarks


def _curve(winter: _Winter, DeltaT: Quantity) -> tuple[np.ndarray, int, int]:
    """The cumulative temperature before each day, and the places between which it falls furthest."""
    total = np.cumsum([0, *(winter.temperatures - DeltaT.m_as(u.delta_degC))]).round(9)
    end = int(np.argmax(np.maximum.accumulate(total) - total))
    start = end - int(np.argmax(total[end::-1]))
    if start < end and (start == 0 or end == len(winter.days)):
        cause = tr("In the winter of {year} the frost reaches past 1 October or 31 May.", year=winter.year)
        raise CalcError(cause, tr("Check the two elevations. The method does not cover so cold a site."))
    return total, start, end


def _index_table(winters: list[_Winter], DeltaT: Quantity, count_thaws: bool) -> Table:
    rows = []
    for winter in winters:
        total, start, end = _curve(winter, DeltaT)
        frosts = np.diff(total)[np.diff(total) < 0]
        index, period = (total[start] - total[end], end - start) if count_thaws else (-frosts.sum(), len(frosts))
        rows.append([str(winter.year), index, period, winter.filled])
    return Table(["寒候年", "凍結指数 [°C·日, .1f]", "凍結期間 [日]", "補間日数 [日]"], *rows)


def _coldest_winter(winters: list[_Winter], indices: Table, DeltaT: Quantity) -> Chart:
    winter = winters[int(np.argmax(indices["凍結指数"].magnitude))]
    total, start, end = _curve(winter, DeltaT)
    days = [winter.days[0] - timedelta(1), *winter.days]
    room = 0.15 * np.ptp(total)
    chart = Chart("年月", "積算気温 [°C·日]", y_range=(total.min() - room, total.max() + room))
    chart.line(days, total)
    chart.mark(days[start], total[start], f"極大 {total[start]:.1f}".replace("-", "−"))
    chart.mark(days[end], total[end], f"極小 {total[end]:.1f}".replace("-", "−"))
    return chart
