"""Pushes each input far both ways. A design that passes in silence must be sound by the sums made here."""

import math
import random
import re
import warnings
from pathlib import Path

import pytest

from calcdocs import CalcError, Table, u
from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project
from calcdocs.standards import service
from tests.scripts import calculate
from tests.standards.service.test_supply import flow_in, speed, weston
from tests.standards.sweeping import factors, pushed

PROJECTS = Path(__file__).parents[2] / "projects"

# 上流, 下流, 口径, 延長, 立上げ高さ, 流量, 必要水圧 in m. S is a summit, C and T are shut, B is in the basement.
TREE = [
    ["O", "S", 30, 20, 2, None, None],
    ["S", "T", 13, 90, 1, None, None],
    ["S", "P", 30, 20, -1, None, None],
    ["P", "A", 20, 9, 5, 15, 5],
    ["P", "B", 20, 90, -4, 12, None],
    ["P", "C", 13, 90, 4, None, None],
]
SCRIPT = """
from calcdocs.standards.service import *
pipes = Table(["上流", "下流", "口径 [mm]", "延長 [m]", "立上げ高さ [m]", "流量 [L/min]", "必要水圧 [m]"], *{rows})
rules = Rules(v_a={v_a} * u("m/s"))
"""
DIRECT = "found = direct_supply(pipes, {p_0} * u.MPa, rules)"
BOOSTER = """found = booster_supply(
    pipes, {p_0} * u.MPa, rules, pump="P", p_u={p_u} * u.MPa, p_min={p_min} * u.MPa, p_max={p_max} * u.MPa
)"""
GIVEN = {"p_0": 0.2, "v_a": 2.0, "p_u": 0.1, "p_min": 0.07, "p_max": 0.75}


def heads(rows, node, head, *, flowing=True, stop=None):
    found = {node: head}
    for row in rows:
        if row[0] == node != stop:
            Q = flow_in(rows, row) * flowing
            beyond = head - row[4] - (weston(Q, row[2], row[3]) if Q else 0)
            found |= heads(rows, row[1], beyond, flowing=flowing, stop=stop)
    return found


def serves(rows, found, given):
    slow = all(speed(flow_in(rows, row), row[2]) <= min(given["v_a"], 5) for row in rows)
    return slow and all(found[row[1]] >= (row[6] or 0) - 1e-6 for row in rows if row[1] in found)


def direct_is_sound(rows, given, record):
    H_0 = given["p_0"] / 0.0098
    return serves(rows, heads(rows, "O", H_0), given) and max(heads(rows, "O", H_0, flowing=False).values()) <= 76.6


def booster_is_sound(rows, given, record):
    H_0, P_7 = given["p_0"] / 0.0098, next(one.value for id, one in record.values.items() if id.endswith("found.P_7"))
    before = heads(rows, "O", H_0, stop="P")
    suction = before["P"] - given["p_u"] / 0.0098
    at_rest = heads(rows, "P", max(P_7, heads(rows, "O", H_0, flowing=False)["P"]), flowing=False)
    return (
        serves(rows, before, given)
        and serves(rows, heads(rows, "P", max(P_7, suction)), given)
        and suction >= 0
        and before["P"] * 0.0098 >= given["p_min"]
        and max(at_rest.values()) * 0.0098 <= given["p_max"]
    )


def variants(names, columns):
    yield TREE, GIVEN
    for name in names:
        yield from ((TREE, GIVEN | {name: GIVEN[name] * factor}) for factor in factors(name, 1))
    for i, row in enumerate(TREE):
        for j in columns:
            if row[j] and (j == 4 or flow_in(TREE, row)):
                low, high = factors(f"{i}-{j}", 1)
                # A height goes to each end of what the length allows. Of the others, one way is the unsafe one.
                for cell in (0.95 * row[3], -0.95 * row[3]) if j == 4 else [row[j] * (low if j == 2 else high)]:
                    yield [*TREE[:i], [*row[:j], cell, *row[j + 1 :]], *TREE[i + 1 :]], GIVEN


