"""Past a limit, the refusal comes before the memory runs out."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.tables.books import ods, ods_row

CAPPED = """import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
from calcdocs.cli import main
sys.argv[0:1] = ["calcdocs", "table"]
main()
"""
REPEATED = ods_row(
    ['office:value-type="percentage" office:value="1" table:number-columns-repeated="1000"'],
    attributes='table:number-rows-repeated="1000000"',
)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: (Path(__file__).parent / "samples/far_cell.ods").read_bytes(), "5,000,000 cells"),
        (lambda: ods(s=REPEATED), "5,000,000 cells"),
        (lambda: b"a,b\n" + b"10,20\n" * 8_000_000, "500,000 rows"),
        (lambda: (b"10," * 500 + b"10\n") * 30_000, "5,000,000 cells"),
        (lambda: b"10," * 16_000_000, "1,000 columns"),
    ],
)
def test_a_refusal_under_a_cap_of_2_gb(tmp_path, make, message):
    (file := tmp_path / "large").write_bytes(make())
    done = subprocess.run([sys.executable, "-c", CAPPED, file], capture_output=True, text=True, timeout=60)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr


def test_empty_lines_are_no_rows(read):
    table = read("区間,延長(m)\nA,120\n" + ",\n" * 600_000 + "B,80\n" + ",\n" * 1_000_000)
    assert table.lines == (2, 600_003)
