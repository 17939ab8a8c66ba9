import pytest

from calcdocs.output.pdf import PdfWriter


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CALCDOCS_CACHE", str(tmp_path / "cache"))


@pytest.fixture(scope="session")
def weasyprint_writer(pango):
    with PdfWriter("weasyprint") as started:
        yield started


@pytest.fixture(scope="session")
def typst_writer():
    with PdfWriter("typst") as started:
        yield started


@pytest.fixture(scope="session", params=["weasyprint", "typst"])
def writer(request):
    return request.getfixturevalue(f"{request.param}_writer")
