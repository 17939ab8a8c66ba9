"""The toolkit that Windows and macOS get must pass all that owa-epanet passes."""

import platform
import subprocess
import sys
from pathlib import Path

import pytest

WITHOUT_OWA = "import sys, pytest; sys.modules['epanet'] = None; sys.exit(pytest.main(sys.argv[1:]))"


@pytest.mark.skipif(sys.platform == "linux" and platform.machine() != "x86_64", reason="EPyT has no library for it")
def test_the_network_tests_pass_on_epyts_library():
    tests = [Path(__file__).with_name(name) for name in ("test_network.py", "test_network_files.py")]
    command = [sys.executable, "-c", WITHOUT_OWA, "-q", "-p", "no:cacheprovider", *tests]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-3000:]
