import pytest

from calcdocs.tables.findings import findings_to
from calcdocs.tables.reading import read_table


@pytest.fixture
def findings():
    """Of each table that the test has read."""
    with findings_to((found := []).append):
        yield found


@pytest.fixture
def read(tmp_path, findings):
    """Saves text or bytes as a file, and reads it. It must draw no warning, or one that has the words in `warns`."""

    def save_and_read(content, saved_as="utf-8", warns=None, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(saved_as))
        table = read_table(path, **options)
        said = " ".join(map(str, findings[-1].doubts))
        assert warns in said if warns is not None else not said, said
        return table

    return save_and_read
