"""EPANET files as they are saved, and the settings in them that decide a result."""

import re
import unicodedata

import pytest

from calcdocs import CalcError, u
from calcdocs.standards import farm_water
from calcdocs.standards.network import read_inp
from tests.scripts import calculate, page
from tests.standards.test_network import IMPORT, REAL, inp, loss, real_files

LINE = "[JUNCTIONS]\nJ1 10 5\n[RESERVOIRS]\nR 50\n[PIPES]\nP1 R J1 500 100 110 0 Open\n[OPTIONS]\nUnits LPS\n"
PATTERN = LINE.replace("10 5", "10 5 P") + "[PATTERNS]\nP 0.2 1.0 2.5 1.0\n"
PRESSURE_DRIVEN = LINE + "Demand Model PDA\nMinimum Pressure 0\nRequired Pressure 60\n"
# 5 L/s lowers a tank of 10 m² by 1.8 m in an hour.
TANK = LINE.replace("[RESERVOIRS]\nR 50", "[TANKS]\nR 40 10 0 10 3.568248") + "[TIMES]\nDuration 3:00\n"


def pressure(litres, level=50):
    return 0.0098 * (level - 10 - loss(litres / 1000, 0.1, 500, 110))


def analysed(folder, text, options="", friction="hazen_williams_loss", settings="", before=""):
    script = f'{before}day = network_analysis(read_inp("a.inp", {options}), friction={friction})\np = day.p_min'
    record = calculate(folder, IMPORT + script, settings, files={"a.inp": text})
    return record.values[record.scripts["a"].names["p"]].value, "\n".join(page(record)), record.warnings


def test_the_start_of_a_pattern_is_stated_and_warned_of(tmp_path):
    p, text, (warning,) = analysed(tmp_path, PATTERN + "[TIMES]\nDuration 4:00\n")
    assert p == pytest.approx(pressure(1))
    assert "開始から 0:00" in text and "パターン P は 0.2" in text
    assert warning.source == "calcs/a.py:4" and re.search('is at 0.2 and reaches 2.5.*time="worst"', warning.message)


def test_a_script_cannot_silence_the_warning_by_accident(tmp_path):
    with pytest.raises(CalcError, match="only its start") as caught:
        before = 'import warnings; warnings.filterwarnings("ignore")\n'
        analysed(tmp_path, PATTERN, settings='slips = "error"', before=before)
    assert (caught.value.file, caught.value.line) == ("calcs/a.py", 5)


def test_plain_python_is_warned_too(tmp_path):
    with pytest.warns(UserWarning, match="only its start"):
        inp(tmp_path, PATTERN).solve()


