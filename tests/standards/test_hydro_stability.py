"""The worked examples of cases/hydro_stability.toml, and what those examples do not reach.

Intermediate values are read from the record, so they are the ones that the page prints.
"""

from collections import Counter
from math import atan2, hypot, radians, tan
from types import SimpleNamespace

import numpy as np
import pytest

from calcdocs import CalcError, Table, cos, sin, u
from calcdocs.standards import earth, frost, thrust
from calcdocs.standards.hydro_structures import (
    allievi_rise,
    anchor_block,
    apron,
    chute_sliding,
    creep_ratios,
    debris_weight,
    design_pressures,
    equivalent_pipe,
    flotation_cover,
    gravity_weir,
    pipe_forces,
    retaining_wall,
)
from calcdocs.standards.pipeflow import mean_velocity
from calcdocs.standards.stability import Part
from tests.scripts import calculate
from tests.standards.hydro_cases import read_cases

CASES = read_cases("stability")
m, KN_M3 = u.m, u("kN/m^3")
CALL = SimpleNamespace()
WEIR_SITE = {"gamma_c": 23 * KN_M3, "h_3": 1 * m, "phi": 30 * u.deg, "mu": 0.7, "q_a": 600 * u.kPa}


@pytest.fixture
def printed(tmp_path):
    """Calls a formula from a script. Gives its result, and a reader of its steps by name."""

    def call(function, *arguments, **options):
        CALL.function, CALL.arguments, CALL.options = function, arguments, options
        script = f"""
        from {__name__} import CALL
        _function = CALL.function
        r = _function(*CALL.arguments, **CALL.options)
        """
        record = calculate(tmp_path, script)
        assert record.notices == ()
        steps = {id.removeprefix("a.r."): u.Quantity(one.value, one.unit) for id, one in record.values.items()}
        return function(*arguments, **options), steps

    return call


def agree(case, **values):
    """For results that several cases share, of which each prints only some."""
    case.assert_agrees(**{name: value for name, value in values.items() if name in case.results})


def parts_of(blocks, L=1 * m):
    parts = []
    for one in blocks:
        b, h = one.width, one.height
        if one.shape_factor == 0.5:
            right, foot = one.x + b / 3, one.y - h / 3
            parts.append(Part(one.name, (right - b, foot), (right, foot), (right, foot + h)))
        else:
            corner = one.x - b / 2, one.y - h / 2
            parts.append(
                Part.rectangle(one.name, corner, b, h, L=getattr(one, "breadth", L), void=one.shape_factor < 0)
            )
    return parts


def judged(result, B, per=1):
    return {
        "vertical_force": result.V_0 / per,
        "horizontal_force": result.H_0 / per,
        "resisting_moment": result.M_r / per,
        "overturning_moment": result.M_o / per,
        "net_moment": (result.M_r - result.M_o) / per,
        "resultant_from_toe": B / 2 - result.e,
        "eccentricity": result.e,
        "eccentricity_magnitude": abs(result.e),
        "eccentricity_ratio": 6 * result.e / B,
        "sliding_factor": result.F_s,
        "bearing_max": result.q_max,
        "bearing_min": result.q_min,
        "verdict_overturning": result.overturning_ok,
        "verdict_sliding": result.sliding_ok,
        "verdict_bearing": result.bearing_ok,
    }


def coefficients(given):
    K_A = earth.coulomb_active(given.soil_friction, given.wall_friction)
    K_EA = earth.mononobe_okabe_active(given.soil_friction, given.wall_friction, given.kh)
    return {"K_A": K_A, "delta": given.wall_friction, "K_EA": K_EA}


def limits(given):
    q_a, F_a = given.allowable_bearing, given.required_sliding_factor
    return {"q_a": q_a, "q_aE": q_a, "F_a": F_a, "F_aE": F_a}


def backfilled(given):
    body = {"gamma_c": given.concrete_weight, "k_h": given.kh, "mu": given.base_friction}
    return body | {"H_s": given.soil_height, "gamma": given.soil_weight} | coefficients(given) | limits(given)


