"""What the Electricity Business Act asks of a small hydropower plant."""

from typing import NamedTuple

from calcdocs import Quantity, Table, formula, u
from calcdocs.standards._shared import refuse_non_flags
from calcdocs.standards.documents import HYDRO


class Filings(NamedTuple):
    kind: str  # 事業用電気工作物 or 一般用電気工作物
    safety_rules: bool
    electrical_engineer: bool
    dam_engineer: bool
    construction_plan: bool


@formula(
    source=HYDRO.at("2.3.13(2)"),
    symbols={"P": "最大出力", "Q": "最大使用水量"},
    valid=["P > 0 kW", "Q > 0 m^3/s"],
)
def required_filings(P: Quantity, Q: Quantity, *, dam: bool, within_waterworks: bool = False) -> Filings:
    """電気事業法の手続き

    dam: any structure that stores or takes a river's water for generation, whatever its height.
    within_waterworks: the head is that of a water, sewage or industrial water works, with no dam or waterway outside.
    """
    refuse_non_flags(dam=dam, within_waterworks=within_waterworks)
    """
    区分は、平成 24 年 11 月時点の経済産業省の資料による。
    ダムを伴うか、200 kW 以上か、1 m³/s 以上であれば、4 つの手続きがすべて必要である。
    それ以外の 20 kW 以上のものと、上下水道などの敷地内のものは、保安規程と電気主任技術者だけが必要である。
    ダムがなく、20 kW 未満かつ 1 m³/s 未満であれば、いずれも不要である。
    その後の法令の改正は反映していない。
    """
    conditions = _conditions(P, Q, dam, within_waterworks)  # 区分の条件
    _filings = _filings_for(conditions)
    f"""上の条件により、この発電所は{_filings.kind}であり、必要な手続きは次のとおりである。"""
    filings = _filing_table(_filings)  # 電気事業法の手続きの要否
    return _filings


def _conditions(P: Quantity, Q: Quantity, dam: bool, within_waterworks: bool) -> Table:
    def reaches(value: Quantity, limit: str) -> bool:
        return float(value / u(limit)) >= 1 - 1e-9

    met = {
        "ダムを伴う": dam,
        "最大出力 200 kW 以上": reaches(P, "200 kW"),
        "最大使用水量 1 m³/s 以上": reaches(Q, "1 m^3/s"),
        "最大出力 20 kW 以上": reaches(P, "20 kW"),
        "上下水道・工業用水道の落差を使い、敷地外にダムや水路がない": within_waterworks,
    }
    return Table({"条件": list(met), "この計画": ["該当" if one else "非該当" for one in met.values()]})


def _filings_for(conditions: Table) -> Filings:
    *major, over_20_kW, within_waterworks = (row["この計画"] == "該当" for row in conditions)
    business, civil = any(major) or over_20_kW, any(major) and not within_waterworks
    return Filings("事業用電気工作物" if business else "一般用電気工作物", business, business, civil, civil)


def _filing_table(filings: Filings) -> Table:
    names = ["保安規程の届出", "電気主任技術者の選任", "ダム水路主任技術者の選任", "工事計画の届出"]
    return Table({"手続き": names, "要否": ["要" if needed else "不要" for needed in filings[1:]]})
