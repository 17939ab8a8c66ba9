"""Which rows are data: totals, notes, second tables and hidden rows."""

import pytest

from calcdocs.errors import CalcError
from tests.tables.books import Formula, xlsx

HEAD = "区間,管種,延長(m)\n"
PIPES = HEAD + "A,DIP,120\nB,VP,80\n"
SHEET = [["区間", "管種", "延長(m)"], ["A", "DIP", 120], ["B", "VP", 80]]


def lengths(table):
    return table.columns[-1].cells


@pytest.mark.parametrize(
    "foot",
    [
        *(
            f"{label},,200"
            for label in (
                *(
                    "合　計",
                    "【小計】",
                    "（計）",
                    "計（2区間）",
                    "1号線計",
                    "本管合計",
                    "本管（計）",
                    "管路の計",
                    "小計①",
                ),
                *(
                    "総延長",
                    "合計延長",
                    "全区間",
                    "全体",
                    "Σ",
                    "Sub Total",
                    "TOTAL:",
                    "Main total",
                    "Total 1",
                    "ＴＯＴＡＬ",
                ),
            )
        ),
        ",合計,200",
        "-,-,200",
        "DIP計,,120\n計,VP,80\n合計,,200",
        "合計,,200 m",
        "合計,,(200)",
        "合計,,200\n平均,,100\n最大,,120",
        "小計,,200\n合計,,200",
        "※1,延長は水平距離",
        "注1 水平距離\n斜距離ではない",
        "備考欄は空白のままとしている",
    ],
)
def test_rows_at_the_foot_are_left_out(read, findings, foot):
    assert lengths(read(PIPES + foot)) == [120, 80]
    assert len(findings[-1].left_out) == foot.count("\n") + 1


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        (HEAD + "合計,,200\nA,DIP,120\nB,VP,80", [120, 80]),
        (HEAD + "東 計,,200\nA,DIP,120\nB,VP,80\n西 計,,70\nC,VP,50\nD,VP,20", [120, 80, 50, 20]),
        (",管種,延長(m)\nA,VP,120\nB,VP,80\n計,,200", [120, 80]),
        ("路線,区間,L(m)\n1号,A,9\n2号,B,5\n2号,C,6\n2号,計,11", [9, 5, 6]),
        ("路線,区間,L(m)\n1号,A,9\n,B,5\n,,14\n2号,C,6\n,,6\n,,20", [9, 5, 6]),
        ("No,L(m)\n1,120\n2,80\n,200", [120, 80]),
        ("月,雨量(mm)\n1月,10\n2月,20\n3月,40\n平均,23.3", [10, 20, 40]),
        (HEAD + "A,DIP,120\n※ 以下は支線\nB,VP,80", [120, 80]),
    ],
)
def test_totals_in_other_places(read, text, cells):
    assert lengths(read(text)) == cells


@pytest.mark.parametrize(
    "text",
    [
        "品名,数量\n仕切弁,1\n空気弁,1\n流量計,2",
        "品名,数量\n仕切弁,1\n水位計,1\n設計,5",
        "ケース,流量(L/s)\n最小,1\n最大,3\n平均,2",
        "区間,延長(m),流量(L/s)\nA,30,1\nB,40,2\nC,55,3\n幹線,20,6",
        "路線,延長(m)\n1号,50\n,50\n,100\n,7\n2号,30\n,45",
        "項目,記号,値\n荷重,P,5\n応力度,σ,5",
        "地区,区分,人口\n甲,計,5\n乙,計,5\n丙,計,10",
        "項目,値\n管の長さ,300\n管径,50\n降水量の合計,1500",
        "区間,延長(m)\nA,120\nB,80\nC,200",
        "節点,標高(m)\nJ1,5\nSource,",
        "区間,延長(m)\nA,5\n注水管(第2配水池から第3配水池),",
        "区間,延長(m),,節点,標高(m)\nA,120,,1,100\nB,80,,2,98\n,,,3,97",
    ],
)
def test_data_that_resemble_totals_and_notes_stay_without_a_warning(read, text):
    assert len(read(text)) == text.count("\n")


