"""Cost and finance against the source's worked examples, and the filings against its table."""

from collections import Counter

import numpy as np
import pytest

from calcdocs import CalcError, Table, u
from calcdocs.standards.hydro import power_output
from calcdocs.standards.hydro_feasibility import (
    annual_expense,
    capacity_factor,
    cash_flow,
    construction_cost,
    feed_in_tariff,
    internal_rate_of_return,
    maintenance_flow,
    part_load_head,
    rainfall_factors,
    regional_availability,
    required_filings,
    theoretical_power,
    work_costs,
)
from tests.standards.hydro_cases import Case, read_cases

CASES = read_cases("feasibility")
ITEMISED = ("weir", "basin", "exposed_penstock", "tailrace", "outlet", "foundation")
ITEMS = ["工種", "細目", "数量", "単位", "単価 [kJPY]"]
WORKS = ["工種", "区分", "その他 [%]", "一式 [kJPY]"]
kJPY = u("kJPY")


def rolled_up(given):
    """Every line of the source's cost sheet, by the name that the cases give it."""
    items = Table(
        ITEMS,
        ["building", "volume", given.building_volume.m, "unit", given.building_price.m],
        *(
            [work, one.name, one.quantity.m, "unit", one.unit_price.m]
            for work in ITEMISED
            for one in getattr(given, work)
        ),
    )
    groups = {"foundation": "機械装置基礎"}
    lumps = {"basin": given.basin_trash_rake}
    works = Table(
        WORKS,
        ["building", "建物", 0, 0],
        ["intake", "水路", 0, given.tyrolean_intake],
        *([work, groups.get(work, "水路"), getattr(given, f"{work}_other"), lumps.get(work, 0)] for work in ITEMISED),
    )
    sums = work_costs(items, works, given.escalation)
    C_p = sum(pipe.amount for pipe in given.buried_penstock if pipe.counted)
    C_r, C_g = given.access_road_length * given.access_road_price, given.line_length * given.line_price
    cost = construction_cost(
        sums,
        **{"C_l": given.land, "C_p": C_p, "C_m": given.flow_meter, "C_r": C_r, "C_e": given.electrical, "C_g": C_g},
        **{"k": given.escalation, "T": given.construction_period, "i": given.interest_rate},
    )
    lines = {work["工種"]: work["C"] for work in works}
    return {
        **lines,
        **{f"{item['工種']}_{item['細目']}": item["c"] for item in items},
        **{f"{work}_direct": items[items["工種"] == work]["c"].sum() for work in ITEMISED},
        "penstock": lines["exposed_penstock"] + C_p + given.flow_meter,
        "waterway_before_sundry": cost.C_W - cost.C_s,
        "sundry_base": cost.C_s / given.sundry_rate,
        "sundry": cost.C_s,
        "waterway": cost.C_W,
        "equipment_base": (cost.C_q / given.escalation - C_r) / given.equipment_rate,
        "access_road": C_r,
        "equipment": cost.C_q,
        "machinery": sums.C_f + cost.C_q,
        "civil": cost.C_c,
        "temporary_base": cost.C_t / given.escalation / given.temporary_rate,
        "temporary": cost.C_t,
        "overhead_base": cost.C_o / given.overhead_rate,
        "overhead": cost.C_o,
        "subtotal": cost.C_0,
        "construction_interest": cost.C_i,
        "shared_cost": cost.C_h,
        "grid_line": C_g,
        "total": cost.C,
    }


def expense_of(given):
    """With the library's default rates, which the cases thereby test."""
    return annual_expense(
        given.capital_cost,
        given.life.m,
        given.interest_rate,
        given.book_value_decline,
        first_taxed_year=1 if given.property_tax_in_year_1 else 2,
        admin_on_property_tax=given.admin_on_property_tax,
    )


