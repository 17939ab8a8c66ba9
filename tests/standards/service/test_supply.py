"""Trees that the guideline has no example of, against sums made here."""

import inspect
import itertools
import math
import random

import pytest

from calcdocs import CalcError, Table, u
from calcdocs.standards import service
from calcdocs.standards.service import Rules, booster_supply, choose_bores, deliverable_flow, direct_supply
from tests.scripts import calculate, page

RULES = Rules(v_a=2 * u("m/s"))
MAIN = 0.2 * u.MPa
HEADER = ["上流", "下流", "口径 [mm]", "延長 [m]", "立上げ高さ [m]", "流量 [L/min]"]


def pipes(*rows, more=()):
    header = [*HEADER, *more]
    return Table(header, *([*row, *[None] * (len(header) - len(row))] for row in rows))


def speed(flow, bore):
    return flow / 60000 / (math.pi * (bore / 1000) ** 2 / 4)


def weston(flow, bore, length):
    v, d = speed(flow, bore), bore / 1000
    return (0.0126 + (0.01739 - 0.1087 * d) / v**0.5) * length / d * v**2 / 19.6


def hazen_williams(flow, bore, length, C):
    return 10.666 * length * (flow / 60000 / C) ** 1.85 / (bore / 1000) ** 4.87


def random_tree(pick, count):
    rows = [
        [f"n{pick.randrange(i)}", f"n{i}", 25, pick.uniform(3, 20), pick.uniform(-2, 3)] for i in range(1, count + 1)
    ]
    return [[*row, None if any(other[0] == row[1] for other in rows) else pick.uniform(5, 15)] for row in rows]


def flow_in(rows, row):
    return (row[5] or 0) + sum(flow_in(rows, other) for other in rows if other[0] == row[1])


def head_at(rows, node, factor=1):
    heads = [
        factor * weston(flow_in(rows, row), row[2], row[3]) + row[4] + max(0, head_at(rows, row[1], factor))
        for row in rows
        if row[0] == node
    ]
    return max(heads, default=0)


@pytest.mark.parametrize("seed", range(8))
def test_any_tree_in_any_order_with_a_margin(seed):
    pick = random.Random(seed)
    rows = random_tree(pick, 12)
    pick.shuffle(rows)
    found = direct_supply(pipes(*rows), MAIN, RULES._replace(margin=10 * u.percent))
    assert found.H.m_as("m") == pytest.approx(head_at(rows, "n0", 1.1))
    assert found.Q.m_as("L/min") == pytest.approx(sum(row[5] or 0 for row in rows))
    path = [row for row in rows if row[1] in found.path]
    assert sum(1.1 * weston(flow_in(rows, r), r[2], r[3]) + r[4] for r in path) == pytest.approx(found.H.m_as("m"))


@pytest.mark.parametrize("seed", range(6))
def test_sizing_finds_what_trying_every_combination_finds(seed):
    rows, sizes = random_tree(random.Random(seed), 5), (13, 20, 25, 40)

    def with_bores(bores):
        return [[*row[:2], bore, *row[3:]] for row, bore in zip(rows, bores, strict=True)]

    available = max(0, head_at(with_bores([40] * 5), "n0")) + 1.5

    def passes(tree):
        narrowing = all(a[2] >= b[2] for a in tree for b in tree if a[1] == b[0])
        slow = all(speed(flow_in(tree, row), row[2]) <= 2 for row in tree)
        return narrowing and slow and head_at(tree, "n0") <= available

    def cost(tree):
        return sum(row[2] * row[3] for row in tree)

    best = min(filter(passes, map(with_bores, itertools.product(sizes, repeat=5))), key=cost)
    sized = choose_bores(pipes(*with_bores([None] * 5)), available * 9.8 * u.kPa, RULES, sizes=sizes * u.mm)
    assert list(sized["口径"].m) == [row[2] for row in best]


