import tomllib

import pytest

from calcdocs.errors import CalcError
from calcdocs.importing.model import Imported
from calcdocs.importing.reading import import_file
from calcdocs.importing.writing import write_project


def test_the_settings_hold_any_title_and_stop_at_a_slip(tmp_path):
    write_project(Imported('a "b"\n\\c\x7f', "ja", {"calcs/a.py": "x = 1\n"}), tmp_path / "new")
    settings = tomllib.loads((tmp_path / "new/project.toml").read_text(encoding="utf-8"))
    assert settings == {"title": 'a "b" \\c ', "language": "ja", "slips": "error"}


def test_a_folder_in_use_is_refused_before_the_file_is_read(tmp_path):
    (tmp_path / "mine.txt").write_text("x")
    with pytest.raises(CalcError, match="not an empty folder"):
        import_file(tmp_path / "absent.xlsx", tmp_path)


def test_a_failure_leaves_nothing(tmp_path):
    with pytest.raises(OSError):
        write_project(Imported("t", "en", {"calcs/a.py": "", "calcs/a.py/b": ""}), tmp_path / "a/b")
    assert list(tmp_path.iterdir()) == []


def test_an_unknown_ending_is_told_the_known_ones(tmp_path):
    with pytest.raises(CalcError, match=r"\.xlsx"):
        import_file(tmp_path / "book.pdf", tmp_path / "new")