@pytest.mark.parametrize(
    ("call", "names", "is_sound"),
    [(DIRECT, ["p_0", "v_a"], direct_is_sound), (BOOSTER, GIVEN, booster_is_sound)],
    ids=["direct", "booster"],
)
def test_a_supply(tmp_path, call, names, is_sound):
    silent = []
    for rows, given in variants(names, [4] if call is BOOSTER else range(2, 7)):  # they share the sheet
        try:
            record = calculate(tmp_path, (SCRIPT + call).format(rows=rows, **given))
        except CalcError as error:
            assert "Error" not in error.cause
            silent.append(False)
            continue
        silent.append(not record.warnings and all(check.ok for check in record.checks))
        assert not silent[-1] or is_sound(rows, given, record), (rows, given)
    assert silent[0] and not all(silent)


def test_proposed_bores_are_sound_whenever_any_are():
    header = ["上流", "下流", "口径 [mm]", "延長 [m]", "立上げ高さ [m]", "流量 [L/min]", "必要水圧 [m]"]
    rules, pick = service.Rules(v_a=2 * u("m/s")), random.Random(1)
    for _ in range(10):
        given = GIVEN | {"p_0": pick.uniform(0.1, 0.3)}
        rows = [[*row[:4], pick.uniform(4, 8) if row[1] in "TC" else row[4], *row[5:]] for row in TREE]
        bores = service.choose_bores(Table(header, *rows), given["p_0"] * u.MPa, rules)["口径"].m
        sized, widest = ([[*row[:2], D, *row[3:]] for row, D in zip(rows, Ds, strict=True)] for Ds in (bores, [50] * 6))
        assert direct_is_sound(sized, given, None) == direct_is_sound(widest, given, None)


# A sound call of each small function, and what its result must satisfy whatever the arguments.
SMALL = {
    "check_clearance": ({"s": "0.4 m"}, lambda ok, s: not ok or s >= 0.3),
    "check_pressure_test": ({"p": "1 MPa", "T": "6 min"}, lambda ok, p, T: not ok or (0.75 <= p < 2 and T >= 5)),
    "check_saddle": (
        {"D_m": "100 mm", "D": "25 mm", "theta": "10 deg"},
        lambda ok, D_m, D, theta: not ok or (D < D_m <= 350 and D < 75 and theta <= 45),
    ),
    "check_backfill": (
        {"t_1": "12 cm", "t_2": "18 cm", "s": "35 cm"},
        lambda ok, t_1, t_2, s: not ok or (t_1 <= 15 and t_2 <= 20 and 30 <= s <= 40),
    ),
    "check_stainless_bend": (
        {"R": "120 mm", "D": "25 mm", "theta": "45 deg", "L_s": "12 cm", "e": "3 %"},
        lambda ok, R, D, theta, L_s, e: not ok or (R >= 4 * D and theta <= 90 and L_s >= 10 and e <= 5),
    ),
    "choose_meter": (
        {"Q": "4 m^3/h", "V_d": "30 m^3/day", "T": "10 h"},
        lambda D, Q, V_d, T: speed(Q * 1000 / 60, D.m) <= 2.5 and 0.95 * V_d <= Q * T,
    ),
    "tank_size": (
        {"V_d": "38 m^3/day", "r": "50 %", "T": "10 h"},
        lambda tank, V_d, r, T: 0.1 * V_d <= tank.V.m <= V_d and tank.Q.m * 3.6 * 24 >= V_d,
    ),
    "daily_demand": ({"N": "20 戸", "p": "3 人/戸", "q": "200 L/人·日"}, lambda V, N, p, q: V.m * 1000 / (N * p) > 20),
    "equivalent_length": ({"h": "0.6 m", "I": "900 ‰"}, lambda L, h, I: L.m >= h / 10),
    "flow_from_dwellings": ({"N": "12 戸"}, lambda Q, N: Q.m >= 0.99 * max(42 * N**0.33, 19 * N**0.67)),
    "flow_from_residents": ({"N": "40 人"}, lambda Q, N: Q.m >= 0.94 * max(26 * N**0.36, 13 * N**0.56)),
}


