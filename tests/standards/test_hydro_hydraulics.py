"""Every case of hydro_hydraulics.toml, then what has no worked example."""

import math
import random
from collections import Counter

import numpy as np
import pytest

from calcdocs import CalcError, Table, atan, round_up, u
from calcdocs.standards import hydro
from calcdocs.standards.channel import subcritical_depth, uniform_flow
from calcdocs.standards.hydro.intake import rack_coefficient, rack_inflow
from calcdocs.standards.pipeflow import darcy_weisbach_loss, local_loss, manning_friction_factor, mean_velocity
from tests.scripts import calculate, page
from tests.standards.hydro_cases import read_cases

CASES = read_cases("hydraulics")
M, FLOW, G = u.m, u("m^3/s"), 9.8


def test_the_counts_on_the_validation_page():
    statuses = Counter(result["status"] for case in CASES.values() for result in case.results.values())
    assert (len(CASES), statuses) == (13, {"ok": 231, "near": 15, "misprint": 6})


def test_effective_head():
    case = CASES["effective_head"]
    given, found = case.inputs, {}
    Q = given.flow
    f_r = hydro.screen_coefficient(given.screen_shape_factor, given.screen_angle, given.bar_thickness, given.bar_gap)
    open_area = given.screen_gross_area * given.bar_gap / (given.bar_thickness + given.bar_gap)
    h_r = hydro.screen_loss(f_r, Q / open_area, given.clogging_factor)
    h_e = local_loss(given.entrance_coefficient, mean_velocity(Q, given.entrance_diameter))
    for number, pipe in enumerate(given.pipes, 1):
        v, f = mean_velocity(Q, pipe.diameter), manning_friction_factor(pipe.manning_n, pipe.diameter)
        parts = {"velocity": v, "friction_factor": f, "loss": darcy_weisbach_loss(f, v, pipe.diameter, pipe.length)}
        found |= {f"pipe_{number:02}_{name}": value for name, value in parts.items()}
    for kind, bends in (("field_bend", given.field_bends), ("fitting_bend", given.fitting_bends)):
        for number, bend in enumerate(bends, 1):
            f_1, f_2 = hydro.bend_radius_factor(bend.diameter, bend.radius), hydro.bend_angle_factor(bend.angle)
            parts = {"fb1": f_1, "fb2": f_2, "loss": hydro.bend_loss(f_1, f_2, mean_velocity(Q, bend.diameter))}
            found |= {f"{kind}_{number:02}_{name}": value for name, value in parts.items()}
    friction, field, fitting = (
        sum(value for name, value in found.items() if name.startswith(kind) and name.endswith("loss"))
        for kind in ("pipe", "field", "fitting")
    )
    h_gc = local_loss(given.reducer_coefficient, mean_velocity(Q, given.reducer_outlet))
    h_v = local_loss(given.valve_coefficient, mean_velocity(Q, given.valve_diameter))
    net = h_e + friction + field + fitting + h_gc + h_v
    h_t = round_up(h_r * (1 + given.tank_margin), given.round_up_to)
    h_p = round_up(net * (1 + given.penstock_margin), given.round_up_to)
    H_g = given.intake_level - given.tail_level
    case.assert_agrees(
        **found,
        screen_coefficient=f_r,
        screen_loss=h_r,
        tank_loss=h_t,
        entrance_loss=h_e,
        pipe_length=sum(pipe.length for pipe in given.pipes),
        friction_loss=friction,
        field_bend_loss=field,
        fitting_bend_loss=fitting,
        bend_loss=field + fitting,
        reducer_angle=2 * atan((given.reducer_inlet - given.reducer_outlet) / (2 * given.reducer_length)),
        reducer_area_ratio=(given.reducer_outlet / given.reducer_inlet) ** 2,
        reducer_loss=h_gc,
        penstock_loss_net=net,
        penstock_loss=h_p,
        gross_head=H_g,
        total_loss=h_t + h_p,
        loss_coefficient=hydro.waterway_resistance(h_t + h_p, Q),
        effective_head=H_g - h_t - h_p,
        output=hydro.power_output(Q, H_g - h_t - h_p, given.efficiency),
    )


