"""Python's own common errors are told in our Japanese, with a remedy."""

import re

import pytest

from calcdocs.errors import CalcError
from calcdocs.record.storage import dump_record
from tests.scripts import calculate

GIVEN = """
xs = [1, 2, 3]
sizes = {"a": 1}
L = 3 * u.m
def f(a, b):
    return a + b
@formula
def area(D):
    return D**2
"""

# The script, with ⏎ between its lines → what the cause holds.
CASES = """
x = y + 1 → 'y' という名前は定義されていません
def g():⏎    k = k + 1⏎    return k⏎x = g() → 'k' という名前は定義されていません
x = 1 % 0 → ゼロで割っています
x = f(1) → 必要な引数 'b' がありません
x = f(1, 2, 3) → f() の使い方が違います
x = f(1, 2, c=3) → 'c' という引数はありません
x = f(1, a=3) → 引数 'a' が 2 回
x = area() → area() の使い方が違います。必要な引数 'D' がありません
x = area(L, L) → 引数が多すぎます
x = [area(d=one) for one in xs] → の使い方が違います
x = sqrt(1, 2) → sqrt() の使い方が違います
x = math.hypot(x=1) → 名前を付けられません
x = len(xs, xs) → 引数の数が違います
x = round_up() → round_up() の使い方が違います
from calcdocs.standards import earth⏎x = earth.coulomb_active() → coulomb_active() の使い方が違います
x = xs(0) → リストのすぐ後にかっこ
x = 1 + "2" → 整数と文字列の間に + は使えません
x = "2" + 1 → 文字列と整数の間に + は使えません
x = None * 2.0 → 空の値（None）と数値の間に * は使えません
x = "2" * 1.5 → 数値のように掛けています
x = "2" < 1 → 文字列と整数の間に < は使えません
x = math.sqrt("2") → 数値が必要なところに、文字列
x = sqrt("2") → 数値
x = L * "2" → 数値
x = L + "2" → 単位
x = L + None → 数値
x = L < "2" → 比較
x = 2.0⏎y = x[0] → 角かっこ
x = L[0] → 角かっこ
for one in 3:⏎    x = one → 複数の値が必要
x = sum(L) → 複数の値が必要
x = xs[1.0] → 番号が整数ではありません
x = range(2.5) → 整数が必要
x = sizes["b"] → 'b' という項目はありません
x = xs[3] → その番号の要素がありません
x = xs.sorted() → 「リスト」に .sorted はありません
x = math.sqr(2) → 「math」に .sqr はありません
x = L.too("mm") → 「単位付きの値」に .too はありません
x = 2.0⏎y = x.to("mm") → 「数値」に .to はありません
import nowhere → 'nowhere' というスクリプトやライブラリーが見つかりません
from calcs.nowhere import x → 見つかりません
from math import root → math に 'root' がありません
def g(a):⏎    b = math.acos(a)⏎    return [b]⏎x = list(map(g, xs)) → 範囲の外
x = float("1,200") → 文字列 '1,200' を数値に変換できません
x = int("1.5") → 文字列 '1.5' を数値に変換できません
a, b = xs → 左辺の名前は 2 個ですが、右辺の値は 3 個
a, b, c, d, *e = xs → 名前の数と、右辺の値の数が違います
x = np.array(xs) + np.array([1, 2]) → 要素の数が違う
x = max([]) → 値が 1 つもありません
x = math.exp(1000) → 計算できません
x = 10.0**400 → 大きすぎて
def g(a):⏎    b = g(a)⏎    return b⏎x = g(1) → 自分自身を呼び続けて
x = open("nowhere.txt") → nowhere.txt
x = np.loadtxt("nowhere.txt") → nowhere.txt
raise PermissionError(13, "Permission denied", "a.xlsx") → ファイル a.xlsx を開けません
x = "管".encode("cp932").decode("utf-8") → 文字コード utf-8 で読めません
x = L.to("s") → m は s に換算できません
x = L.to("meterz") → 'meterz' という単位はありません
assert L > 5 * u.m → assert の条件
if L > L:⏎x = 1 → 必要な字下げがありません
if L > L:⏎        x = 1⏎    y = 2 → 上のどの行とも合いません
if L > L:⏎        x = 1⏎\ty = 2 → タブとスペース
x = (1, 2] → 対応していません
x = '''a → 引用符が閉じていません
x = 1 + → Python の文として読めません
x = 1 if L → else がありません
f(1) + 2 = 3 → 代入できるものではありません
x = f(a=1, 2) → 名前のない引数があります
x = f(a=1, a=2) → 同じ名前の引数
x = f"{}" → 波かっこ
x = 1 ★ 2 → 使えない文字
return 1 → 使えない位置
"""


@pytest.fixture(autouse=True)
def _in_japanese(monkeypatch):
    monkeypatch.setenv("CALCDOCS_LANG", "ja")


def told(folder, script, settings=""):
    """The first line, and the remedy."""
    with pytest.raises(CalcError) as raised:
        calculate(folder, GIVEN + script, settings)
    return str(raised.value).split("\n")[0], str(raised.value).partition("対処: ")[2]


@pytest.mark.parametrize("case", CASES.strip().split("\n"), ids=lambda case: case.partition(" → ")[0])
def test_a_common_error_is_in_our_words(tmp_path, case):
    script, _, expected = case.partition(" → ")
    cause, remedy = told(tmp_path, script.replace("⏎", "\n"))
    assert expected in cause
    assert re.search("[ぁ-ん]", remedy)
    assert not re.search("Error|[a-z]+ [a-z]+ [a-z]+", cause)


def test_an_uncommon_error_is_quoted_in_a_japanese_sentence(tmp_path):
    cause, _ = told(tmp_path, 'raise RuntimeError("out of order")')
    assert "（RuntimeError）で止まりました。内容は「out of order」です。" in cause


def test_a_kind_of_quantity_is_named_in_japanese(tmp_path):
    cause, _ = told(tmp_path, "", '[units]\npressure = "m"')
    assert "m は圧力の単位ではありません" in cause


def test_the_record_is_the_same_in_both_languages(tmp_path, monkeypatch):
    script = "x = sin(30)\nL = 3 * u.m\nL > L\nL * 2\ny = round(2.5)\n"
    record = calculate(tmp_path, script)
    japanese = dump_record(record)
    monkeypatch.setenv("CALCDOCS_LANG", "en")
    assert len(record.notices) == 4
    assert japanese == dump_record(calculate(tmp_path, script))
