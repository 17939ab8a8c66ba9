import pytest

from calcdocs.errors import CalcError
from calcdocs.project.settings import parse_settings


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        ('number = "1"\ndocument_number = "2"', 2, "set twice"),
        ('title = "a"\n[project]\ntitle = "b"', 1, "set twice"),
        ('title = "a"\nwatermark = "draft"', 2, "upgrade calcdocs"),
        ('title = "a"\n[references]\nguide = { title = true }', 3, "must be text"),
        ("title = " + "9" * 5000, 0, "not valid TOML"),
        ("title = " + "[" * 50_000, 0, "not valid TOML"),
    ],
    ids=range(6),
)
def test_a_fault_names_its_line(text, line, said):
    with pytest.raises(CalcError, match=said) as caught:
        parse_settings(text)
    assert (caught.value.file, caught.value.line) == ("project.toml", line)