def earth_results(given, steps, per=1):
    K_A, _, K_EA = coefficients(given).values()
    P, H, V = (steps[name] / per for name in ("earth.P", "earth.P_H", "earth.P_V"))
    if given.kh:
        P, H, V = steps["P_E"] / per, steps["P_E"] / per, 0 * V
    return {
        "earth_coefficient": K_EA if given.kh else K_A,
        "earth_thrust": P,
        "earth_horizontal": H,
        "earth_vertical": V,
    }


def test_the_counts_on_the_validation_page():
    statuses = Counter(result["status"] for case in CASES.values() for result in case.results.values())
    assert (len(CASES), statuses) == (16, {"ok": 565, "misprint": 24, "near": 29})


@pytest.mark.parametrize("name", ["weir_debris_flow", "weir_flood"])
def test_weir(name, printed):
    case, given = CASES[name], CASES[name].inputs
    weir, steps = printed(
        gravity_weir,
        *(parts_of(given.body), given.base_width, given.height),
        **{"b_3": 2 * m, "gamma_c": given.concrete_weight, "h_3": given.overflow_depth, "phi": given.sediment_friction},
        **{"mu": given.base_friction, "q_a": given.allowable_bearing, "F_a": given.required_sliding_factor},
    )
    water = steps["W_w"] + steps["W_3"]
    agree(
        case,
        body_area=weir.body.V_0 / m,
        body_centroid_x=weir.body.x_G,
        body_centroid_y=weir.body.y_G,
        body_weight=weir.body.W / m,
        sediment_load=steps["W_e"] / m,
        water_thrust=steps["P_1"] / m,
        overflow_thrust=steps["P_2"] / m,
        sediment_coefficient=steps["C_e"],
        sediment_thrust=steps["P_e"] / m,
        water_load=water / m,
        water_arm=(steps["W_w"] * steps["x_h"] + steps["W_3"] * given.water[-1].x) / water,
        **judged(weir.debris if given.sediment_thrust else weir.flood, given.base_width, m),
    )


def test_a_debris_flow_on_a_weir_with_a_sloping_back(printed):
    gamma_d = debris_weight(0.3)
    assert gamma_d.m_as(KN_M3) == pytest.approx(15.876)
    parts = [Part("堤体", (0, 0), (6 * m, 0), (4 * m, 4 * m), (2 * m, 4 * m))]
    flow = {"h_d": 1 * m, "v_d": 5 * u("m/s"), "gamma_d": gamma_d, "gamma_0": 12 * KN_M3, "gamma_e": 9 * KN_M3}
    site = WEIR_SITE | {"b_3": 1 * m}
    weir, _ = printed(gravity_weir, parts, 6 * m, 4 * m, **site, **flow)
    wedge = (12 + 9) * 1.5 * 3 / 2  # water and sediment on the back, up to 3 m
    fluid = 15.876 / 9.8 * 25
    expected = 368 + wedge, 15 * (4.5 + 3) + fluid, 368 * 3 + wedge * 5.5, 15 * (4.5 * 1 + 3 * 1.5) + fluid * 3.5
    assert [one.magnitude for one in weir.debris[:4]] == pytest.approx(expected)
    with pytest.raises(CalcError, match="debris flow needs"):
        gravity_weir(parts, 6 * m, 4 * m, **site, h_d=1 * m)
    with pytest.raises(CalcError, match="6 m wide and 4 m high"):
        gravity_weir(parts, 5 * m, 4 * m, **site)


def test_a_weir_with_an_upright_back_carries_no_sediment(printed):
    parts = [Part.rectangle("堤体", (0, 0), 3 * m, 2 * m)]
    weir, _ = printed(gravity_weir, parts, 3 * m, 2 * m, b_3=0 * m, **WEIR_SITE)
    assert weir.flood.V_0.m_as("kN") == weir.debris.V_0.m_as("kN") == pytest.approx(138)


def test_piping():
    case, given = CASES["piping_bligh_lane"], CASES["piping_bligh_lane"].inputs
    path = given.horizontal_path, given.vertical_path, given.head_difference
    creep = creep_ratios(*path, C_c=given.required_bligh, C_w=given.required_lane)
    case.assert_agrees(
        bligh_ratio=creep.C_B, lane_ratio=creep.C_L, verdict_bligh=creep.bligh_ok, verdict_lane=creep.lane_ok
    )
    assert creep_ratios(*path, C_c=6.0, C_w=3.0)[2:] == (False, False)