def test_sizing_minds_the_meter_and_keeps_a_bore_whose_loss_is_given():
    table = pipes(
        ["O", "A", None, 2, 0, None, "メーター"], ["A", "B", 20, 2, 0, 30, None, "弁=1"], more=["器具", "器具損失"]
    )
    assert list(choose_bores(table, MAIN, RULES)["口径"].m) == [25, 20]  # 1.8 m³/h is too much for a 20 mm meter
    with pytest.raises(CalcError, match="Row O-A: no size passes"):
        choose_bores(table, MAIN, RULES, sizes=[13, 20] * u.mm)


def test_a_working_pressure_can_make_the_nearer_fixture_govern():
    table = pipes(["O", "J", 25, 5, 0], ["J", "A", 20, 9, 6, 12], ["J", "B", 20, 1, 0, 12, 98], more=["必要水圧 [kPa]"])
    found = direct_supply(table, MAIN, RULES)
    assert found.path == ("O", "J", "B")
    assert found.H.m_as("m") == pytest.approx(10 + weston(12, 20, 1) + weston(24, 25, 5))


def test_fittings_by_name_count_length_and_loss_in_any_width():
    row = ["O", "A", 20, 5, 0, 20, "水栓、逆止弁×２", 1.5, "弁＝０．５，逆流防止器=49 kPa", 21]
    found = direct_supply(pipes(row, more=["器具", "換算長 [m]", "器具損失", "内径 [mm]"]), MAIN, RULES)
    assert found.H.m_as("m") == pytest.approx(weston(20, 21, 5 + 8 + 2 * 4.9 + 1.5) + 0.5 + 5)


def test_a_bureaus_own_tables_and_choices():
    rules = RULES._replace(fittings=Table(["口径 [mm]", "エルボ [m]"], [65, 2.4]), C=120, between="hazen-williams")
    table = pipes(["O", "A", 65, 10, 0, 300, "エルボ×5"], more=["器具"])
    assert direct_supply(table, MAIN, rules).H.m_as("m") == pytest.approx(hazen_williams(300, 65, 22, 120))
    assert direct_supply(table, MAIN, rules._replace(between="weston")).H.m_as("m") == pytest.approx(
        weston(300, 65, 22)
    )


def test_dwellings_replace_their_own_fixtures_but_not_a_common_tap():
    rows = [
        ["O", "J", 50, 5, 0, None, 29],
        ["J", "T", 13, 1, 0, 10],
        ["J", "M", 25, 1, 0, None, 1],
        ["M", "A", 20, 1, 0, 20],
    ]
    table = pipes(*rows, more=["戸数"])
    assert direct_supply(table, MAIN, RULES).Q.m == pytest.approx(185.5 + 10, abs=0.05)
    assert direct_supply(pipes(*rows, more=["人数"]), MAIN, RULES).Q.m == pytest.approx(26 * 30**0.36 + 10)
    own = RULES._replace(peak_flow=lambda N: N * 0.5 * u("L/min/戸"))
    assert direct_supply(table, MAIN, own).Q.m == pytest.approx(15 + 10)


def test_deliverable_flow_through_two_bores():
    Q = deliverable_flow(pipes(["O", "A", 25, 30, 2], ["A", "B", 13, 4, 3]), MAIN, RULES).m_as("L/min")
    assert weston(Q, 25, 30) + weston(Q, 13, 4) + 5 == pytest.approx(200 / 9.8)
    with pytest.raises(CalcError, match="No water flows"):
        deliverable_flow(pipes(["O", "A", 25, 30, 21]), MAIN, RULES)
    with pytest.raises(CalcError, match="one flow only"):
        deliverable_flow(pipes(["O", "A", 25, 30, 0, None, "弁=1"], more=["器具損失"]), MAIN, RULES)
    with pytest.raises(CalcError, match="not a single line"):
        deliverable_flow(pipes(["O", "A", 25, 30, 0], ["O", "B", 25, 30, 0]), MAIN, RULES)


