"""Makes the synthetic form of projects/service-house: `python -m tests.forms.service_form`."""

from pathlib import Path

import openpyxl
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

PATH = Path(__file__).parents[2] / "projects" / "service-house" / "forms" / "水理計算書.xlsx"
FIRST_ROW, ROWS = 11, 24
COLUMNS = {
    "区間": "",
    "流量": "L/min",
    "口径": "mm",
    "動水勾配": "‰",
    "延長": "m",
    "損失水頭": "m",
    "立上げ高さ": "m",
    "所要水頭": "m",
    "累計": "m",
    "備考": "",
}


def form():
    book = openpyxl.Workbook()
    sheet, thin = book.active, Side("thin")
    sheet.title, book.properties.creator = "水理計算書", ""

    def put(cells, text=None, align="left", *, is_label=False, is_ruled=True, size=9):
        area = cells if ":" in cells else f"{cells}:{cells}"
        for cell in (cell for row in sheet[area] for cell in row):
            cell.font = Font(name="ＭＳ Ｐゴシック", size=size)
            cell.alignment = Alignment(align, "center", wrap_text=is_label, shrink_to_fit=not is_label)
            cell.border = Border(thin, thin, thin, thin) if is_ruled else Border()
            cell.fill = PatternFill("solid", fgColor="EEEEEE") if is_label else PatternFill()
        sheet[area.partition(":")[0]] = text
        if ":" in cells:
            sheet.merge_cells(cells)

    def line(row, label, placeholder, unit, columns="ABCD"):
        name, first, last, after = columns
        put(f"{name}{row}" if name == "A" else f"{name}{row}:G{row}", label, is_label=True)
        put(f"{first}{row}:{last}{row}", placeholder, "right")
        put(f"{after}{row}", unit)

    put("A1:J1", "様式第1号（架空の様式 / synthetic form）", is_ruled=False)
    put("A2:J2", "給水装置 水理計算書", "center", is_ruled=False, size=14)
    put("A4", "件名", is_label=True)
    put("B4:J4", "{{ project.title }}　{{ project.subtitle }}")
    line(6, "配水管の水圧", "{{ conditions.p_0 }}", "MPa")
    line(7, "計画使用水量", "{{ demand.Q [L/s] }}", "L/s")
    line(6, "許容流速", "{{ conditions.v_a }}", "m/s", "EHIJ")
    line(7, "損失水頭の割増率", "{{ conditions.m }}", "%", "EHIJ")
    for letter, (name, unit) in zip("ABCDEFGHIJ", COLUMNS.items(), strict=True):
        put(f"{letter}9", name, "center", is_label=True)
        put(f"{letter}10", f"({unit})" if unit else None, "center", is_label=True)
        sheet.column_dimensions[letter].width = {"区間": 18, "備考": 18}.get(name, 10)
        for row in range(FIRST_ROW, FIRST_ROW + ROWS):
            put(f"{letter}{row}", None, "right" if unit else "left")
        sheet[f"{letter}{FIRST_ROW}"] = f"{{{{ head.水理計算表.{name} }}}}"
    row = FIRST_ROW + ROWS + 1
    line(row, "全所要水頭", "{{ head.supply.H }}", "m")
    line(row + 1, "所要水圧", "{{ head.supply.p }}", "MPa")
    line(row + 2, "水圧の余裕", f"=B6-B{row + 1}", "MPa")
    sheet[f"B{row + 2}"].number_format = "0.000"
    verdicts = {"水圧の判定": '"head.supply.配水管の水圧"', "流速の判定": '"head.supply.check_velocities.管内流速"'}
    for step, (label, check) in enumerate((verdicts | {"総合判定": ""}).items()):
        put(f"E{row + step}:G{row + step}", label, is_label=True)
        put(f"H{row + step}:J{row + step}", f"{{{{ verdict({check}) }}}}", "center")
    sheet.oddFooter.right.text = "{{ project.document_number }} {{ project.revision }}"
    sheet.print_area = f"A1:J{row + 2}"
    sheet.page_setup.paperSize, sheet.sheet_properties.pageSetUpPr.fitToPage = sheet.PAPERSIZE_A4, True
    sheet.sheet_view.showGridLines = False
    return book


if __name__ == "__main__":
    PATH.parent.mkdir(exist_ok=True)
    form().save(PATH)
