"""The closed forms, the empirical rules and 表-2.5.2, against the guidelines and elementary mechanics."""

import math

import pytest

from calcdocs import CalcError, u
from calcdocs.standards import farm_water, irrigation, surge
from tests.scripts import calculate, page

PRELUDE = "from calcdocs.standards.surge import *\nfrom calcdocs.standards.irrigation import adopted_surge\n"
LINE = 'route = Table(["測点", "追加距離 [m]", "管中心高 [m]"], ["A", 0, 0], ["B", 1000, 0])\n'
PIPE = 'Q=0.07 * u("m^3/s"), D=0.3 * u.m, a=1000 * u("m/s"), h_a=7 * u.m, divisions=20'
PUMPS = {
    **{"N": 2, "Q_n": 3 * u("m^3/min"), "H_n": 50 * u.m, "N_n": 1450 * u.rpm, "eta_n": 0.7, "P": 45 * u.kW},
    **{"GD_squared_2": 20 * u("N*m^2"), "D": 300 * u.mm, "L": 2 * u.km, "t": 6.5 * u.mm, "h_l": 15 * u.m},
    "E": 1.6e10 * u("kgf/m^2"),
}


@pytest.mark.parametrize(
    ("D", "t", "E", "published"),
    [(814, 11, 16e6, 1009), (800, 16, 216e3, 204), (651.5, 15, 16e6, 1127), (489, 9.5, 20.5e6, 1142)],
)
def test_wave_speeds_of_the_hydropower_example(D, t, E, published):
    rho = 1 * u("tf/m^3") / (9.8 * u("m/s^2"))
    a = surge.wave_speed(D * u.mm, t * u.mm, E * u("tf/m^2"), K=200_000 * u("tf/m^2"), rho=rho)
    assert round(a.m_as("m/s")) == published


def test_a_rigid_pipe_has_the_guidelines_speed_of_sound():
    assert round(surge.wave_speed(1 * u.m, 1 * u.m, 1e9 * u.GPa).m_as("m/s")) == 1425


def test_joukowsky_and_the_round_trip():
    assert surge.joukowsky_head(980 * u("m/s"), 150 * u("cm/s")).m_as("m") == pytest.approx(150)
    assert surge.round_trip_time(1.5 * u.km, 400 * u("m/s")).m_as("s") == pytest.approx(7.5)


def test_the_farm_water_tables():
    fixed = {"ダクタイル鋳鉄管": 0.55, "鋼管": 0.55, "ステンレス鋼管": 0.55}
    fixed |= {"硬質ポリ塩化ビニル管": 0.25, "水道配水用ポリエチレン管": 0.25}
    assert {name: farm_water.empirical_surge(name).m_as("MPa") for name in fixed} == fixed
    moduli = {"鋼管": 2.1, "ダクタイル鋳鉄管": 1.6, "鋳鉄管": 1.0, "硬質ポリ塩化ビニル管": 0.03}
    assert {name: surge.pipe_modulus(name).m_as("kgf/m^2") / 1e10 for name in moduli} == pytest.approx(moduli)
    with pytest.raises(CalcError, match="木管"):
        farm_water.empirical_surge("木管")


def test_the_irrigation_rules():
    closed = {0: 0, 0.2: 0.2, 0.349: 0.349, 0.35: 0.35, 0.6: 0.35, 0.875: 0.35, 1.0: 0.4}
    assert {p: irrigation.closed_system_surge(p * u.MPa).m_as("MPa") for p in closed} == pytest.approx(closed)
    assert irrigation.open_system_surge(150 * u.kPa).m_as("MPa") == pytest.approx(0.03)


def test_when_the_empirical_rule_may_stand_alone():
    irrigation.require_empirical_allowed(0.5 * u.MPa, open_type=True)
    irrigation.require_empirical_allowed(0.34 * u.MPa, paddy_hydrants=True)
    with pytest.raises(CalcError, match="低圧"):
        irrigation.require_empirical_allowed(0.35 * u.MPa, paddy_hydrants=True)
    with pytest.raises(CalcError, match="valve_closure"):
        irrigation.require_empirical_allowed(0.1 * u.MPa)