def test_a_booster_in_a_basement():
    rows = [["O", "G", 40, 9, 1], ["G", "P", 40, 6, -4], ["P", "J", 40, 30, 25], ["J", "A", 25, 5, 1, 30, 7]]
    table = pipes(*rows, ["J", "B", 25, 5, 0, 30], more=["必要水圧 [m]"])
    limits = {"p_u": 49 * u.kPa, "p_min": 0.07 * u.MPa, "p_max": 0.75 * u.MPa}
    found = booster_supply(table, MAIN, RULES, pump="P", **limits)
    P = [200 / 9.8, -3, weston(60, 40, 15), 5, weston(60, 40, 30) + weston(30, 25, 5), 7, 26]
    assert [head.m_as("m") for head in found[:9]] == pytest.approx([*P, sum(P[4:]), sum(P[1:]) - P[0]])
    assert found.p_in.m_as("kPa") == pytest.approx(9.8 * (P[0] - P[1] - P[2]))
    with pytest.raises(CalcError, match="may stand at: G, P, J"):
        booster_supply(table, MAIN, RULES, pump="X", **limits)
    with pytest.raises(CalcError, match=r"Row G-T: .* before the pump"):
        booster_supply(pipes(*rows, ["G", "T", 13, 1, 0, 9], more=["必要水圧 [m]"]), MAIN, RULES, pump="P", **limits)


def test_published_flows_from_dwellings_and_residents():
    found = [service.flow_from_dwellings(N * u("戸")) for N in (8, 30)]
    found += [service.flow_from_residents(P * u("人")) for P in (20, 60)]
    assert [Q.m_as("L/min") for Q in found] == pytest.approx([83.4, 185.5, 76.4, 128.7], abs=0.05)
    assert service.flow_from_dwellings(10 * u("戸")).m == pytest.approx(19 * 10**0.67)
    with pytest.raises(CalcError, match="outside the table"):
        service.flow_from_dwellings(600 * u("戸"))


def test_meter_sizes():
    per_hour = u("m^3/h")
    assert [service.choose_meter(Q * per_hour).m for Q in (1.0, 1.01, 4.0, 44)] == [13, 20, 30, 100]
    assert service.choose_meter(2.5 * per_hour, meter_use="10分以内").m == 13
    assert [service.choose_meter(1 * per_hour, V_d=7 * u("m^3/day"), T=T * u.h).m for T in (9, 10)] == [20, 13]
    with pytest.raises(CalcError, match="No meter"):
        service.choose_meter(45 * per_hour)


CSV = """上流,下流,口径(mm),延長(m),立上げ高さ(m),流量(L/min),必要水圧(MPa),器具,器具損失
O,J,20,5,0,,,メーター,
J,A,13,2,1,12,,,
"""
SCRIPT = """
from calcdocs.standards.service import *
pipes = read_table("pipes.csv")
supply = direct_supply(pipes, 0.2 * u.MPa, Rules(v_a=2 * u("m/s")))
"""


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("O,A,13,1,0,,,,", "O-A: node A is already fed from J, which makes a loop"),
        ("X,X,13,1,0,,,,", "X-X: this section is part of a loop"),
        ("X,B,13,1,0,5,,,", "X-B: node X is an orphan"),
        ("J,A,13,1,0,5,,,", "J-A: this section is listed twice"),
        ("A,J,13,1,0,5,,,", "A-J: this section is listed twice"),
        ("J,B,13,1,0,,,エルボ,", "J-B: there is no fitting 'エルボ'"),
        ("J,B,40,1,0,5,,水栓,", "J-B: no equivalent length is known for 水栓 at 40 mm"),
        ("J,B,13,1,0,5,,,弁=1 栓=2", "J-B: 器具損失 cannot be read"),
        ("J,B,13,1,0,5,,,弁=1 kg", "J-B: 弁 = .* is not a head"),
        ("J,B,13,1,2,5,,,", "J-B: 立上げ高さ is greater"),
        ("J,B,13,-1,0,5,,,", "J-B: 延長 is negative"),
        ("J,B,13,,0,5,,,", "J-B: 延長 is blank"),
        ("J,B,,1,0,5,,,", "J-B: 口径 is blank"),
        ("J,B,65,1,0,5,,,", "J-B: The guideline names no friction formula"),
        ("J,B,75,1,0,5,,,", "J-B: this bore takes the Hazen-Williams"),
        ("J,B,13,1,0,,0.05,,", "J-B: it has a working pressure, but is not in use"),
        ("J,,13,1,0,5,,,", "has no name"),
    ],
)
def test_a_bad_row_is_named_with_its_file_and_line(tmp_path, row, message):
    with pytest.raises(CalcError, match=message) as error:
        calculate(tmp_path, SCRIPT, files={"pipes.csv": CSV + row})
    assert (error.value.file, error.value.line) == ("pipes.csv", 4)