def test_tyrolean_intake():
    case = CASES["tyrolean_intake"]
    given = case.inputs
    rack = hydro.tyrolean_intake(
        given.flow,
        B=given.adopted_width,
        L=given.rack_length,
        theta=given.rack_angle,
        L_c=given.crest_length,
        freezes=True,
    )
    # The example stops its trial at a unit flow of two digits.
    h = hydro.overflow_depth(given.unit_flow * M, 1 * M, given.crest_length)
    trial = rack_inflow(h, rack.mu, given.rack_length, given.crest_length, given.opening_ratio)
    case.assert_agrees(
        mu=rack.mu,
        weir_coefficient=trial.C,
        overflow_depth=h,
        approach_velocity=trial.v,
        energy_head=trial.H,
        net_unit_width=trial.r * M,
        safety_factor=rack.F,
        factored_unit_width=rack.F * trial.r * M,
        required_width=given.flow / trial.q,
        depth_at_adopted_width=hydro.overflow_depth(given.flow, given.adopted_width, given.crest_length),
    )
    assert [rack_coefficient(point.angle) for point in given.mu_points] == pytest.approx([0.497, 0.435, 0])
    q, depth = rack.q.m_as("m^2/s"), rack.h.m_as("m")
    assert q == pytest.approx(1.642 * (depth / 3) ** 0.022 * depth**1.5)
    assert 4 * q == pytest.approx(0.30028 * math.sqrt(2 * G * depth + (q / depth) ** 2), rel=1e-4)
    assert (round(rack.B_req.m_as("m"), 2), rack.ok) == (5.96, True)


def test_the_racks_safety_factors_are_the_sources_table():
    def rack(theta, freezes):
        return hydro.tyrolean_intake(1 * FLOW, B=6 * M, L=1 * M, theta=theta * u.deg, L_c=3 * M, freezes=freezes)

    racks = [rack(10, True), rack(20, True), rack(25, False)]
    assert [(one.F, one.ok) for one in racks] == [(8, False), (6, False), (2.5, True)]


@pytest.mark.parametrize("name", ["tractive_force_flat", "tractive_force_groove"])
def test_tractive_force(name):
    given = CASES[name].inputs
    Q = given.drought_flow * given.collecting_length / given.intake_width
    flow = uniform_flow(Q, given.manning_n, given.slope, b=given.bed_width)
    force = hydro.tractive_force(flow.R, given.slope, given.grain_size)
    CASES[name].assert_agrees(
        flow=flow.v * flow.A,
        depth=flow.h,
        area=flow.A,
        wetted_perimeter=flow.S,
        hydraulic_radius=flow.R,
        shear_velocity_squared=force.U,
        critical_shear_velocity_squared=force.U_c,
        verdict=force.ok,
    )


def side_intake(**changes):
    given = CASES["side_intake_drawdown"].inputs
    f_r = hydro.screen_coefficient(given.screen_shape_factor, given.screen_angle, given.bar_thickness, given.bar_gap)
    arguments = {
        **{"Z_1": given.entrance_sill, "B_1": given.entrance_width, "f_e": given.entrance_coefficient},
        **{"f_r": f_r, "t": given.bar_thickness, "b": given.bar_gap, "alpha": given.clogging_factor},
        **{"Z_2": given.taper_sill, "B_2": given.taper_width, "f_gc": given.taper_coefficient},
        **{"Z_3": given.tank_floor, "B_3": given.tank_width, "margin": given.margin},
    }
    return f_r, hydro.side_intake(given.flow, given.intake_level, **arguments | changes)


def test_side_intake():
    case, (f_r, found) = CASES["side_intake_drawdown"], side_intake()
    places = ("entrance", "screen", "taper_inlet", "taper_outlet", "tank")
    case.assert_agrees(
        **{f"{place}_velocity": v for place, v in zip(places, found.velocities, strict=True)},
        **{f"{at}_drop": h for at, h in zip(("entrance", "screen", "taper", "expansion"), found.drops, strict=True)},
        screen_coefficient=f_r,
        total_drop=found.Deltah,
        total_with_margin=found.Deltah * (1 + case.inputs.margin),
        adopted_drop=found.Deltah_d,
        tank_level=found.Z,
    )
    assert hydro.entrance_drop(0.1, found.velocities[0]).m_as("m") == pytest.approx(0.0058345, abs=1e-7)


def test_a_side_intake_that_is_too_small_says_so():
    with pytest.raises(CalcError, match="chokes"):
        side_intake(B_2=0.2 * M)
    with pytest.raises(CalcError, match="B_2 < B_3"):
        side_intake(B_3=0.5 * M)


