"""Synthetic files in the ways that engineers keep tables. The expected cells are what a person sees in each."""

from datetime import date
from pathlib import Path

import pytest

from calcdocs.errors import CalcError
from calcdocs.units.registry import u

SAMPLES = Path(__file__).parent / "samples"


@pytest.mark.parametrize(
    ("file", "name", "unit", "cells"),
    [
        *((f"total_{one}.csv", "延長", "m", [120, 80]) for one in ("a", "e", "numbered", "sub_col2", "unlabelled")),
        ("total_sub_merged.xlsx", "延長", "m", [120, 80, 50, 30]),
        ("total_sub_merged_grand.xlsx", "路線", "", ["1号", "1号", "2号", "2号"]),
        ("last_row_blank.csv", "区間", "", ["A", "B", "注水管"]),
        ("pct_over2.xlsx", "比率", "%", [85, 250]),
        ("merge_tworows.xlsx", "延長", "m", [120, 80]),
        ("merged2.xlsx", "標高 終点", "m", [98, 95.5]),
        ("merged_leak.xlsx", "管径", "", [150, 100]),
        ("merged_single_unit.xlsx", "流量 消火時", "L/s", [20, 19]),
        ("perday.csv", "給水量 m3/日", "", [12000, 45300]),
        ("date_h6.csv", "年月日", "", ["060415", "060416"]),
        ("date_ym.csv", "年月", "", ["2024.9", "2024.10", "2024.11"]),
        ("calendar_year.csv", "西暦", "", [2010, 2015]),
        ("node_dec.csv", "管路番号", "", ["1.1", "1.10", "1.2"]),
        ("station_plus.csv", "測点", "", ["0", "+12.5", "1", "+5.0"]),
        ("station_plus2.csv", "測点", "", ["No.0", "+12.5", "No.1", "+5.0", "+15.0"]),
        ("unit_do.csv", "水温", "degC", [15, 20]),
        ("unit_do.csv", "角度", "deg", [45, 22.5]),
        ("phi.csv", "管径", "mm", [100, 75]),
        ("elev.csv", "標高", "m", [100.5, 98]),
        ("slope.csv", "勾配", "", pytest.approx([1 / 200, 1 / 300], rel=1e-14)),
        ("unitrow_hon.csv", "本数", "", [10, 7]),
        ("unitrow_hon.csv", "延長", "m", [120, 80]),
        ("ditto2.csv", "管種", "", ["DIP"] * 5),
        ("river_list.dat", "データ", "", [1.25, None, 1.3]),
        ("jma_symbols.csv", "平均気温", "degC", [-1.5, -3, None]),
        ("jma_symbols.csv", "降水量の合計", "mm", [0, 2.5, None]),
        ("jma_split_date.csv", "年月日", "", [date(2024, 1, 1), date(2024, 1, 2)]),
        ("jma_monthly.csv", "年月", "", [date(1990, 1, 1), date(1990, 2, 1), date(1990, 10, 1)]),
    ],
)
def test_read_without_a_warning(read, file, name, unit, cells):
    column = read((SAMPLES / file).read_bytes()).column(name)
    assert (column.unit, column.cells) == (unit, cells)


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ("nocache.xlsx", r"(?s)D2 has never been calculated.*Excel"),
        ("nocache_row.xlsx", "A3 has never been calculated"),
        ("nocache_xw.xlsx", "C2 has never been calculated"),
        ("ref_row.xlsx", r"(?s)A3 holds #REF!.*Excel"),
        ("far_cell.ods", "column CM and row 1048573"),
        ("far_other_sheet.xlsx", "sheet="),
    ],
)
def test_refused(read, file, message):
    with pytest.raises(CalcError, match=message):
        read((SAMPLES / file).read_bytes())


def test_with_options(read):
    def sample(file, **options):
        return read((SAMPLES / file).read_bytes(), **options)

    assert sample("far_other_sheet.xlsx", sheet="Sheet")[0]["延長"] == 120 * u.m
    assert sample("merged_leak.xlsx", header=[1, 2])[0]["管径"] == 150
    assert sample("ref_row.xlsx", blanks=["#REF!"]).keys == ("A", "C")
    assert sample("pct_over2.xlsx", units={"比率": ""})[1]["比率"] == 2.5
    assert sample("date_ym.csv", kinds={"年月": "date"}).keys == ("2024-09", "2024-10", "2024-11")
    assert sample("two_tables.csv", warns='range="1:3" for that one, or header=5').keys == ("1", "2")
    assert sample("two_tables.csv", range="1:3").keys == ("A", "B")
    assert sample("two_tables.csv", header=5).keys == ("1", "2")


def test_thousands_multiply_the_whole_unit(read):
    row = read((SAMPLES / "thousand_m3.csv").read_bytes())[0]
    assert row["有効貯水容量"].m_as("m^3") == pytest.approx(16_400_000)
    assert row["給水量"].m_as("m^3/year") == pytest.approx(350_000)