def test_a_ring_a_misspelt_column_and_bad_rules():
    line = ["O", "A", 20, 1, 0, 5]
    with pytest.raises(CalcError, match="part of a loop"):
        direct_supply(pipes(line, ["A", "B", 20, 1, 0], ["B", "O", 20, 1, 0]), MAIN, RULES)
    with pytest.raises(CalcError, match="unknown column '換算延長'"):
        direct_supply(pipes(line, more=["換算延長 [m]"]), MAIN, RULES)
    with pytest.raises(CalcError, match="margin"):
        direct_supply(pipes(line), MAIN, RULES._replace(margin=1.1))


def failed(record):
    return {f"{check.title} {check.row}".strip() for check in record.checks if not check.ok}


def test_each_check_can_fail(tmp_path):
    record = calculate(tmp_path, SCRIPT, files={"pipes.csv": CSV + "J,B,13,1,0,17,0.19,,"})
    assert failed(record) == {"配水管の水圧", "作動水圧 B", "管内流速 B～J", "メーターの流量 J～O"}
    assert any(line.strip().startswith("| 分岐点 J") and "B～J が最大" in line for line in page(record))


def test_a_fixture_without_a_working_pressure_is_named_and_not_passed(tmp_path):
    record = calculate(tmp_path, SCRIPT, files={"pipes.csv": CSV + "J,B,13,1,0,5,0.05,,"})
    assert [check.row for check in record.checks if check.title == "作動水圧"] == ["B"]
    assert any(line.strip().startswith("A は必要水圧を定めていない") for line in page(record))


def test_checks_that_are_not_made_are_named(tmp_path):
    text = "".join(page(calculate(tmp_path, SCRIPT, files={"pipes.csv": CSV.replace("メーター", "")})))
    assert "作動水圧は確認していない" in text and "メーターがないため、確認していない" in text


def test_too_few_fixtures_in_use(tmp_path):
    table = "上流,下流,口径(mm),延長(m),立上げ高さ(m),給水用具,流量(L/min)\nO,A,13,1,0,流し,12\nO,B,13,1,0,浴槽,"
    script = 'from calcdocs.standards.service import *\nQ = flow_from_fixtures(read_table("pipes.csv"))'
    assert failed(calculate(tmp_path, script, files={"pipes.csv": table})) == {"同時に使用する給水用具数"}


@pytest.mark.parametrize(
    ("name", "limits", "beyond"),
    [
        ("check_clearance", ["30 cm"], ["29 cm"]),
        ("check_pressure_test", ["0.75 MPa", "5 min"], ["0.74 MPa", "4 min"]),
        ("check_saddle", ["350 mm", "50 mm", "45 deg"], ["400 mm", "75 mm", "46 deg"]),
        ("check_backfill", ["15 cm", "20 cm", "30 cm"], ["16 cm", "21 cm", "41 cm"]),
        (
            "check_stainless_bend",
            ["100 mm", "25 mm", "90 deg", "10 cm", "5 %"],
            ["99 mm", "26 mm", "91 deg", "9 cm", "6 %"],
        ),
    ],
)
def test_installation_rules_hold_at_their_limits_and_fail_beyond_each(name, limits, beyond):
    def rule(*values):
        function = getattr(service, name)
        return function(**dict(zip(inspect.signature(function).parameters, values, strict=False)))

    assert rule(*map(u, limits))
    for index, value in enumerate(beyond):
        assert not rule(*map(u, [*limits[:index], value, *limits[index + 1 :]]))


@pytest.mark.parametrize(("size", "outside"), [(20, 25), (25, 32), (30, 40), (40, 50), (50, 63)])
def test_bend_radii_are_about_30_outside_diameters(size, outside):
    assert service.check_polyethylene_bend(32 * outside * u.mm, size * u.mm, "3種")
    assert not service.check_polyethylene_bend(29.9 * outside * u.mm, size * u.mm, "3種")