@pytest.mark.parametrize("name", ["basin_wall_normal", "basin_wall_seismic"])
def test_basin_wall(name, printed):
    case, given = CASES[name], CASES[name].inputs
    wall, steps = printed(
        retaining_wall,
        *(parts_of(given.blocks), given.base_width),
        **backfilled(given),
    )
    results = judged(wall.seismic if given.kh else wall.normal, given.base_width, m)
    agree(case, self_weight=wall.body.W / m, **earth_results(given, steps, m), **results)


def test_chute():
    case, given = CASES["spillway_chute_sliding"], CASES["spillway_chute_sliding"].inputs
    snow, alpha = given.snow_depth * given.snow_weight, given.slope
    shape = {"B": given.outer_width, "H": given.outer_height, "b": given.void_width, "h": given.void_height}
    chute = chute_sliding(
        **shape, L=given.length, alpha=alpha, gamma_c=given.concrete_weight, q_s=snow, mu=given.friction, k_h=0
    )
    shortfall, tonnes = chute.P / given.length, chute.P.m_as("tf") * u.t * given.g
    case.assert_agrees(
        without=["gross_concrete", "void", "snow"],  # terms of the one line that gives the weight
        weight=chute.W,
        normal_force=chute.N,
        driving_force=chute.T,
        resistance=chute.F_s * chute.T,
        sliding_factor=chute.F_s,
        verdict=chute.F_s >= given.required_sliding_factor,
        shortfall=shortfall,
        shortfall_horizontal=shortfall * cos(alpha),
        shortfall_vertical=shortfall * sin(alpha),
        apron_load_horizontal=tonnes * cos(alpha),
        apron_load_vertical=tonnes * sin(alpha),
    )
    assert chute.P_E == chute.P


def test_an_earthquake_on_a_chute_is_a_tilt_of_gravity():
    def chute(alpha, k_h):
        return chute_sliding(
            B=3 * m, H=2 * m, b=2 * m, h=1 * m, L=9 * m, alpha=alpha, gamma_c=24 * KN_M3, q_s=0 * u.kPa, mu=0.6, k_h=k_h
        )

    tilted = chute(40 * u.deg + atan2(0.2, 1) * u.rad, 0).P * hypot(1, 0.2)
    assert chute(40 * u.deg, 0.2).P_E.m_as("kN") == pytest.approx(tilted.m_as("kN"))
    assert chute(10 * u.deg, 0.2)[4:] == (0 * u.kN, 0 * u.kN)


def apron_of(given, P, alpha):
    mu = tan(radians(2 / 3 * given.soil_friction.magnitude))
    body = {"L": given.breadth, "gamma_c": given.concrete_weight, "k_h": given.kh, "mu": mu}
    chute = {"P": P, "P_E": P, "alpha": alpha, "y_P": given.chute_y}
    return apron(parts_of(given.blocks), given.base_width, **body, **chute, **limits(given)), mu


@pytest.mark.parametrize(("name", "corrected"), [("apron_normal", 4.26), ("apron_seismic", 2.04)])
def test_apron(name, corrected):
    case, given = CASES[name], CASES[name].inputs
    V, H = given.chute_vertical.magnitude, given.chute_horizontal.magnitude
    slab, mu = apron_of(given, hypot(V, H) * u.kN, atan2(V, H) * u.rad)
    results = judged(slab.seismic if given.kh else slab.normal, given.base_width)
    agree(case, self_weight=slab.body.W, base_friction=mu, **results)
    slab, _ = apron_of(given, hypot(121.484, 101.937) * u.kN, 40 * u.deg)
    assert (slab.seismic if given.kh else slab.normal).F_s.magnitude == pytest.approx(corrected, abs=0.005)


