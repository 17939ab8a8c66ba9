import os
import subprocess
import sys
from functools import wraps

import pytest

from calcdocs.errors import CalcError
from calcdocs.record.model import Notice
from tests.messages.leaks import english_in

os.environ["CALCDOCS_LANG"] = "en"


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """Keeps the tests' PDFs out of the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CALCDOCS_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def pango():
    """For a test that needs WeasyPrint. It loads in a process of its own, as in a build."""
    if subprocess.run([sys.executable, "-c", "import weasyprint"], capture_output=True).returncode:
        pytest.skip("WeasyPrint does not load without Pango")


@pytest.fixture(autouse=True)
def _wholly_japanese():
    """Every error and notice that any test provokes is read in Japanese too."""
    said, make_error, make_notice = [], CalcError.__init__, Notice.__init__

    def is_ours():
        return sys._getframe(2).f_globals.get("__name__", "").startswith("calcdocs.")

    @wraps(make_error)
    def error(self, *arguments, **options):
        make_error(self, *arguments, **options)
        if is_ours() and len(said) < 200:
            said.append(self)

    def notice(self, *arguments, **options):
        make_notice(self, *arguments, **options)
        if is_ours() and len(said) < 200 and "calcdocs.record" not in sys._getframe(1).f_globals["__name__"]:
            said.append(self)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(CalcError, "__init__", error)
        patch.setattr(Notice, "__init__", notice)
        yield
    texts = [[one.message] if isinstance(one, Notice) else [one.cause, one.remedy, *one.details] for one in said]
    assert {str(text): english_in(text) for some in texts for text in some if english_in(text)} == {}
