import pytest

from tests.cli.commands import append


def test_a_check_down_to_its_inputs(script, calcdocs):
    done = calcdocs("explain", "job", "pipe.流速", "--set", "pipe.D=300 mm")
    assert done.returncode == 0
    assert done.stdout.splitlines() == [
        "pipe.流速: NG  流速  [calcs/pipe.py:7; ratio 1.650]",
        "│  v <= v_a",
        "│  4.95 m/s > 3.0 m/s",
        "├─ pipe.v = 4.95 m/s  流速  [calcs/pipe.py:6]",
        "│  │  = Q / A",
        "│  │  = (0.35 m^3/s) / (0.0707 m^2)",
        "│  ├─ pipe.Q = 0.35 m^3/s  設計流量  [calcs/pipe.py:2; input]",
        "│  └─ pipe.A = 0.0707 m^2  断面積  [calcs/pipe.py:5]",
        "│     │  = pi * D ** 2 / 4",
        "│     │  = pi * (300 mm)**2 / 4",
        "│     └─ pipe.D = 300 mm  管内径  [calcs/pipe.py:3; input; set by --set]",
        "└─ pipe.v_a = 3.0 m/s  許容流速  [calcs/pipe.py:4; input]",
    ]


@pytest.mark.parametrize(("typed", "meant"), [("v", "pipe.v"), ("pipe.va", "pipe.v_a"), ("管内径", "pipe.D")])
def test_an_unknown_id_gets_suggestions(script, calcdocs, typed, meant):
    done = calcdocs("explain", "job", typed)
    assert done.returncode == 2 and f"Did you mean '{meant}'" in done.stderr


def test_a_long_chain_with_shared_steps_is_explained_once_and_stays_narrow(script, calcdocs):
    steps = "".join(f"x{at} = (x{at - 1} + x{at - 2}) / 2\n" for at in range(2, 1200))
    append(script, "x0 = 1\nx1 = 2\n" + steps)
    lines = calcdocs("explain", "job", "pipe.x1199").stdout.splitlines()
    assert sum("[calcs/pipe.py" in line for line in lines) == 1200
    assert max(map(len, lines)) < 100


def test_a_table_is_abridged_without_hiding_an_input(script, calcdocs):
    (script.parents[1] / "rows.csv").write_text("name,L [m]\n" + "".join(f"R{at},{at}\n" for at in range(1, 21)))
    append(
        script,
        "from calcdocs import read_table\nk = 7\nrows = read_table('rows.csv')\nfor row in rows:\n"
        "    L = row['L']\n    if L == 10 * u.m:\n        h = k * L\n    else:\n        h = 2 * L\n"
        "    row['h'] = h\nH = sum(rows['h'])\n",
    )
    short, whole = (calcdocs("explain", "job", "pipe.H", *more).stdout for more in ((), ("--all",)))
    assert short.startswith("pipe.H = 470")
    assert "18 more rows" in short and "pipe.k = 7" in short and "[R20]" in short and "[R5]" not in short
    assert "[R5]" in whole and "more rows" not in whole


# With 1 m² of pond and nothing flowing out below the crest, the level after row n is 100 + 1 + 2 + … + n mm.
ROUTING = """from calcdocs import read_table, u
A = 1 * u("m^2")
S_0 = 100 * u.L
crest = 300 * u.mm
spill = 7 * u.L
rows = read_table("rows.csv")
S = S_0
H = S_0 / A
for row in rows:
    if H > crest and row["V"] < 22 * u.L:
        gain = row["V"] - spill
    else:
        gain = 1 * row["V"]
    S = S + gain  # [L, .0f]
    H = S / A  # [mm, .0f]
    row["H"] = H
H_max = max(rows["H"])  # [mm, .0f]
H_end = 1 * H  # [mm, .0f]
"""


def routing(script, rows, text=ROUTING):
    (script.parents[1] / "rows.csv").write_text("step,V [L]\n" + "".join(f"R{n},{n}\n" for n in range(1, rows + 1)))
    script.write_text(text)


@pytest.mark.parametrize("id", ["pipe.H_max", "pipe.H_end"])
def test_rows_that_follow_from_each_other_fit_a_screen_with_every_input(script, calcdocs, id):
    routing(script, 25)
    short, whole = (calcdocs("explain", "job", id, *more).stdout for more in ((), ("--all",)))
    assert short.startswith(f"{id} = 418 mm")  # 100 + 325, less one spill, in row 21
    assert len(short.splitlines()) < 70
    assert "pipe.S[R24] = 393 L  (likewise" in short and "pipe.gain[R21] = 14 L" in short
    for given in ("A = 1 m^2", "S_0 = 100 L", "crest = 300 mm", "spill = 7 L"):
        assert f"pipe.{given}  [calcs/pipe.py" in short
    assert ", ".join(map(str, range(2, 21))) in short and "22, 23, 24 L" in short
    assert all(f"pipe.S[R{n}] = {100 + n * (n + 1) // 2} L  [calcs" in whole for n in range(1, 21))
    assert "likewise" not in whole and "left out" not in whole


def test_a_few_rows_that_follow_from_each_other_are_all_worked(script, calcdocs):
    routing(script, 5)
    assert (
        calcdocs("explain", "job", "pipe.H_end").stdout
        == calcdocs("explain", "job", "pipe.H_end", "--all").stdout
        != ""
    )


def test_neither_more_rows_nor_steps_within_each_make_it_long(script, calcdocs):
    steps = "    for part in range(3):\n        S = S + gain / 3  # [L, .0f]\n"
    routing(script, 300, ROUTING.replace("    S = S + gain  # [L, .0f]\n", steps))
    short = calcdocs("explain", "job", "pipe.H_max").stdout
    assert short.startswith("pipe.H_max = 45243 mm")  # 100 + 300 × 301 / 2 − 7
    assert len(short.splitlines()) < 100 and "more (--all shows them), 299 L" in short