def test_water_hammer():
    case, given = CASES["water_hammer"], CASES["water_hammer"].inputs
    rows = [(f"p{index}", one) for index, one in enumerate(given.segments, 1)]
    reaches = Table(["管種", "斜距離", "内径"], *([kind, one.length, one.diameter] for kind, one in rows))
    classes = Table(["管種", "管厚", "弾性係数"], *([kind, one.thickness, one.modulus] for kind, one in rows))
    pipe = equivalent_pipe(reaches, classes, given.flow, K=given.bulk_modulus, rho=given.water_weight / given.g)
    H_0 = given.tank_level - given.turbine_level
    rise = allievi_rise(H_0, L=pipe.L_0, a=pipe.a_0, v=pipe.v_0, T_v=given.closing_time, r_min=given.minimum_rise)
    case.assert_agrees(
        **{f"segment_{row.key}_wave_speed": row["a"] for row in pipe.segments},
        **{f"segment_{row.key}_velocity": row["v"] for row in pipe.segments},
        length=pipe.L_0,
        wave_speed=pipe.a_0,
        mean_velocity=pipe.v_0,
        rho=rise.rho,
        theta=rise.theta,
        n=rise.n,
        rise_ratio=rise.h_0 / H_0,
        rise=rise.h_0,
        design_rise=rise.h,
        design_head=H_0 + rise.h,
        design_pressure=(H_0 + rise.h) * given.pressure_per_metre,
    )


def allievi(rho, theta):
    return (
        allievi_rise(100 * m, L=500 * m, a=1000 * u("m/s"), v=1.96 * rho * u("m/s"), T_v=theta * u.s, r_min=0).h.m_as(m)
        / 100
    )


def chain(rho, theta):
    """The greatest rise over the static head, by Allievi's exact equations for a frictionless pipe."""
    worst = 0
    for start in np.linspace(0.02, 1, 50):
        zeta, opening = 1, 1
        for time in np.arange(start, theta + 2):
            constant, opening = zeta**2 - 2 - 2 * rho * opening * zeta, max(1 - time / theta, 0)
            zeta = -rho * opening + max((rho * opening) ** 2 - constant, 0) ** 0.5
            worst = max(worst, zeta**2 - 1)
    return worst


@pytest.mark.parametrize(("rho", "shortfall"), [(0.1, 0.002), (0.25, 0.01), (0.5, 0.02), (0.8, 0.08), (0.99, 0.15)])
def test_the_formula_falls_short_of_the_exact_equations_by_what_the_manual_says(rho, shortfall, recwarn):
    ratios = [allievi(rho, theta) / chain(rho, theta) for theta in (1, 1.2, 1.5, 2, 3, 4, 10, 30)]
    assert 1 - shortfall < min(ratios) < 1 - shortfall / 2
    assert max(ratios) == pytest.approx(1)  # Joukowsky's rise, at theta = 1


@pytest.mark.parametrize(("rho", "theta"), [(1.1, 5), (0.5, 0.9)])
def test_allievi_is_refused_outside_its_range(rho, theta):
    with pytest.raises(CalcError):
        allievi(rho, theta)


def profile_of(given, kinds, classes):
    rows = ([row.no, row.length, row.elevation, kind] for row, kind in zip(given.rows, kinds, strict=True))
    reaches = Table(["測点", "斜距離", "管中心標高", "管種"], *rows)
    classes = Table(["管種", "許容内圧 [MPa]"], *([str(p), p] for p in classes))
    site = {"Z_0": given.tank_level, "h": given.rise_at_turbine, "k": given.selection_factor}
    return design_pressures(reaches, classes, **site, g=given.pressure_per_metre / (1000 * u("kg/m^3")))


def test_design_pressure_profile():
    case, given = CASES["design_pressure_profile"], CASES["design_pressure_profile"].inputs
    results = {}
    for row in profile_of(given, ["2.0"] * len(given.rows), [2.0]):
        values = {"distance": row["追加距離"], "static_head": row["H_s"], "rise": row["h_x"], "pressure": row["p"]}
        values |= {"design_head": row["H_s"] + row["h_x"], "factored_pressure": given.selection_factor * row["p"]}
        results |= {f"row_{row.index + 1:02}_{name}": value for name, value in values.items()}
    agree(case, **results)


def test_the_classes_that_are_chosen_are_those_of_the_example():
    given = CASES["design_pressure_profile"].inputs
    chosen = profile_of(given, [None] * len(given.rows), [1.3, 0.25, 0.5, 0.7, 1.05])
    pairs = zip(given.rows, chosen, strict=True)
    frpm = [(row.no, row.allowable, mine["許容内圧"]) for row, mine in pairs if getattr(row, "material", "") == "FRPM"]
    assert len(frpm) == 47 and [one for one in frpm if one[1] != one[2]] == []