@pytest.mark.parametrize(
    ("text", "options", "expected", "words"),
    [
        (PATTERN, 'time="worst"', pressure(12.5), "開始から 2:00.*P は 2.5"),
        (PATTERN + "[TIMES]\nDuration 1:00\n", 'time="worst"', pressure(12.5), "2:00"),
        (PATTERN + "[TIMES]\nPattern Timestep 0:30\nPattern Start 1:30", 'time="worst"', pressure(12.5), "1:30"),
        (PATTERN, "time=60 * u.min", pressure(5), "開始から 1:00"),
        (PATTERN, "time=0 * u.h", pressure(1), "P は 0.2"),
        (LINE + "[PATTERNS]\n1 1 2\n", 'time="worst"', pressure(10), "パターン 1 は 2"),
        (LINE + "[PATTERNS]\n1 2 1\n", "", pressure(10), "パターン 1 は 2"),
        (LINE + "[PATTERNS]\n1 0.5\nunused 1 9\n", "", pressure(2.5), "パターン 1 は 0.5"),
        (LINE + "[PATTERNS]\nP 1 3\n[DEMANDS]\nJ1 2\nJ1 1 P\n", 'time="worst"', pressure(5), "P は 3"),
        (LINE.replace("R 50", "R 50 H") + "[PATTERNS]\nH 1 0.8\n", 'time="worst"', pressure(5, 40), "R は 0.8"),
        (TANK, 'time="worst"', pressure(5, 44.6), "3:00.*R が 4.60 m"),
        (LINE + "Demand Multiplier 0.5\n", "", pressure(2.5), "倍率 0.5"),
        (PRESSURE_DRIVEN, "pressure_driven=False", pressure(5), "^(?!.*不足)"),
        (PRESSURE_DRIVEN.replace("60", "20"), "", pressure(5), "水圧 20 m 以上で全量"),
        (LINE.replace("Open", "CV"), "", pressure(5), "P1 には逆止弁"),
    ],
)
def test_the_page_says_what_was_solved(tmp_path, text, options, expected, words):
    p, printed, warnings = analysed(tmp_path, text, options)
    assert p == pytest.approx(expected, abs=1e-5)
    assert re.search(words, printed, re.DOTALL) and not warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LINE + "[EMITTERS]\nJ1 0.5\n", "エミッタ"),
        (LINE + "[LEAKAGE]\nP1 10 0\n", "漏水"),
        (LINE.replace(" 110 ", " 0.1 ") + "Headloss D-W\nViscosity 1.3\n", "ダルシー.*1.3 倍"),
        (LINE.replace("LPS", "GPM"), "米国単位"),
        (LINE + "[JUNCTIONS]\nJ2 0 1\n[VALVES]\nV J1 J2 100 PRV 20\n", "減圧弁 V が 20 m"),
        (LINE + "[JUNCTIONS]\nJ2 0 1\n[VALVES]\nV J1 J2 100 PRV 20\n[STATUS]\nV Open\n", "弁 V が全開"),
        (LINE + "[PUMPS]\nU R J1 HEAD 1 SPEED 0.9\n[CURVES]\n1 10 60\n", "回転速度比 0.9"),
        (LINE + "[RULES]\nRULE 1\nIF SYSTEM TIME >= 0\nTHEN PIPE P1 STATUS IS CLOSED\n", "まだ働かない"),
    ],
)
def test_other_settings_are_stated(tmp_path, text, words):
    _, printed, warnings = analysed(tmp_path, text, friction="None")
    assert re.search(words, printed) and not warnings


def test_an_extra_demand_is_added_at_the_worst_time(tmp_path):
    state = inp(tmp_path, PATTERN, time="worst").solve(extra={"J1": 2 * u("L/s")})
    assert (state.time.m_as("h"), state.demands["J1"].m_as("L/s")) == pytest.approx((2, 14.5))


def test_a_shortfall_is_stated_and_warned_of(tmp_path):
    p, text, (warning,) = analysed(tmp_path, PRESSURE_DRIVEN)
    drawn = 5 * (p / 0.0098 / 60) ** 0.5
    assert p == pytest.approx(pressure(drawn), abs=1e-5)
    assert f"節点 J1 で {5 - drawn:.2f} L/s が不足" in text and "不足水量" in text
    assert "pressure_driven=False" in warning.message
    assert not analysed(tmp_path, PRESSURE_DRIVEN, "pressure_driven=True")[2]


def test_a_node_that_gets_no_water_still_has_the_least_pressure(tmp_path):
    p, _, _ = analysed(tmp_path, PRESSURE_DRIVEN + "[JUNCTIONS]\nJ2 55 1\n[PIPES]\nP2 J1 J2 10 100 110\n")
    assert p < 0


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TANK, "only its start"),
        (LINE.replace("Units LPS", ""), "no UNITS"),
        (LINE + "Headloss=D-W\n", "line 9: EPANET ignores"),
        (LINE + "Demand Multiplier=2\n", "line 9: EPANET ignores"),
        (LINE + "[END]\n[DEMANDS]\nJ1 9\n", r"line 11: .* after \[END\]"),
        (LINE + "[DEMANDS] J1 9\n", "line 9"),
        (LINE + "Pattern Day\n[PATTERNS]\nday 2\n", "no pattern 'Day'"),
        (LINE + "[PATTERNS]\n1" + " 1" * 47 + " 2\n", "line 10: EPANET cuts off"),
        (LINE.replace(" 110 0 Open", ""), "line 6: EPANET makes up"),
    ],
)
def test_what_epanet_passes_over_is_warned_of(tmp_path, text, words):
    (warning,) = analysed(tmp_path, text, friction="None")[2]
    assert re.search(words, warning.message)


def test_an_error_that_follows_shows_the_warning(tmp_path):
    with pytest.raises(CalcError, match=r"(?s)no link 'X'.*no UNITS"):
        analysed(tmp_path, LINE.replace("Units LPS", ""), friction='None, closed="X"')