def test_settling_basin():
    case = CASES["settling_basin"]
    given = case.inputs

    def settle(Q, storage):
        h_s = storage / (given.width * 7 * M)
        rules = {"v_a": given.mean_velocity, "k": given.length_factor}
        return hydro.settling_basin(Q, B=given.width, L=7 * M, h=1.2 * M, h_s=h_s, v_g=given.settling_velocity, **rules)

    found = settle(given.flow, 50 * M**3)
    case.assert_agrees(
        depth=found.h_req,
        theoretical_length=found.L_0,
        design_length=found.L_req,
        **{f"storage_ratio_{site.name.lower()}": settle(site.flow, site.storage).T for site in given.sites},
    )
    assert found.ok
    assert not settle(given.flow, 49 * M**3).ok


def test_hydraulic_jump():
    case = CASES["hydraulic_jump"]
    given = case.inputs
    flow = uniform_flow(given.flow, given.manning_n, given.slope, b=given.width)
    jump = hydro.hydraulic_jump(given.flow, given.width, flow.h, given.length_factor)
    case.assert_agrees(
        depth_before=flow.h,
        hydraulic_radius=flow.R,
        velocity=jump.v_1,
        froude=jump.F_1,
        depth_after=jump.h_2,
        length=jump.L_j,
    )
    tranquil = hydro.hydraulic_jump(given.flow, given.width, 1 * M, given.length_factor)
    assert (tranquil.h_2, tranquil.L_j) == (1 * M, 0 * M)


def test_gate_inflow_and_spillway():
    case = CASES["gate_inflow_spillway"]
    given = case.inputs
    inflow = hydro.gate_inflow(given.gate_coefficient, given.gate_opening, given.gate_width, given.upstream_depth)
    capacity = hydro.spillway_capacity(given.spillway_length, given.spillway_head)
    case.assert_agrees(inflow=inflow, spillway_capacity=capacity, verdict=inflow <= capacity)


def test_stilling_basin():
    case = CASES["stilling_basin"]
    given = case.inputs
    found = hydro.stilling_basin(
        given.flow,
        B=given.width,
        z_0=given.drop,
        d=given.adopted_sill_height,
        L=7 * M,
        L_c=given.crest_length,
        mu=given.sill_mu,
    )
    case.assert_agrees(
        velocity=found.v_1,
        inflow_depth=found.h_1,
        froude=found.F_1,
        sill_height_ratio=found.d_req / found.h_1,
        sill_height=found.d_req,
        weir_coefficient=hydro.weir_coefficient(found.h, given.crest_length),
        overflow_depth=found.h,
        exit_depth=found.h_2,
        length=found.L_req,
        adopted_length=round_up(found.L_req, 1 * M),
    )
    assert found.ok


def test_the_sill_is_the_energy_after_the_jump_less_the_head_that_passes_the_flow():
    chance = random.Random(1)
    for _ in range(5):
        q, drop = chance.uniform(0.1, 2), chance.uniform(3, 20)
        found = hydro.stilling_basin(q * FLOW, B=1 * M, z_0=drop * M, d=0.1 * M, L=30 * M, L_c=1 * M)
        h_1 = q / math.sqrt(2 * G * drop)
        h_2 = max(np.roots([0.5, 0, -(h_1**2 / 2 + q**2 / (G * h_1)), q**2 / G]).real)  # equal momentum
        sill = h_2 + (q / h_2) ** 2 / (2 * G) - (q / (0.4 * math.sqrt(2 * G))) ** (2 / 3)
        assert (found.d_req.m_as("m"), found.ok) == (pytest.approx(sill), False)