@pytest.mark.parametrize("name", SMALL)
def test_a_small_function(name):
    sound, holds = SMALL[name]
    for key in sound:
        for factor in (1, 0, -1, *factors(name + key, 4)):
            given = {one: u(text) * (factor if one == key else 1) for one, text in sound.items()}
            with warnings.catch_warnings(record=True) as warned:
                try:
                    result = getattr(service, name)(**given)
                except CalcError:
                    assert factor != 1
                    continue
            assert factor != 1 or (result and not warned)
            assert warned or holds(result, **{one: value.m for one, value in given.items()}), given


def house_is_sound(v):
    needs = 7 + 5.4 * (1 + v["conditions.m"] / 100)  # the guideline's heights, and its losses by the formula
    laid = v["installation.s"] >= 30 and v["installation.R"] >= 85 and v["installation.T"] >= 5
    pressed = 0.75 <= v["installation.p_t"] < 2 and needs * 0.0098 <= v["conditions.p_0"] <= 0.75
    return laid and pressed and speed(20, 13) <= v["conditions.v_a"] <= 5


def flats_are_sound(v):
    daily = 190 * v["tank.q"] / 1000
    tank = 3.8 < daily <= 44 and daily / v["tank.T"] <= 6.5 and 0.1 <= v["tank.r"] <= 1
    H_in = v["conditions.p_0"] / 0.0098 - 1.5
    pump = H_in - v["booster.p_u"] / 0.0098 >= 0 and H_in * 0.0098 >= v["booster.p_min"] and v["booster.Q_p"] >= 261
    lift = H_in - v["booster.p_u"] / 0.0098 + v["booster.H_p"] >= 14.3 + 7.14 and 0.26 <= v["booster.p_max"] < 2
    return tank and pump and lift and 0.16 <= v["conditions.p_0"] <= 0.75 and 1.9 <= v["conditions.v_a"] <= 5


def yard_is_sound(v):
    b, depth = v["drain.b"], v["drain.d"] - v["drain.f"]
    carries = depth > 0 and (b * depth) ** (5 / 3) / (b + 2 * depth) ** (2 / 3) * math.sqrt(v["drain.S"] / 100)
    H, B = v["wall.H"], v["wall.B"]
    heaviest = max(v["wall.gamma_c"], v["wall.gamma_s"]) * H * B
    stands = v["wall.t"] < min(H, B) and v["wall.mu"] * heaviest >= 1.5 * v["wall.K_a"] * v["wall.gamma_s"] * H**2 / 2
    hangs = (
        v["lifting.W"] <= 2 * min(v["lifting.T_s"], v["lifting.T_e"])
        and max(v["lifting.alpha"], v["lifting.beta"]) < 90
    )
    return carries / v["drain.n"] >= v["runoff.Q"] and stands and hangs


# Each run of an example takes a while, and no criterion above can fail in these directions.
SAFE_WHEN_RAISED = {"booster.Q_p", "booster.H_p", "installation.s", "installation.R", "installation.T", "tank.T"}
SAFE_WHEN_LOWERED = {"booster.p_u", "booster.p_min", "conditions.m", "tank.n_d"}


@pytest.mark.parametrize(
    ("name", "is_sound"),
    [("service-house", house_is_sound), ("service-apartments", flats_are_sound), ("quickstart", yard_is_sound)],
)
def test_an_example(name, is_sound):
    project = open_project(PROJECTS / name)
    base = run_project(project).record
    assert is_sound({id: one.value for id, one in base.values.items()})
    for id, one in base.values.items():
        if one.kind == "input" and re.fullmatch(r"\w+\.[^\W_]\w*", id):
            down, up = factors(id, 1)
            for factor in [down] if id in SAFE_WHEN_RAISED else [up] if id in SAFE_WHEN_LOWERED else [down, up]:
                said, record = pushed(project, id, f"{(one.value or 20) * factor:.4g} {one.unit}")
                assert said != "silent" or is_sound({id: one.value for id, one in record.values.items()}), (id, factor)