def test_a_reach_that_climbs_is_judged_at_its_start(tmp_path):
    script = """
    from calcdocs.standards.hydro_structures import design_pressures
    _reaches = Table(["測点", "斜距離 [m]", "管中心標高 [m]", "管種"],
        ["A", 100, 40, "強"], ["B", 100, 80, "弱"], ["C", 100, 70, "弱"], ["D", 200, -50, None])
    _classes = Table(["管種", "許容内圧 [MPa]"], ["弱", 0.5], ["強", 1.0])
    design_pressures(_reaches, _classes, Z_0=100 * u.m, h=10 * u.m, k=1)
    """
    record = calculate(tmp_path, script)
    assert [check.ok for check in record.checks] == [True, False, True, False]
    assert record.notices == ()


@pytest.mark.parametrize(
    ("row", "message"),
    [([10, 50, "x"], "0 rows for"), ([10, 150, "a"], "above the tank"), ([0, 50, "a"], "above zero")],
)
def test_a_bad_reach(row, message):
    reaches = Table(["測点", "斜距離 [m]", "管中心標高 [m]", "管種"], ["A", *row])
    with pytest.raises(CalcError, match=message):
        design_pressures(reaches, Table(["管種", "許容内圧 [MPa]"], ["a", 1]), Z_0=100 * m, h=10 * m, k=1)


def whole_thrust(given, p, angle):
    flow = thrust.centrifugal_thrust(mean_velocity(given.flow, given.inner_diameter), given.inner_diameter, angle)
    return thrust.bend_thrust(p, given.outer_diameter, angle) + flow


def test_bend_thrust():
    case, given = CASES["bend_thrust"], CASES["bend_thrust"].inputs
    results = {}
    for bend in given.bends:
        P = whole_thrust(given, bend.pressure, bend.angle)
        soil = {"phi": given.soil_friction, "gamma": given.soil_weight, "F": given.curved_face_factor}
        R = thrust.passive_resistance(bend.back_width, h_1=given.depth_to_crown, h_2=given.depth_to_invert, **soil)
        values = {"thrust": P, "resistance": R, "factor": R / P, "verdict": given.required_factor <= R / P}
        results |= {f"{bend.name.lower()}_{name}": value for name, value in values.items()}
    velocity, K_p = mean_velocity(given.flow, given.inner_diameter), earth.rankine_passive(given.soil_friction)
    case.assert_agrees(velocity=velocity, passive_coefficient=K_p, **results)


def test_thrust_block(printed):
    case, given = CASES["thrust_block"], CASES["thrust_block"].inputs
    P = whole_thrust(given, given.pressure, given.angle)
    block, steps = printed(
        thrust.thrust_block,
        *(P, given.inner_diameter),
        **{"L": given.block_length, "B": given.block_width, "h": given.block_height, "h_1": given.cover},
        **{"phi": given.soil_friction, "gamma": given.soil_weight, "mu": given.base_friction},
        **{"gamma_c": given.concrete_weight, "F_a": given.required_factor},
    )
    case.assert_agrees(
        without=["concrete_volume", "soil_load", "block_weight", "water_load"],  # terms of the total weight
        total_weight=block.W,
        friction_resistance=block.R - steps["R_p"],
        passive_resistance=steps["R_p"],
        resistance=block.R,
        thrust=P,
        factor=block.F_s,
        verdict=block.ok,
    )