def test_inverted_siphon():
    case = CASES["inverted_siphon"]
    given = case.inputs
    outlet = uniform_flow(given.flow, given.outlet_n, given.outlet_slope, D=given.outlet_diameter)
    arguments = {
        **{"D": given.barrel_diameter, "L": given.barrel_length, "n": given.barrel_n},
        **{"D_s": given.shaft_diameter, "L_1": given.upper_shaft_height, "L_2": given.lower_shaft_height},
        **{"n_s": given.shaft_n, "B_t": given.tank_width, "L_t": given.tank_length},
        **{"Z_1": given.upper_floor, "Z_2": given.lower_floor, "h_o": outlet.h, "v_o": outlet.v},
        **{"f_c": given.contraction_coefficient, "f_e": given.entrance_coefficient},
    }
    found = hydro.inverted_siphon(given.flow, **arguments)
    case.assert_agrees(
        shaft_velocity=found.v_s,
        barrel_velocity=found.v,
        entrance_loss=found.h_e,
        shaft_friction=found.h_fs,
        barrel_friction=found.h_f,
        barrel_exit_coefficient=found.f_1,
        shaft_exit_coefficient=found.f_2,
        exit_loss=found.h_se,
        total_loss=found.h_l,
        outlet_depth=outlet.h,
        outlet_area=outlet.A,
        outlet_velocity=outlet.v,
        contraction_drop=found.h_2 - outlet.h,
        lower_tank_depth=found.h_2,
        lower_level=found.W_2,
        upper_level=found.W_1,
        submergence=found.h_1,
        verdict=found.ok,
    )
    for change in ({"Z_1": 100.2 * M}, {"D": 600 * u.mm}):
        assert not hydro.inverted_siphon(given.flow, **arguments | change).ok
    for row in given.expansion_table[1::3]:
        bore = {"D": row.diameter_ratio * given.shaft_diameter}
        assert hydro.inverted_siphon(given.flow, **arguments | bore).f_1 == pytest.approx(row.coefficient)


def test_head_tank():
    case = CASES["head_tank"]
    given = case.inputs

    def tank_with_pipe_at(Z_p):
        rules = {"h_r": given.control_band, "alpha": given.area_factor, "T": given.volume_factor}
        return hydro.head_tank(
            given.flow, B=given.width, L=given.length, Z_0=100 * M, Z_b=97 * M, Z_p=Z_p, D=700 * u.mm, **rules
        )

    found = tank_with_pipe_at(98.1 * M)
    case.assert_agrees(
        required_area=found.A_req,
        area=found.A,
        verdict=found.ok,
        emergency_volume=found.V_e,
        emergency_depth=found.h_e,
        effective_depth=found.h,
    )
    assert [one.m_as("m") for one in (found.Z_s, found.Z_l, found.h_c)] == pytest.approx([99.2, 98.7, 0.75])
    assert not tank_with_pipe_at(98.2 * M).ok


def test_tailwater_as_printed():
    """The print takes the velocity at another width than the depth, which `tailwater` does not offer."""
    case = CASES["tailwater"]
    given = case.inputs
    flow = uniform_flow(given.flow, given.manning_n, given.slope, b=given.channel_width)
    v = given.flow / (given.taper_end_width * flow.h)
    E = given.pool_floor_below_channel + flow.h + hydro.entrance_drop(given.taper_coefficient, v)
    depth = subcritical_depth(E, given.flow, given.pool_width)
    case.assert_agrees(
        channel_depth=flow.h,
        channel_velocity=flow.v,
        taper_end_velocity=v,
        pool_area=given.pool_width * depth,
        pool_velocity=given.flow / (given.pool_width * depth),
        rise=depth - given.pool_floor_below_channel - flow.h,
        pool_depth=depth - given.pool_floor_below_channel,
    )


def test_tailwater_at_one_width():
    case = CASES["tailwater_one_width"]
    given = case.inputs
    h = uniform_flow(given.flow, given.manning_n, given.slope, b=given.channel_width).h
    floor = -given.pool_floor_below_channel
    found = hydro.tailwater(
        given.flow, b=given.channel_width, h_1=h, Z_1=0 * M, B=given.pool_width, Z_2=floor, f_gc=given.taper_coefficient
    )
    case.assert_agrees(taper_end_velocity=found.v_1, rise=found.Deltah, pool_depth=found.Z)


def test_mitre_and_expansion():
    # sin² 45° = 1/2, and sin² 30° = 1/4.
    assert hydro.mitre_coefficient(90 * u.deg) == pytest.approx(0.946 / 2 + 2.05 / 4)
    assert hydro.mitre_coefficient(60 * u.deg) == pytest.approx(0.946 / 4 + 2.05 / 16)
    for row in CASES["inverted_siphon"].inputs.expansion_table[1:]:
        factor = hydro.expansion_coefficient(row.diameter_ratio**2 * M**2, 1e4 * u.cm**2)
        assert factor.m_as("") == pytest.approx(row.coefficient, abs=0.01)


