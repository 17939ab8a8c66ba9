"""Trial values in a running preview. The velocities are Q / (π D² / 4)."""

import json
import random
import threading
from pathlib import Path

from tests.cli.commands import PIPE, append, contents, wait_for
from tests.cli.previews import request, watching


def test_trials_and_edits_of_the_files(script):
    with watching() as preview:
        first = preview.shows("1 OK, 0 NG")
        assert preview.do("try", "pipe.D", "300") == preview.do("try", "pipe.v_a", "4") == (200, "")
        assert "2.20 m/s → 4.95 m/s" in preview.panel() and "OK → NG" in preview.panel()
        assert preview.do("try", "pipe.v", "1")[0] == preview.do("save", version="older")[0] == 422

        script.write_text(PIPE.replace("0.35", "0.20"), encoding="utf-8")
        preview.shows("1.26 m/s → ")
        assert "2.83 m/s" in preview.panel() and "Inputs (2)" in preview.panel()

        append(script, "x = Q + D\n")
        preview.shows('id="preview-error"')
        assert preview.do("save")[0] == preview.do("pdf")[0] == 422

        script.write_text(PIPE.replace("450", "500"), encoding="utf-8")  # the file's D replaces the trial's
        preview.shows(">1.78<")
        assert "Inputs (1)" in preview.panel()

        script.write_text(PIPE + "from calcdocs import require\nrequire(v_a <= 3.5 * u('m/s'))\n", encoding="utf-8")
        assert "A condition of use" in preview.shows("were dropped") and "not saved" not in preview.panel()

        script.write_text(PIPE, encoding="utf-8")
        wait_for(lambda: "were dropped" not in preview.page())
        assert preview.do("try", "pipe.D", "300") == preview.do("try", "pipe.D", "450") == (200, "")
        assert "not saved" not in preview.panel()
        assert preview.do("reset") == (200, "") and preview.page().count("<tr") == first.count("<tr")


def test_a_trial_that_never_ends_gives_way(script):
    append(script, "import time\ntime.sleep(600 if D < 1 * u.mm else 0)\n")
    with watching() as preview:
        preview.shows("1 OK, 0 NG")
        answers = []
        stuck = threading.Thread(target=lambda: answers.append(preview.do("try", "pipe.D", "0.5")))
        stuck.start()
        wait_for(lambda: preview.do("undo") and answers)
        assert answers == [(422, "The calculation took too long, and was stopped.")]
        assert preview.do("try", "pipe.D", "300") == (200, "")


def test_no_request_breaks_the_preview_runs_code_or_writes(script):
    append(script, 'kind = "DIP"  # 管種\nis_buried = True\n')
    code = "__import__('pathlib').Path('ran').touch()"
    pieces = [code, f"1 * {code}", f'"+{code}+"', "{{ 7*7 }}", "</pre><script>", "9**9**9", "1e999", "nan", "1/0", "0"]
    pieces += [
        "5",
        "４",
        "-",
        ".",
        " ",
        "m",
        "mm",
        "m^3/s",
        "^",
        "(",
        "%",
        '"',
        "\\",
        "$",
        "\n",
        "\0",
        "\ud800",
        "True",
    ]
    pieces += ["True", "ー", "。"]
    ids = ["pipe.Q", "pipe.D", "pipe.kind", "pipe.is_buried", "pipe.v", "", "../x"]
    chance, before = random.Random(18), contents(Path("job"))
    with watching() as preview:
        preview.shows("1 OK, 0 NG")
        headers, statuses = preview.headers(), set()
        for _ in range(150):
            text = "".join(chance.choices(pieces, k=chance.choice((1, 1, 2, 3))))
            action = chance.choices(["try", "undo", "reset", "save", "x"], [16, 1, 1, 1, 1])[0]
            body = bytearray(json.dumps({"action": action, "id": chance.choice(ids), "text": text}).encode())
            if chance.random() < 0.2:
                body[chance.randrange(len(body))] = chance.randrange(256)
            status, answer, _ = request(preview.port, "POST", "/do", bytes(body), headers)
            statuses.add(status)
            assert b"itself failed" not in answer and b"--set" not in answer, body
            assert preview.page().count("<script") == 1, body
        assert statuses == {200, 400, 422}
        assert preview.do("reset") == (200, "") and ">2.20<" in preview.page()
    assert contents(Path("job")) == before and not list(Path().rglob("ran"))
