import pytest

from tests.scripts import calculate, plain


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("a * b / c * a / b", "{a · b}/{c} · {a}/{b}"),
        ("(a + b) * b / c", "{(a + b) · b}/{c}"),
        ("(a + a / b) * b / c", "(a + {a}/{b}) · {b}/{c}"),
        ("b * (a + a / b) / c", "{b · (a + {a}/{b})}/{c}"),
    ],
)
def test_a_numerator_reaches_back_to_the_last_fraction(tmp_path, typed, printed):
    record = calculate(tmp_path, f"a = 2\nb = 3\nc = 5\nx = {typed}")
    assert plain(record.scripts["a"].blocks[-1].steps[0].latex) == printed