def cash_of(given, revenue):
    rows = (
        [band.above, [one.rate for one in given.corporate_tax if one.above <= band.above][-1], band.rate]
        for band in given.business_tax
    )
    brackets = Table(["所得の下限", "法人税率", "事業税率"], *rows)
    surtaxes = {"r_r": given.prefectural_surtax + given.municipal_surtax, "r_s": given.special_business_surtax}
    return cash_flow(
        given.capital_cost,
        revenue,
        expense_of(given),
        brackets,
        **surtaxes,
        T_0=given.flat_levy,
        idle_years=given.idle_years,
    )


def assert_has(case: Case, values):
    case.assert_agrees(**{name: values[name] for name in case.results})


def test_the_counts_on_the_validation_page():
    statuses = Counter(result["status"] for case in CASES.values() for result in case.results.values())
    assert (len(CASES), statuses) == (8, {"ok": 156, "near": 25, "misprint": 18})


@pytest.mark.parametrize("name", ["cost_rollup", "cost_rollup_all_pipes"])
def test_cost(name):
    assert_has(CASES[name], rolled_up(CASES[name].inputs))


def test_summary_sheet():
    given = CASES["summary_sheet"].inputs
    Q, H_g, expense = given.max_flow, given.intake_level - given.tail_level, expense_of(given)
    H_e, H_f = (part_load_head(H_g, given.max_loss, flow, Q) for flow in (Q, given.firm_flow))
    P = power_output(Q, H_e, given.efficiency)
    values = {
        "gross_head": H_g,
        "effective_head": H_e,
        "theoretical_power": theoretical_power(Q, H_e),
        "max_output": P,
        "firm_head": H_f,
        "firm_theoretical_power": theoretical_power(given.firm_flow, H_f),
        "maintenance_flow": maintenance_flow(given.maintenance_flow_per_100km2, given.catchment),
        "annual_expense_rate": expense.r_a,
        "annual_expense": expense.C_a,
        "cost_per_annual_kwh": given.capital_cost / given.potential_energy_mean,
    }
    for year, E in (("mean", given.potential_energy_mean), ("min", given.potential_energy_min)):
        sold = regional_availability("関西") * E
        V = feed_in_tariff(P) * sold
        values[f"sold_energy_{year}"], values[f"capacity_factor_{year}"] = sold, capacity_factor(E, P)
        values[f"revenue_{year}"], values[f"net_benefit_{year}"] = V, V - expense.C_a
        values[f"cost_benefit_ratio_{year}"] = expense.C_a / V
    CASES["summary_sheet"].assert_agrees(**values)


@pytest.mark.parametrize("name", ["summary_irr", "summary_irr_delayed_start"])
def test_the_summary_s_rates_as_recomputed(name):
    """The printed rates are unresolved: no one timing gives all four."""
    given = CASES[name].inputs
    mean, dry = cash_of(given, given.revenue_mean), cash_of(given, given.revenue_min)
    CASES[name].assert_agrees(
        pre_tax_irr_mean=mean.IRR, post_tax_irr_mean=mean.IRR_t, pre_tax_irr_min=dry.IRR, post_tax_irr_min=dry.IRR_t
    )


def test_twenty_years_of_cash():
    given = CASES["irr_example"].inputs
    cash = cash_of(given, given.revenue)
    CASES["irr_example_year_1_taxed"].assert_agrees(post_tax_irr=cash.IRR_t, tax_year_01=cash.years[0]["T"])

    columns = {"running_cost": "運転維持費", "interest": "金利", "property_tax": "固定資産税"}
    columns |= {"pre_tax_profit": "Y", "tax": "T"}
    values = {
        f"{name}_year_{t:02}": year[column] for t, year in enumerate(cash.years, 1) for name, column in columns.items()
    }
    # The print leaves the first year's profit untaxed, which the library never does.
    as_printed = cash.years["G"].copy()
    as_printed[0] = cash.years[0]["F"] - given.flat_levy
    values |= {
        "tax_year_01": given.flat_levy,
        "post_tax_irr": internal_rate_of_return(given.capital_cost, as_printed, np.arange(1, 21)),
        "pre_tax_irr": cash.IRR,
        "capital_cost": given.capital_cost,
        "revenue": given.sold_energy * given.tariff,
        "depreciation": expense_of(given).D,
    }
    assert_has(CASES["irr_example"], values)


