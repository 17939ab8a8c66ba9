"""The preview in a real browser, as a person uses it. The velocities are Q / (π D² / 4)."""

from pathlib import Path

import pypdfium2
import pytest

from tests.cli.browser import CHROMIUM, browser
from tests.cli.commands import PIPE, contents, wait_for
from tests.cli.previews import watching

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")

FOCUSED = "document.activeElement.dataset.input"


def test_trying_undoing_downloading_and_saving(script, tmp_path):
    original = (PIPE + "F = 1.2  # 安全率\n").replace("\n", "\r\n").encode("utf-8-sig")
    script.write_bytes(original)
    Path("job/project.toml").write_text('engine = "typst"')
    before = contents(Path("job"))
    with watching() as preview, browser(tmp_path) as tab:
        tab.call("Page.navigate", url=preview.url)
        tab.shows("#preview-counts", "1 OK, 0 NG")

        tab.click('tr[data-input="pipe.D"]')
        tab.type("3 kg")
        tab.press("Enter")
        assert "--set" not in tab.shows("#preview-refusal", "The units do not match")
        assert "2.20" in tab.text("main") and not tab.text(".preview-flag")
        tab.press("Escape")
        assert not tab.text("#preview-editor") and tab.run(FOCUSED) == "pipe.D"

        tab.press("Enter")
        tab.call("Input.imeSetComposition", text="３", selectionStart=1, selectionEnd=1)
        tab.call("Input.dispatchKeyEvent", type="rawKeyDown", key="Enter", windowsVirtualKeyCode=13)
        tab.type("３００")
        tab.press("Enter")
        tab.shows("#preview-values", "450 mm → 300 mm")
        assert "0 OK, 1 NG" in tab.text("#preview-counts") and "流速 OK → NG" in tab.text("#preview-verdicts")
        assert "4.95" in tab.text("main .changed") and "許容流速" not in tab.text("main tr.changed")
        assert tab.run("document.title").startswith("[Trial values, not saved]")

        wait_for(lambda: tab.run(FOCUSED) == "pipe.D")
        for key in ("Tab", "Enter"):
            tab.press(key)
        tab.type("500 cm/s")
        tab.press("Enter")
        tab.shows("#preview-counts", "1 OK, 0 NG")
        tab.click('[data-action="undo"]')
        tab.shows("#preview-counts", "0 OK, 1 NG")

        tab.click('[data-action="pdf"]')
        wait_for((tmp_path / "report-trial.pdf").exists)
        with pypdfium2.PdfDocument(tmp_path / "report-trial.pdf") as pdf:
            text = "".join(page.get_textpage().get_text_range() for page in pdf)
        assert "4.95" in text and "--set" in text

        tab.press("z", control=True)  # the 3 mm that was being composed never became a step
        tab.shows("#preview-panel", "Click an input")
        tab.click('p[data-input="pipe.F"]')
        tab.type("1.5")
        tab.click('[data-action="try"]')
        tab.click('[data-action="reset"]')
        tab.shows("#preview-panel", "Click an input")
        assert contents(Path("job")) == before

        tab.click('[data-input="pipe.Q"]')
        tab.type("0.40")
        tab.press("Enter")
        tab.click('[data-action="save"]')
        tab.shows("#preview-answer", "Saved to calcs/pipe.py:2.")
        tab.shows("#preview-panel", "Click an input")
        assert "2.52" in tab.text("main") and not tab.text("main .changed")
        assert contents(Path("job")) == before | {"calcs/pipe.py": original.replace(b"0.35", b"0.40")}

        tab.click('[data-input="pipe.D"]')
        tab.type("12")
        script.write_bytes(original)
        tab.shows("main", "2.20")
        assert tab.run("document.activeElement.value") == "12"
        assert tab.complaints == []
