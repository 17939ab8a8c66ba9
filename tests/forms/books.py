"""Synthetic forms, written by XlsxWriter, whose XML is Excel's own; openpyxl reads the filled ones."""

import io
import zipfile

import openpyxl
import xlsxwriter

# By hand: 0.35 / (π 0.45² / 4) = 2.2007 m/s. In the rows, Q / (π D² / 4) = 0.509, 1.019 and 6.791 m/s.
SCRIPT = r"""from calcdocs import Table, check, pi, u
Q = 0.35 * u("m^3/s")  # 設計流量
D = 450 * u.mm  # 管内径
A = pi * D**2 / 4  # 断面積 [m^2, .4f]
v = Q / A  # 流速 [m/s, .2f]
check(v <= 3.0 * u("m/s"), "流速")
L = 1250.50 * u.m  # 延長
z = -1.5 * u.m  # 高低差
nu = 1.31e-6 * u("m^2/s")  # 動粘性係数
eta = 0.85  # 効率
kind = "=1+1 <b>&_x0041_"  # 管種
pipes = Table({"区間": ["A～B", "B～C", "C～D"], "流量 q [L/s]": [1, 2, 30], "口径 d [mm]": [50, 50, 75]})  # 管路
q_t = sum(pipes["流量 q"])  # 合計流量 [L/s]
for row in pipes:  # 区間の計算
    w = row["流量 q"] / (pi * row["口径 d"] ** 2 / 4)  # 区間流速 [m/s, .2f]
    check(w <= 3.0 * u("m/s"), "区間流速")
    check(row["口径 d"] >= 50 * u.mm, "最小口径")
for D_n in [50 * u.mm, 75 * u.mm, 100 * u.mm]:
    v_n = 10 * u("L/s") / (pi * D_n**2 / 4)  # 試算の流速 [m/s, .2f]
    if v_n <= 3.0 * u("m/s"):
        break
"""
SETTINGS = 'title = "A&B 送水管"\n[cover]\n"工事番号" = "007"\n[verdicts]\nok = "適"\nng = "不適"\n'


def book(cells, dress=None):
    """`dress` is given the workbook and its first sheet."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as made:
        sheet = made.add_worksheet("様式")
        for place, content in cells.items():
            sheet.write(place, content)
        if dress:
            dress(made, sheet)
    return file.getvalue()


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(contents):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return file.getvalue()


def patched(data, name, old, new):
    contents = parts(data)
    assert old.encode() in contents[name]
    return packed(contents | {name: contents[name].replace(old.encode(), new.encode())})


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options).worksheets[0]


def write_job(root, **forms):
    for name, content in {"calcs/pipe.py": SCRIPT, "project.toml": SETTINGS}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(content, encoding="utf-8")
    (root / "forms").mkdir(exist_ok=True)
    for name, data in forms.items():
        (root / "forms" / f"{name}.xlsx").write_bytes(data)
    return root