def test_rainfall_correction():
    case = CASES["rainfall_correction"]
    table = Table(["年", "計画地点", "測水所"], *([one.year, one.site, one.gauge] for one in case.inputs.years))
    rain = rainfall_factors(table)
    case.assert_agrees(
        **{f"factor_{year}": k for year, k in zip(table.keys, rain.years["k"], strict=True)},
        factor_mean=rain.k_m,
        site_mean=table["計画地点"].mean(),
        gauge_mean=table["測水所"].mean(),
    )


@pytest.mark.parametrize("r", [0.001, 0.07, 0.99, 3.5])
def test_an_annuity_returns_its_own_rate(r):
    F = np.full(15, 1000 * r / (1 - (1 + r) ** -15)) * kJPY
    assert float(internal_rate_of_return(1000 * kJPY, F, np.arange(1, 16))) == pytest.approx(r)


def test_a_plant_that_never_repays_has_no_rate_and_pays_only_the_levy():
    cash = cash_of(CASES["summary_irr"].inputs, 20000 * kJPY)
    assert (cash.IRR, cash.IRR_t) == (None, None)
    assert set(cash.years["T"].m_as("kJPY").round(6)) == {71}


def test_the_tariff_changes_at_200_kW_and_ends_at_1000():
    assert [feed_in_tariff(P * u.kW).m_as("JPY/kWh") for P in (10, 199.9, 200, 999)] == [34, 34, 29, 29]
    with pytest.raises(CalcError, match="outside the valid range"):
        feed_in_tariff(1 * u.MW)


@pytest.mark.parametrize(
    ("P", "Q", "options", "needed"),
    [
        (5, 0.1, {"dam": True}, 4),
        (200, 0.1, {}, 4),
        (5, 1.0, {}, 4),
        (199.9, 0.99, {}, 2),
        (20, 0.1, {}, 2),
        (500, 2.0, {"within_waterworks": True}, 2),
        (19.9, 0.99, {}, 0),
        (19.9, 0.99, {"within_waterworks": True}, 0),
    ],
)
def test_filings(P, Q, options, needed):
    kind, *filings = required_filings(P * u.kW, Q * u("m^3/s"), **{"dam": False, **options})
    assert filings == [True] * needed + [False] * (4 - needed)
    assert kind == ("事業用電気工作物" if needed else "一般用電気工作物")


@pytest.mark.parametrize(
    ("item", "works", "message"),
    [
        (["管路", "鋼管", 5, "t", 9], [["堰", "水路", 30, 0]], "not among the works"),
        (["堰", "掘削", -5, "m³", 9], [["堰", "水路", 30, 0]], "negative amount"),
        (["堰", "掘削", 5, "m³", 9], [["堰", "土木", 30, 0]], "has the 区分"),
        (["堰", "掘削", 5, "m³", 9], [["堰", "水路", 30, 0]] * 2, "listed twice"),
        (["堰", "掘削", 5, "m³", 9], [["堰", "水路", 3000, 0]], "has その他"),
    ],
)
def test_no_item_is_lost_or_counted_twice(item, works, message):
    with pytest.raises(CalcError, match=message):
        work_costs(Table(ITEMS, item), Table(WORKS, *works), 1.1)


@pytest.mark.parametrize(("n", "i", "message"), [(20, 2, "i = 2 is not a rate"), (20.5, 0.02, "whole number")])
def test_bad_terms_of_the_loan(n, i, message):
    with pytest.raises(CalcError, match=message):
        annual_expense(1000 * kJPY, n, i, 0.125)