def test_a_loose_accuracy_is_warned_of_where_it_shows(tmp_path):
    text = LINE + "Accuracy 0.1\n[JUNCTIONS]\nBig 0 5000\n[PIPES]\nP2 R Big 10 4700 110\nP3 R J1 500 50 110\n"
    assert "ACCURACY of 0.1" in analysed(tmp_path, text, friction="None")[2][0].message
    assert not analysed(tmp_path, LINE + "Accuracy 0.01\n", friction="None")[2]


def test_a_pump_that_is_shut_stays_shut_under_its_pattern(tmp_path):
    text = LINE + "[PUMPS]\nU R J1 HEAD 1 PATTERN S\n[CURVES]\n1 10 60\n[PATTERNS]\nS 1\n"
    assert inp(tmp_path, text).solve(closed=["U"]).flows["P1"].m_as("L/s") == pytest.approx(5, abs=1e-3)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (PATTERN, {"time": 2}, r"2 \* u.h"),
        (PATTERN, {"time": -1 * u.h}, r"2 \* u.h"),
        (PATTERN, {"time": "peak"}, "worst"),
        (PATTERN, {"time": 1.5 * u.h}, "no time step at 1:30"),
        (PATTERN + "[TIMES]\nDuration 99999\n", {"time": "worst"}, "10,000 time steps"),
        (LINE, {"pressure_driven": True}, "DEMAND MODEL PDA"),
        (
            LINE + "[PIPES]\nP2 R J1 9 99 99\n[RULES]\nRULE 1\nIF SYSTEM TIME >= 1\nTHEN PIPE P2 STATUS IS OPEN\n",
            {"time": 2 * u.h},
            "rules open P2",
        ),
    ],
)
def test_refusals(tmp_path, text, options, words):
    with pytest.raises(CalcError, match=words):
        inp(tmp_path, text, **options).solve(closed=["P2"] * ("P2" in text))


@pytest.mark.parametrize(
    ("text", "encoding", "node"),
    [
        ("[TITLE]\nRéseau de la Côte, dérivation à l'aval\n" + LINE, "cp1252", "J1"),
        (LINE.replace("J1", "Côte"), "cp1252", "Côte"),
        (LINE.replace("10 5", "10 5 ;m³ Höhe"), "cp1252", "J1"),
        ("[TITLE]\n供水管网设计计算\n" + LINE, "gbk", "J1"),
        (LINE.replace("10 5", "10 5　;末端"), "utf-8", "J1"),
        (LINE.replace(" ", "　").replace("\n", "　\n　"), "cp932", "J1"),
        (LINE.replace(" ", "\u00a0"), "utf-8", "J1"),
        (LINE.replace("J1", "末端　1").replace("Units ", "Units　"), "utf-8", "末端　1"),
        (
            LINE.replace("J1", unicodedata.normalize("NFD", "ポンプ場"), 1).replace("J1", "ポンプ場"),
            "utf-8",
            "ポンプ場",
        ),
        (LINE.replace("10 5", "10 2.5") + "[PATTERNS]\n1　2 2\n", "utf-8", "J1"),
    ],
)
def test_files_as_they_are_saved(tmp_path, text, encoding, node):
    state = inp(tmp_path, text, encoding).solve(friction=farm_water.hazen_williams_loss)
    assert state.pressures[node].m_as("MPa") == pytest.approx(pressure(5))


def test_names_in_an_unknown_code_page_ask_for_it(tmp_path):
    with pytest.raises(CalcError, match="encoding=") as caught:
        inp(tmp_path, LINE.replace("J1", "供水节点"), "gbk")
    assert caught.value.line == 2
    assert "供水节点" in read_inp(tmp_path / "net.inp", encoding="gbk").nodes


@real_files
def test_the_manuals_tutorial_an_hour_later():
    text = (REAL / "tutorial.out").read_text().split("Node Results at 1:00")[1].split("Link Results")[0]
    heads = dict(re.findall(r"^ +(\d) +\S+ +(\S+)", text, re.MULTILINE))
    state = read_inp(REAL / "tutorial.inp", time=1 * u.h).solve()
    assert heads and {id: f"{state.heads[id].m_as('ft'):.2f}" for id in heads} == heads
