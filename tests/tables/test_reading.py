import io
import random
from datetime import date, datetime, timedelta

import openpyxl
import pytest

from calcdocs.errors import CalcError
from calcdocs.tables.grid import MAX_COLUMNS, MAX_ROWS
from calcdocs.units.registry import u

HEAD = "区間,日付,延長(m),高低差(m)\n"
BODY = "A,2024-01-05,1250.50,-1.2\nB,2024-02-15,840,3\n"
CLEAN = HEAD + BODY
EXPECTED = [
    ("区間", "", ["A", "B"]),
    ("日付", "", [date(2024, 1, 5), date(2024, 2, 15)]),
    ("延長", "m", [1250.5, 840]),
    ("高低差", "m", [-1.2, 3]),
]
SHEET = [HEAD.strip().split(","), ["A", date(2024, 1, 5), 1250.5, -1.2], ["B", 45337, "840", 3]]


def content(table):
    return [(column.name, column.unit, column.cells) for column in table.columns]


def workbook(merge=None, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        if merge:
            sheet.merge_cells(merge)
    book.save(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp932"])
@pytest.mark.parametrize("delimiter", ",\t;")
def test_encodings_and_delimiters(read, encoding, delimiter):
    assert content(read(CLEAN.replace(",", delimiter).replace("\n", "\r\n"), encoding)) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "管路一覧\n\n" + CLEAN,
        "管路一覧,,,\n作成日,2024/4/1,,\n工事名,第1工区,,\n,,,\n" + CLEAN,
        "sep=,\n" + CLEAN,
        CLEAN.replace("\n", "\n\n"),
        CLEAN.replace(",", " ,　"),
        "".join(f",{line},,\n" for line in CLEAN.splitlines()),
        "区間,日付,延長,高低差\n,,(m),(m)\n" + BODY,
        "区間,日付,延長,高低差\n単位,-,m,m\n" + BODY,
        HEAD + ",,m,m\n" + BODY,
        CLEAN.replace("(m)", "（ｍ）").replace("840", "８４０"),
        CLEAN.replace("延長(m)", '"延長\n(m)"'),
        CLEAN.replace("1250.50", '"1,250.50"'),
        CLEAN.replace("840", "840 m"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("\nB", "\n" + HEAD + "B"),
        CLEAN + "合計,,2090.5,\n※ 延長は水平距離\n",
        *(CLEAN.replace("-1.2", sign + "1.2") for sign in ("▲", "△", "−", "－", "▲ ")),
        *(
            CLEAN.replace("2024-01-05", day)
            for day in (
                "2024/1/5",
                "2024年1月5日(金)",
                "令和6年1月5日",
                "R6.1.5",
                "45296",
                "20240105",
                "5 Jan 2024",
                "2024/1/5 0:00",
            )
        ),
        CLEAN.replace("2024-01-05", "05/01/2024").replace("2024-02-15", "15/02/2024"),
    ],
)
def test_each_form_gives_the_clean_table(read, text):
    assert content(read(text)) == EXPECTED


def test_digits_lines_and_codes_are_kept(read):
    table = read("表1\nNo,L [m],n,種別(A)\n001,4.00,3,x\n\n002,.50,4,〃\n")
    assert [table.column("L").shown(i) for i in (0, 1)] == ["4.00", "0.50"]
    assert (table.lines, table.keys, table[1]["種別"], type(table[0]["n"])) == ((3, 5), ("001", "002"), "x", int)


@pytest.mark.parametrize(
    ("text", "options", "cells"),
    [
        ("a;x\nA;1,250\n", {"decimal": ","}, [1.25]),
        ("a;x\nA;1.250\n", {"decimal": ","}, [1250]),
        ('a,x\nA,"0,35"\n', {"decimal": ","}, [0.35]),
        ("a,x\nA,05/01/2024\n", {"date_order": "mdy"}, [date(2024, 5, 1)]),
        ("a,x(m)\nA,欠測\nB,-999.0\nC,1\n", {"blanks": ["欠測", -999]}, [None, None, 1]),
        ("a,x\nA,1\nB,2\nC,R1\n", {"kinds": {"x": "text"}}, ["1", "2", "R1"]),
        ("a,x(L)\nA,1\n", {"units": {"x": "m"}}, [1]),
        ("A,1,2\nB,3,4\n", {"header": ["a", "b", "x"]}, [2, 4]),
        ("題\nQ\n1\n2\n", {"header": 2}, [1, 2]),
        ("工事名,甲\n年月日,Q\n2024/1/1,1\n", {"header": 2}, [1]),
        ("case,2020,2021\nA,1,2\n", {"header": 1}, [2]),
        ("a,流量,\n,最大,最小\nA,2,1\n", {"header": [1, 2]}, [1]),
        ("a,x\nA,1\nTotal,50\n", {"range": "1:3"}, [1, 50]),
        ("a,x (°C)\nA,1\n".encode("cp1252"), {"encoding": "cp1252"}, [1]),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(read, text, options, cells):
    with pytest.raises(CalcError, match=f"{next(iter(options))}="):
        read(text)
    assert read(text, **options).columns[-1].cells == cells


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("840", "約840"), r"data.csv:3: '約840' in row 3, column '延長\(m\)'"),
        (CLEAN.replace("840", "840 mm"), "'840 mm' in row 3"),
        (CLEAN.replace("840", "nan"), "is not a number"),
        (CLEAN.replace("840", "①"), "is not a number"),
        (CLEAN.replace("1250.50", "1,250.50"), "data.csv:2: '-1.2' is in column E"),
        (CLEAN.replace("02-15", "02-30"), "is not a date"),
        (CLEAN.replace("A,", '"A,'), "data.csv:2: A quotation mark"),
        (CLEAN.replace("高低差", "延長"), "Two columns"),
        ("a,x\nA,n/a\nB,1\nC,2\n", "'n/a' in row 2"),
        (HEAD, "no rows"),
        ("", "no cells"),
        (b"PK\x03\x04broken", "damaged"),
        ("x\n" + "1\n" * (MAX_ROWS + 1), "500,000 rows"),
        ("x," * MAX_COLUMNS + "x\n", "1,000 columns"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_refusals(read, text, message):
    with pytest.raises(CalcError, match=message):
        read(text)


def test_a_blank_names_its_file_row_and_column(read):
    table = read(CLEAN.replace("840", "-"))
    with pytest.raises(CalcError, match=r"'延長' is blank in row 'B' \(.*data.csv, line 3\)"):
        table[1]["延長"]


def test_numbers_may_head_a_look_up_table(read):
    assert read("Q,13,20\n1,5,2\n2,9,4\n")["20"].tolist() == [2, 4]


def test_eras_and_the_end_of_the_day(read):
    cells = read("日時,x\n令和元年5月1日,1\n平成31年4月30日 24:00,1\nS64.1.7 9:30,1\n").columns[0].cells
    assert cells == [datetime(2019, 5, 1), datetime(2019, 5, 1), datetime(1989, 1, 7, 9, 30)]


def test_workbooks(read):
    assert content(read(workbook(管路=[["管路一覧"], [], *SHEET]))) == EXPECTED
    two = workbook(表紙=[["x"]], 管路=[[9], *([9, *row, 9] for row in SHEET), [9, 9]])
    with pytest.raises(CalcError, match="sheet="):
        read(two)
    table = read(two, sheet="管路", range="B2:E4")
    assert (content(table), table.lines) == (EXPECTED, (3, 4))


def test_a_merged_label_belongs_to_each_row(read):
    table = read(workbook("A2:A3", s=[["路線", "区間", "n"], ["東", "a", 1], [None, "b", 2]]))
    assert table.keys == ("東-a", "東-b")


def test_per_cent_signs_give_a_column_its_unit(read):
    assert read("名称,効率\n水車,85%\n")[0]["効率"] == 85 * u.percent


def test_a_far_cell_is_refused_before_it_fills_the_memory(read):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "x", 1
    book.save(output := io.BytesIO())
    with pytest.raises(CalcError, match="column XFD"):
        read(output.getvalue())


def test_a_century_of_days(read):
    days = (date(1925, 1, 1) + timedelta(n) for n in range(36_500))
    table = read("年月日,Q(m3/s)\n" + "".join(f"{day:%Y/%m/%d},{n}\n" for n, day in enumerate(days)))
    assert table["Q"].sum() == 36_500 * 36_499 / 2 * u("m^3/s")


def test_random_numbers_survive_any_spelling(read):
    rng = random.Random(3)
    wide = str.maketrans("0123456789.", "０１２３４５６７８９．")
    for _ in range(100):
        numbers = [round(rng.uniform(-1, 1) * 10 ** rng.randint(0, 7), 2) for _ in range(rng.randint(1, 5))]
        cells = [format(n, rng.choice([",.2f", ".2f", ".9e"])) for n in numbers]
        cells = [rng.choice("-▲△−") + cell[1:] if cell[0] == "-" else cell.translate(wide) for cell in cells]
        delimiter = rng.choice(",\t;")
        rows = "".join(f'P{i}{delimiter}"{cell}"\n' for i, cell in enumerate(cells))
        assert read("題\n" * rng.randint(0, 2) + f"名{delimiter}値\n{rows}")["値"].tolist() == numbers


def test_damaged_files_are_read_or_refused_but_never_crash(read):
    rng = random.Random(7)
    pieces = [*',;\t\n"()[]-▲.%0 9e/\0年', "合計", "1e999", "品質情報", "24:00", "(m)", "9" * 40]
    seeds = [
        CLEAN,
        CLEAN.replace(",", ";") + "計;;2090.5\n",
        "ダウンロードした時刻\n,甲,甲\n年月日,雨(mm),雨(mm)\n,,品質情報\n2024/1/1,1,8\n",
        "日流量年表検索結果\n2024年\n2月,1, ,2,$\n",
    ]
    outcomes = set()
    for _ in range(1500):
        text = list(rng.choice(seeds))
        for _ in range(rng.randint(1, 6)):
            start = rng.randrange(len(text) + 1)
            text[start : start + rng.choice([0, 1, 1, 8])] = rng.choice([*pieces, ""])
        try:
            table = read("".join(text), warns="")
        except CalcError as error:
            assert error.file and error.remedy
            outcomes.add("refused")
        else:
            assert len(set(table.keys)) == len(table) > 0
            assert all(c.shown(0) == "" or c.kind != "number" or float(c.shown(0)) == c.cells[0] for c in table.columns)
            outcomes.add("read")
    assert outcomes == {"read", "refused"}


def test_a_group_heading_gives_its_unit_to_each_column(read):
    table = read("区間,流量(L/s),\n,最大,最小\nA,2,1\n", header=[1, 2])
    assert content(table) == [("区間", "", ["A"]), ("流量 最大", "L/s", [2]), ("流量 最小", "L/s", [1])]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("管道长度", "gbk"),
        ("流量", "gbk"),
        ("관로길이", "cp949"),
        ("유량", "cp949"),
        ("管道長度", "cp950"),
        ("延長", "euc_jp"),
    ],
)
def test_another_code_page_is_not_taken_for_shift_jis(read, name, encoding):
    text = f"no,{name}(m)\nA,1\n"
    with pytest.raises(CalcError, match=encoding):
        read(text, encoding)
    assert read(text, encoding, encoding=encoding)[0][name] == 1 * u.m


@pytest.mark.parametrize("text", ["管種,L\nﾀﾞｸﾀｲﾙ鋳鉄管,1\n", "kind,L\nﾎﾟﾘ,1\n", "kind,L\n暗渠,1\n"])
def test_half_width_kana_and_rare_kanji_are_still_read(read, text):
    assert read(text, "cp932").keys[0] in text


def test_a_markdown_fence_is_no_row(read):
    assert content(read(f"```csv\n{CLEAN}```\n")) == EXPECTED