@pytest.mark.parametrize(
    "text",
    [
        "項目,値(m)\n実揚程,30\n損失水頭,5\n全揚程,35",
        "区間,延長(m)\nA,120\nB,80\n本管 計,190",
        "路線,区間,延長(m)\n1号,A,120\n1号,B,80\n1号,計,500",
        "区間,延長(m)\nA,120\nB,80\nC,33\nまとめ,233",
        "区間,管種,延長(m)\nA,DIP,120\nB,VP,80\n本管,,200",
        "区間,本数,延長(m)\nA,1,120\nB,2,80\n,3,97",
        "季節,流量(L/s)\n夏,3\n冬,1\n平均,2",
    ],
)
def test_a_doubtful_row_stays_and_skip_settles_it(read, text):
    last = text.count("\n") + 1
    assert len(read(text, warns=f"skip=[{last}] if it does, or skip=[] if")) == last - 1
    assert len(read(text, skip=[])) == last - 1
    assert len(read(text, skip=[last])) == last - 2


def test_a_total_that_a_range_or_a_stale_skip_lets_in_is_warned_of(read):
    text = PIPES + "合計,,200\n"
    assert lengths(read(text, range="A1:C4", warns="skip=[4]")) == [120, 80, 200]
    assert lengths(read(text, range="A1:C4", skip=[])) == [120, 80, 200]
    assert lengths(read(PIPES + "C,VP,0\n合計,,200", skip=[4], warns="Row 5 is a total")) == [120, 80, 200]
    with pytest.raises(CalcError, match="row 9"):
        read(text, skip=[9])


def test_a_sum_formula_marks_a_total_whatever_its_label(read):
    assert lengths(read(xlsx([*SHEET, ["本管", "", Formula("=SUM(C2:C3)", 200)]]))) == [120, 80]
    assert lengths(read(xlsx([*SHEET, ["合計", "", Formula("=ROUNDUP(SUM(C2:C3),-3)", 1000)]]))) == [120, 80]
    trunk = [["区間", "延長", "管径", "流量"], ["A", 9, 50, 1], ["B", 7, 50, 2], ["C", 5, 75, Formula("=D2+D3", 3)]]
    assert lengths(read(xlsx(trunk))) == [1, 2, 3]


def test_a_second_table_is_never_read_as_rows_of_the_first(read):
    with pytest.raises(CalcError, match='range="1:3" or range="A6"'):
        read(PIPES + "\n節点一覧\n節点,種別,標高(m)\n1,x,100\n")
    with pytest.raises(CalcError, match='range="1:3"'):
        read(PIPES + "節点,種別,標高(m)\n1,x,100\n")
    assert lengths(read(PIPES + "\nC,VP,不明\nD,VP,5\n", blanks=["不明"])) == [120, 80, None, 5]


def test_hidden_rows_are_read_until_the_call_says_otherwise(read, findings):
    book = xlsx([*SHEET, ["C", "〃", 5], ["計", "", Formula("=SUBTOTAL(109,C2:C4)", 125)]], hidden=[3])
    assert lengths(read(book, warns='hidden="skip"')) == lengths(read(book, hidden="read")) == [120, 80, 5]
    table = read(book, hidden="skip")
    assert (lengths(table), table[1]["管種"]) == ([120, 5], "VP")
    assert [(one.rows, one.why, one.text) for one in findings[-1].left_out] == [
        ("3", "hidden", ""),
        ("5", "total", "計 | 125"),
    ]


def test_a_remark_beside_the_table_is_no_row(read, findings):
    assert lengths(read(xlsx([*SHEET[:2], ["", "", "", "", "要確認"], SHEET[2]]))) == [120, 80]
    assert [(one.rows, one.why) for one in findings[-1].left_out] == [("3", "beside")]