def test_rational_flood_is_rain_times_area():
    r, A = 80 * u("mm/h"), 400 * u.ha
    f = hydro.runoff_coefficient("山地河川")
    assert hydro.rational_flood(f, r, A).m_as("m^3/s") == pytest.approx((0.8 * r * A).m_as("m^3/s"))
    with pytest.raises(CalcError):
        hydro.runoff_coefficient("砂漠")


def test_the_weir_coefficient_in_each_range():
    found = [hydro.weir_coefficient(h * u.cm, 1 * M) for h in (5, 25, 100)]
    assert found == pytest.approx([1.5373, 1.57275, 1.796], abs=1e-4)
    with pytest.raises(CalcError, match="deeper than"):
        hydro.weir_coefficient(1.6 * M, 1 * M)
    with pytest.raises(CalcError, match="deeper than"):
        hydro.overflow_depth(10 * FLOW, 1 * M, 1 * M)


@pytest.mark.parametrize(("C", "h"), [(1.5606, 0.1), (1.585, 0.4)])
def test_a_flow_at_a_step_of_the_weir_coefficient_has_a_depth(C, h):
    assert hydro.overflow_depth(C * h**1.5 * FLOW, 1 * M, 1 * M).m_as("m") == pytest.approx(h, rel=1e-3)


def test_flood_level():
    def level(Z_w):
        return hydro.flood_level(
            17.96 * FLOW, B=10 * M, L_c=1 * M, Z_c=100 * M, Z_w=Z_w, h_f=60 * u.cm
        )  # C = 1.796 at 1 m

    assert (level(101.7 * M).Z_f.m_as("m"), level(101.7 * M).ok, level(101.5 * M).ok) == (
        pytest.approx(101),
        True,
        False,
    )


def test_counter_dam():
    assert hydro.counter_dam_spacing(5 * M, 1.1 * M, 1.5) == 10 * M
    with pytest.raises(CalcError, match="20 m"):
        hydro.counter_dam_spacing(25 * M, 1 * M, 1.5)
    # By hand: V₁ = 21 m/s, h₁ = 0.2 m, F₁ = 15, h_j = 4.1438 m, and the nappe falls 21.5 m at 2.1 m/s: 4.3989 m.
    q = 4.2 * u("m^2/s")
    L = hydro.counter_dam_spacing_by_jump(20.5 * M, 2 * M, q_0=q, q_1=q, b_2=2 * M, beta=4.5)
    assert L.m_as("m") == pytest.approx(4.3989 + 4.5 * 4.1438 + 2, abs=1e-3)


@pytest.mark.parametrize(("summit", "ok"), [(97.2, True), (97.3, False)])
def test_grade_line_finds_a_crown_above_it(summit, ok):
    pipe = Table(
        ["測点", "斜距離 [m]", "内径 [mm]", "h_f [m]", "管中心標高 [m]"],
        ["A", 50, 1000, 2, summit],
        ["B", 80, 1000, 3, 50],
    )
    found = hydro.penstock_grade_line(pipe, 1.4 * math.pi / 4 * FLOW, 100 * M, 1.1)  # a velocity head of 0.1 m
    assert ([level.m_as("m") for level in found.levels], found.ok) == (pytest.approx([97.7, 94.4]), ok)


def test_what_the_report_does_not_use_prints_its_working_too(tmp_path):
    script = """
    from calcdocs.standards import hydro
    m, q = u.m, 4.2 * u("m^2/s")
    f_be = hydro.mitre_coefficient(90 * u.deg)
    f_se = hydro.expansion_coefficient(1 * m**2, 4 * m**2)
    L = hydro.counter_dam_spacing_by_jump(20.5 * m, 2 * m, q_0=q, q_1=q, b_2=2 * m, beta=4.5)
    jump = hydro.hydraulic_jump(1 * u("m^3/s"), 1 * m, 1 * m, 6)
    side = hydro.side_intake(
        0.239 * u("m^3/s"), 329 * m, Z_1=328.5 * m, B_1=1.5 * m, f_e=0.1, f_r=1.113, t=6 * u.mm, b=10 * u.mm,
        Z_2=328.459 * m, B_2=1 * m, f_gc=0.01, Z_3=327.45 * m, B_3=2 * m,
    )
    """
    text = "\n".join(page(calculate(tmp_path, script)))
    for ending in ("= 0.986", "= 0.563", "= 25.05 m", "= 0.00 m", "= -0.0032 m", "= 328.950 m"):
        assert ending in text
