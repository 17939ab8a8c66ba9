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
        ('title = "a"\ntitle = "b"', 2, "set twice"),
        ('title = "a"\n"工事場所" = "b"', 2, r"under a line \[cover\]"),
        ('[cover]\n"工事場所" = "b"\nslips = "error"', 3, "Move it above"),
        ('[cover]\n"工期" = true', 2, "must be text"),
        ('[verdicts]\nok = "済"\nng = " 済"', 3, "the same"),
        ('[verdicts]\nok = "ＮＧ"', 1, "the same"),
        ('[verdicts]\nok = "適"\nng = "\u3000"', 3, "1 to 16 characters"),
        ('[verdicts]\nok = "NG"\nng = "OK"', 2, "read as a failure"),
        ('[verdicts]\nok = "不適"\nng = "適"', 2, "read as a failure"),
        ('[verdicts]\nok = "未了"\nng = "了"', 2, "read as a failure"),
        ('[verdicts]\nok = "適"\nng = "O.K.（要確認）"', 3, "read as if it held"),
        ('[verdicts]\nok = "適"\ngood = "良"', 3, "takes ok and ng"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_names_its_line(text, line, said):
    with pytest.raises(CalcError, match=said) as caught:
        parse_settings(text)
    assert (caught.value.file, caught.value.line) == ("project.toml", line)


@pytest.mark.parametrize(
    "words", [("適", "不適"), ("合", "否"), ("○", "×"), ("Pass", "Not acceptable"), ("O.K.", "OUT")]
)
def test_usual_verdict_words_are_taken(words):
    assert parse_settings('[verdicts]\nok = "{}"\nng = "{}"'.format(*words)).verdicts == words
