"""One known table, dressed at random as engineers dress theirs, gives the same values or a clear refusal."""

import csv
import io
import random

import pytest

from calcdocs.errors import CalcError
from calcdocs.tables.grid import column_letters
from tests.tables.books import Formula, Shown, xlsx

# Route, reach, bore in mm, length in m, the levels of its ends in m, and load in per cent.
KNOWN = [
    ("1号", "1.1", 150, 120.5, 100.5, 98.0, 85),
    ("1号", "1.2", 150, 80.0, 98.0, 95.5, 250),
    ("1号", "1.10", 100, 1250.0, 95.5, -1.5, 7),
    ("2号", "2.1", 75, 50.0, 60.0, 55.25, 40),
    ("2号", "2.2", 75, 30.0, 55.25, 51.0, 100),
]
UNITS = ["", "", "mm", "m", "m", "m", "%"]
LENGTH = 3


class Dressing:
    def __init__(self, seed, is_book):
        self.rng, self.is_book = random.Random(seed), is_book
        self.margin = self.rng.choice([0, 0, 1, 2])
        self.rows, self.merged, self.data_lines, self.other_lines = [], [], [], set()
        self.titles()
        self.header()
        self.body()
        for note in self.rng.choice([[], ["※ 延長は水平距離"], ["", "注1) 標高は管中心", "出典：現地測量"]]):
            self.other([note])

    def other(self, row):
        self.rows.append(row)
        self.other_lines |= {len(self.rows)} if any(row) else set()

    def cell(self, line, column):
        return f"{column_letters(self.margin + column)}{line}"

    def merge(self, top, left, bottom, right):
        self.merged.append(f"{self.cell(top, left)}:{self.cell(bottom, right)}")

    def titles(self):
        if self.rng.random() < 0.6:
            self.other(["表-3 管路一覧"])
            if self.rng.random() < 0.5:
                self.merge(1, 0, 1, 6)
        for row in self.rng.choice([[], [[]], [["工事名", "第1工区"], ["作成日", "2024/4/1"], []]]):
            self.other(row)

    def header(self):
        top, style = len(self.rows) + 1, self.rng.choice(["one", "units", "tiers"])
        names = ["路線", "管路番号", "管径", "延長", "始点", "終点", "負荷率"]
        form = self.rng.choice(["{}({})", "{}（{}）", "{} [{}]", "{}\n({})" if self.is_book else "{} ({})"])
        whole = [form.format(name, unit) if unit else name for name, unit in zip(names, UNITS, strict=True)]
        self.has_tiers = style == "tiers"
        if style == "one":
            self.rows.append(whole)
        elif style == "units":
            self.rows += [names, [self.rng.choice(["{}", "({})"]).format(unit) if unit else "" for unit in UNITS]]
        else:
            self.rows += [[*whole[:4], form.format("標高", "m"), "", whole[6]], ["", "", "", "", "始点", "終点"]]
            self.merge(top, 4, top, 5)
            for column in (0, 1, 2, 3, 6):
                self.merge(top, column, top + 1, column)
        self.header_lines = list(range(top, len(self.rows) + 1))

    def body(self):
        rng = self.rng
        repeat = rng.choice(["typed", "merged", "〃", "仝"] if self.is_book else ["typed", "〃", "″"])
        subtotal = rng.choice([None, (1, "小計"), (1, "計"), (0, "{} 計"), (0, "{}計"), (1, "小計(m)"), (1, "")])
        bore, level = rng.choice(["", "φ"]), rng.choice(["", "EL."])
        for route in ("1号", "2号"):
            top, group = len(self.rows) + 1, [row for row in KNOWN if row[0] == route]
            for at, (_, reach, *numbers) in enumerate(group):
                name = route if not at or repeat == "typed" else "" if repeat == "merged" else repeat
                cells = map(self.number, numbers[:4], (bore, "", level, level))
                self.rows.append([name, reach, *cells, self.share(numbers[4])])
                self.data_lines.append(len(self.rows))
            bottom = len(self.rows)
            if subtotal:
                self.total(subtotal[0], subtotal[1].format(route), group, f"SUM({self.span(top, bottom)})")
            if repeat == "merged":
                self.merge(top, 0, bottom + bool(subtotal and subtotal[0]), 0)
            if rng.random() < 0.3:
                self.rows.append([])
        if label := rng.choice([None, "合計", "合　計", "総延長", "Total", " "]):
            cells = "+".join(self.cell(line, LENGTH) for line in self.data_lines)
            self.total(rng.choice([0, 1]), label.strip(), KNOWN, cells)

    def span(self, top, bottom):
        return f"{self.cell(top, LENGTH)}:{self.cell(bottom, LENGTH)}"

    def total(self, position, label, group, formula):
        row, length = [""] * 4, sum(one[LENGTH] for one in group)
        is_live = self.is_book and self.rng.random() < 0.5
        row[position], row[LENGTH] = label, Formula(f"={formula}", length) if is_live else self.number(length, "")
        self.other(row)

    def number(self, number, lead):
        if self.is_book and self.rng.random() < 0.8:
            return Shown(number, f'"{lead}"#,##0.0') if lead or self.rng.random() < 0.5 else number
        text = format(number, self.rng.choice(["g", ",.2f"]))
        return lead + self.rng.choice([text, text.replace("-", "▲"), text.replace("5", "５")])

    def share(self, number):
        return Shown(number / 100, "0%") if self.is_book else self.rng.choice([str(number), f"{number}%"])

    def saved(self):
        rows = [[""] * self.margin + row for row in self.rows]
        if self.is_book:
            return xlsx(rows, self.merged)
        width = self.rng.choice([0, self.margin + len(UNITS)])
        writer = csv.writer(text := io.StringIO(), delimiter=self.rng.choice(",\t"))
        writer.writerows(row + [""] * (width - len(row)) for row in rows)
        return text.getvalue().encode(self.rng.choice(["utf-8", "utf-8-sig", "cp932"]))


@pytest.mark.parametrize("is_book", [False, True], ids=["csv", "xlsx"])
def test_any_dress_gives_the_known_table_and_accounts_for_every_row(read, findings, is_book):
    for seed in range(400):
        dressing = Dressing(seed, is_book)
        content, options = dressing.saved(), {}
        if dressing.has_tiers and not is_book:  # CSV keeps no merged cells, so only the author can say
            options["header"] = dressing.header_lines
            with pytest.raises(CalcError, match=r"header=\[{}, {}\]".format(*dressing.header_lines)):
                read(content)
        table = read(content, **options)
        assert list(zip(*(column.cells for column in table.columns), strict=True)) == KNOWN, seed
        assert ([column.unit for column in table.columns], list(table.lines)) == (UNITS, dressing.data_lines), seed
        assert {int(one.rows) for one in findings[-1].left_out} == dressing.other_lines, seed
        assert list(findings[-1].header_lines) == dressing.header_lines, seed