@pytest.mark.parametrize("name", ["anchor_block_normal", "anchor_block_seismic"])
def test_anchor_block(name, printed):
    case, given = CASES[name], CASES[name].inputs
    p = given.head * given.pressure_per_metre
    # The other case's pressure must play no part.
    pressures = {"p": 2 * p, "p_E": p} if given.kh else {"p": p, "p_E": p / 2}
    pipe, forces = printed(
        pipe_forces,
        given.flow,
        **{**pressures, "D": given.inner_diameter, "t": given.wall_thickness},
        **{"theta_1": given.upper_slope, "theta_2": given.lower_slope},
        **{"l_1": given.upper_length, "l_2": given.lower_length},
    )
    block, steps = printed(
        anchor_block,
        *(parts_of(given.blocks, given.breadth), given.base_width),
        **{"L": given.breadth, "pipe": pipe, "x_p": given.bend_x, "y_p": given.pipe_y},
        **backfilled(given),
    )
    P_R = forces["P_RE" if given.kh else "P_R"]
    agree(
        case,
        self_weight=block.body.W + steps["W_0"],
        bend_angle=forces["phi"],
        pressure=p,
        upper_pipe_load=pipe.W_1,
        lower_pipe_load=pipe.W_2,
        axial_thrust=forces["P_1"],
        centrifugal_force=forces["P_c"],
        unbalanced_force=P_R,
        unbalanced_horizontal=P_R * sin(forces["beta"]),
        unbalanced_vertical=P_R * cos(forces["beta"]),
        **earth_results(given, steps),
        **judged(block.seismic if given.kh else block.normal, given.base_width),
    )


@pytest.mark.parametrize("D_2", [None, 0.3, 0])
@pytest.mark.parametrize("slopes", [(10, 40), (35, 5), (-15, 20), (20, 20)])
def test_the_pipes_forces_balance_the_pressure_on_its_two_ends(slopes, D_2):
    bore = None if D_2 is None else D_2 * m
    pipe = pipe_forces(
        0 * u("m^3/s"),
        **{"p": 1 * u.MPa, "p_E": 0.8 * u.MPa, "D": 0.5 * m, "t": 6 * u.mm, "D_2": bore, "P_o": 7 * u.kN},
        **{"theta_1": slopes[0] * u.deg, "theta_2": slopes[1] * u.deg, "l_1": 1e-9 * m, "l_2": 0 * m},
    )
    inlet, outlet = (np.array([np.cos(angle), np.sin(angle)]) for angle in np.radians(slopes))
    force = 1000 * np.pi / 4 * (0.5**2 * inlet - (0.5 if D_2 is None else D_2) ** 2 * outlet)
    expected = [force[0] + 7, force[1], 0.8 * force[0] + 7, 0.8 * force[1]]
    assert [one.m_as("kN") for one in (pipe.H, pipe.V, pipe.H_E, pipe.V_E)] == pytest.approx(expected, abs=1e-6)


def test_flotation():
    case, given = CASES["flotation"], CASES["flotation"].inputs
    pipe = {"D_o": given.outer_diameter, "t": given.wall_thickness}
    pipe |= {"gamma_p": given.pipe_weight, "gamma_sat": given.saturated_soil_weight}
    result = flotation_cover(given.cover, **pipe)
    case.assert_agrees(
        factored_buoyancy=given.required_factor * result.U,
        pipe_load=result.W,
        soil_load_per_depth=(given.required_factor * result.U - result.W) / result.H_req,
        required_cover=result.H_req,
        shortfall=result.H_req - given.cover,
        verdict=result.ok,
    )
    lined = flotation_cover(0.81 * m, **pipe, t_c=8 * u.mm)
    assert lined.ok and (lined.W - result.W).m_as("kN/m") == pytest.approx(20 * np.pi / 4 * (0.799**2 - 0.783**2))


def test_frost_depth(printed):
    case, given = CASES["frost_depth"], CASES["frost_depth"].inputs
    results = {}
    for name in ("index", "period"):
        yearly = Table({"X": [getattr(year, name) for year in given.years]})["X"]
        value, steps = printed(frost.ten_year_value, yearly)
        values = {"sum": yearly.sum(), "log_sum": steps["mu"] * steps["n"], "log_mean": steps["mu"]}
        values |= {"log_sd": steps["sigma"], "log_10_year": np.log10(value.magnitude), "10_year": value}
        results |= {f"{name}_{key}": one for key, one in values.items()}
    days = np.arange("2020-10-01", "2021-06-01", dtype="datetime64[D]").tolist()
    daily = Table({"年月日": days, "平均気温 [°C]": [-3 if day.month == 1 else 9 for day in days]})
    _, steps = printed(frost.winter_indices, daily, given.station_elevation, given.site_elevation)
    depth = frost.frost_depth(results["index_10_year"], C=given.depth_coefficient)
    case.assert_agrees(temperature_correction=steps["DeltaT"], frost_depth=depth, **results)
