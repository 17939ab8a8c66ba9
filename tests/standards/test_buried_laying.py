import math

import pytest
from scipy.integrate import quad

from calcdocs import CalcError, u
from calcdocs.standards import buried
from tests.scripts import calculate


@pytest.mark.parametrize(
    ("call", "verdicts"),
    [
        ("check_cover(1200 * u.mm, 119 * u.cm)", [True, True]),
        ("check_cover(1.2 * u.m, 120 * u.cm)", [True, False]),
        ("check_cover(0.6 * u.m, 50 * u.cm)", [False, True]),
        ("check_cover(0.6 * u.m, 50 * u.cm, reduced=True)", [True, True]),
        ("check_cover(0.59 * u.m, 50 * u.cm, reduced=True)", [False, True]),
        ("check_clearance(300 * u.mm); check_clearance(0.29 * u.m)", [True, False]),
        ("t = trench(1.5 * u.m, 0.1 * u.m, 0.5 * u.m, t_s=0.1 * u.m, m=0.2)", [False, False]),
    ],
)
def test_verdicts(tmp_path, call, verdicts):
    record = calculate(tmp_path, f"from calcdocs.standards.buried import *\n{call}")
    assert ([check.ok for check in record.checks], record.notices) == (verdicts, ())


def test_trench_widths():
    cases = [("VP", 40), ("K形", 100), ("NS形", 125), ("GX形", 300), ("T形", 300)]
    assert [buried.trench_width(*case).m_as("m") for case in cases] == [0.6, 0.65, 0.7, 0.7, 0.6]
    assert buried.trench_width("PE", 200, sheeted=True) == 1.0 * u.m
    with pytest.raises(CalcError, match="outside the table"):
        buried.trench_width("PE", 250)


@pytest.mark.parametrize(
    ("cover", "options", "slope"),
    [
        (1.3, {}, 0),
        (1.31, {}, 0.3),
        (4.7, {}, 0.3),
        (4.8, {}, 1 / math.sqrt(3)),
        (4.8, {"ground": "岩盤又は堅い粘土"}, 0.3),
        (3.0, {"sheeted": True}, 0),
        (1.3, {"m": 0.5}, 0.5),
    ],
)
def test_trench_slopes(cover, options, slope):
    trench = buried.trench(cover * u.m, 100 * u.mm, 0.6 * u.m, t_s=0.1 * u.m, **options)
    depth = cover + 0.2
    assert trench.m == pytest.approx(slope)
    assert trench.B.m_as("m") == pytest.approx(0.6 + 0.4 * slope)
    assert trench.A.m_as("m^2") == pytest.approx(0.6 * depth + slope * depth**2)


def test_bedding_angles():
    ductile, pvc = "ダクタイル鋳鉄管", "硬質ポリ塩化ビニル管"
    cases = [(ductile, False, False), (ductile, True, False), (ductile, True, True), (pvc, True, True)]
    cases.append(("ステンレス鋼管", False, False))
    angles = [buried.bedding_angle(material, hard_bottom=hard, sand=sand) for material, hard, sand in cases]
    assert [angle.m_as("deg") for angle in angles] == [60, 40, 60, 60, 90]
    with pytest.raises(CalcError, match="Only ductile iron"):
        buried.bedding_angle(pvc, hard_bottom=True)


def test_the_three_settlement_formulas_agree_on_one_clay():
    """Ten times the pressure takes C_c = 0.3 off a void ratio of 1.0: a strain of 0.15."""
    H, load = 2 * u.m, 180 * u.kPa
    settlements = [
        buried.settlement_by_void_ratio(H, 1.0, 0.7),
        buried.settlement_by_compressibility(H, m_v=0.15 / (90 * u.kPa), DeltaW=load, I_sigma=0.5),
        buried.settlement_by_compression_index(H, C_c=0.3, e_0=1.0, p_0=10 * u.kPa, DeltaW=load, I_sigma=0.5),
    ]
    assert [one.m_as("m") for one in settlements] == pytest.approx([0.3] * 3)


@pytest.mark.parametrize("z", [0.1, 1, 5])
def test_strip_influence_is_the_sum_of_line_loads(z):
    expected = quad(lambda x: 2 * z**3 / (math.pi * (x**2 + z**2) ** 2), -0.3, 0.3)[0]
    assert float(buried.strip_influence(600 * u.mm, z * u.m)) == pytest.approx(expected)


@pytest.mark.parametrize("turns", [[1], [1, 2, 1], [1, 2, 3, 4, 3, 2, 1]])
def test_joint_capacity_is_the_drop_of_a_chain(turns):
    expected = sum(5 * math.tan(math.radians(2 * turn)) for turn in turns)
    assert buried.joint_capacity(5 * u.m, 2 * u.deg, len(turns)).m_as("m") == pytest.approx(expected)


def test_an_even_chain_is_refused():
    with pytest.raises(CalcError, match="odd"):
        buried.joint_capacity(5 * u.m, 2 * u.deg, 4)


def test_example_compressibilities_are_the_upper_ends():
    soils = {"密な砂": 5, "ゆるい砂": 20, "過密粘土": 8, "普通の粘土": 80, "腐植土を含む砂、粘土": 300, "腐植土": 700}
    assert {soil: 1e5 * buried.example_compressibility(soil).m_as("m^2/kN") for soil in soils} == pytest.approx(soils)