@pytest.mark.parametrize(("p_c", "adopted", "ok"), [(0.2, 0.35, True), (0.35, 0.35, True), (0.5, 0.5, False)])
def test_the_adopted_surge_is_the_larger_and_an_excess_is_ng(tmp_path, p_c, adopted, ok):
    record = calculate(tmp_path, PRELUDE + f"p = adopted_surge({p_c} * u.MPa, 0.35 * u.MPa)")
    assert (record.values["a.p"].value, [one.ok for one in record.checks]) == (pytest.approx(adopted), [ok])


def test_the_24_steps_against_mechanics_in_si():
    flywheel = surge.flywheel_effect(0.5 * u.m, 60 * u.mm)
    pump = surge.pump_constants(**PUMPS, GD_squared_3=flywheel)
    disc = (7800 * math.pi * 0.25**2 * 0.06) * 0.25**2 / 2
    inertia, omega, power = disc + 22 / (4 * 9.8), 1450 * math.pi / 30, 9800 * 0.05 * 50 / 0.7
    K, V, a = power / (inertia * omega**2), 0.1 / (math.pi * 0.15**2), 1127.6
    assert flywheel.m_as("N*m^2") == pytest.approx(4 * 9.8 * disc)
    # The guideline's 9545.2 and 375 are roundings of 9549.3 and 374.3.
    assert (pump.M_n.m_as("N*m"), pump.K.m_as("1/s")) == pytest.approx((power / omega, K), rel=1.5e-3)
    assert pump.K_mu.m_as("") == pytest.approx(K * 4000 / a, rel=1.5e-3)
    units = {"P_n": "W", "Q": "m^3/s", "v_n": "m/s", "a": "m/s", "rho_2": ""}
    units |= {"mu": "s", "r_l": "%"}
    got = [getattr(pump, name).m_as(unit) for name, unit in units.items()]
    assert got == pytest.approx([power, 0.1, V, a, a * V / (9.8 * 50), 4000 / a, 30], rel=1e-4)


def test_a_motor_too_small_for_the_pump_is_refused():
    with pytest.raises(CalcError, match="定格出力"):
        surge.pump_constants(**PUMPS | {"P": 30 * u.kW})


def test_the_mirror_rule():
    assert surge.mirrored_rise(158 * u.m, 116.5 * u.m).m_as("m") == pytest.approx(41.5)


def test_gd_squared_prints_as_the_guideline_writes_it(tmp_path):
    assert page(calculate(tmp_path, "GD_squared_2 = 4")) == ["inputs: (GD^2)_2 = 4"]


@pytest.mark.parametrize(("head", "ok", "separates"), [(120, True, False), (93, False, False), (50, False, True)])
def test_the_page_says_when_the_column_parts(tmp_path, head, ok, separates):
    call = f"s = valve_closure(route, [{head}, {head}] * u.m, T_v=0 * u.s, {PIPE})"
    record = calculate(tmp_path, PRELUDE + LINE + call)
    assert [one.ok for one in record.checks] == [ok] + [False] * separates
    assert ("設計に用いることができない" in "".join(page(record))) == separates


@pytest.mark.parametrize(("K", "beyond"), [(0.1, False), (2, True)])
def test_the_page_says_when_the_pump_leaves_its_curve(tmp_path, K, beyond):
    pump = f"Z_s=20 * u.m, H_n=30 * u.m, K={K} / u.s, h_0=1.25, m_0=0.5"
    record = calculate(tmp_path, PRELUDE + LINE + f"s = pump_trip(route, [50, 46] * u.m, {pump}, {PIPE})")
    assert ("完全特性" in "".join(page(record))) == beyond
