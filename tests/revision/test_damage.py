"""Seeded damage to a real record, revision and PDF. Each command gives an answer or an error that says what to do."""

import faulthandler
import json
import os
import random
import shutil
from pathlib import Path

import pikepdf
import pytest

from calcdocs.revision.issued import digest_of
from tests.cli.commands import contents

ISSUED = Path(__file__).parent / "samples" / "whole-1"
REVISION = Path("job/revisions/1")
ROUNDS = int(os.environ.get("CALCDOCS_FUZZ", "1"))  # more, for a longer search
ODD = [None, True, 0, -1, 1e308, 5e-324, 10**400, float("nan"), float("inf"), [], {}, [[1, "x"]], {"a": []}]
ODD += [
    "",
    " ",
    "x",
    "nan",
    "1e999",
    "1e-999",
    "-",
    "9" * 5000,
    "\0",
    "\ud800",
    "\ufffc",
    "\x1b[2J",
    "m^",
    "a:b",
    "[",
    "{",
]
ODD += ["2026-02-30", "\\frac{", "(" * 300, "$$", "../../x", "degC", "10**10**10", "{{ 1/0 }}", "[^1]", "a:²"]


@pytest.fixture(autouse=True)
def project():
    shutil.copytree(ISSUED / "sources", "job")
    shutil.copytree(ISSUED, REVISION)
    faulthandler.dump_traceback_later(600 * ROUNDS, exit=True, file=2)  # a hang must not go unnoticed
    yield
    faulthandler.cancel_dump_traceback_later()


def places(data):
    for key in data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ():
        yield data, key
        yield from places(data[key])


def mutated(name, rng):
    """Still JSON, and mostly of the right types, so that the damage gets past the first checks."""
    data = json.loads((ISSUED / name).read_bytes())
    for _ in range(rng.choice([1, 1, 3, 8])):
        everywhere = list(places(data))
        if not everywhere:
            break
        holder, key = rng.choice(everywhere)
        alike = [one[at] for one, at in everywhere if type(one[at]) is type(holder[key])]
        ids = [at for _, at in everywhere if isinstance(at, str) and "." in at] or ["x"]
        match rng.randrange(7):
            case 0:
                del holder[key]
            case 1:
                holder[key] = json.loads(json.dumps(rng.choice(ODD)))
            case 2:
                holder[key] = json.loads(json.dumps(rng.choice([x for x in ODD if type(x) is type(holder[key])])))
            case 3 | 4:
                holder[key] = json.loads(json.dumps(rng.choice(alike)))
            case 5 if isinstance(holder, dict):
                holder[rng.choice(["table", "row", "name", "id", rng.choice(ids)])] = rng.choice(ids)
            case _:
                holder[key] = rng.choice(ids) if isinstance(holder[key], str) else [holder[key]]
    return json.dumps(data).encode()


def garbled(data, rng):
    at, length = rng.randrange(len(data) + 1), rng.choice([1, 8, 600])
    before, part, after = data[:at], data[at : at + length], data[at + length :]
    return rng.choice([before, before + after, before + rng.randbytes(length) + after, before + 2 * part + after])


def put_in_revision(record):
    """With a digest that matches, or the record would not even be read."""
    (REVISION / "results.json").write_bytes(record)
    manifest = json.loads((ISSUED / "revision.json").read_bytes()) | {"record_sha256": digest_of(record)}
    (REVISION / "revision.json").write_text(json.dumps(manifest))


@pytest.fixture
def survives(calcdocs):
    def run(*arguments):
        done = calcdocs(*arguments)
        assert "calcdocs itself failed" not in done.stderr and "Traceback" not in done.stderr, (arguments, done.stderr)
        assert done.returncode in (0, 1) or "What to do" in done.stderr
        assert "\x1b" not in done.stdout + done.stderr
        if "--json" in arguments and not done.returncode:
            json.loads(done.stdout, parse_constant=pytest.fail)
        return done.returncode

    return run


@pytest.mark.parametrize("seed", range(2 * ROUNDS))
def test_a_mutated_record_is_compared_or_refused(survives, seed):
    rng, statuses = random.Random(seed), set()
    for _ in range(50):
        Path("a.json").write_bytes(mutated("results.json", rng))
        pair = rng.sample(["a.json", ISSUED], 2)
        statuses |= {survives("diff", *pair), survives("diff", *pair, "--json")}
    assert statuses == {0, 2}


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_mutated_record_in_every_other_command(survives, seed):
    rng, done = random.Random(f"commands {seed}"), 0
    while done < 3:
        put_in_revision(record := mutated("results.json", rng))
        with pikepdf.open(ISSUED / "report.pdf") as pdf:
            pdf.attachments["results.json"] = record
            pdf.save("a.pdf")
        done += survives("verify", "a.pdf", "job") != 2
        survives("diff", *rng.sample(["job@1", ISSUED], 2), "--out", "d")
        survives("build", "job", "--since", "1", "--format", "html")


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_garbled_bytes_of_a_pdf_or_a_record(survives, seed):
    rng = random.Random(seed)
    for name in ["report.pdf", "results.json"] * 40:
        Path(name).write_bytes(garbled((ISSUED / name).read_bytes(), rng))
        survives("diff", name, ISSUED)


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_damaged_revision_folder_is_never_made_worse(survives, seed):
    rng = random.Random(seed)
    for _ in range(10):
        shutil.rmtree("job/revisions")
        shutil.copytree(ISSUED, REVISION)
        path = rng.choice([*REVISION.glob("*.json"), *REVISION.glob("pictures/*")])
        match rng.randrange(5):
            case 0:
                path.unlink()
            case 1:
                path.unlink()
                path.mkdir()
            case 2:
                path.write_bytes(garbled(path.read_bytes(), rng))
            case _:
                (REVISION / "revision.json").write_bytes(mutated("revision.json", rng))
        before = contents(REVISION)
        survives("diff", "job@1", ISSUED)
        survives("build", "job", "--since", "1", "--format", "html")
        if survives("issue", "job", "2") == 0:
            assert survives("diff", "job@2", ISSUED) == 0
        assert contents(REVISION) == before


def with_changes(changes):
    data = json.loads((ISSUED / "results.json").read_bytes())
    for id, fields in changes.items():
        data["values"][id] |= fields
    Path("a.json").write_text(json.dumps(data))
    return "a.json"


@pytest.mark.parametrize(
    "changes",
    [
        {"pipe.D": {"table": "pipe.k", "row": "1"}, "pipe.k": {"table": "pipe.D", "row": "1"}},
        {"pipe.D": {"uses": ["pipe.f"]}, "pipe.L": {"uses": ["pipe.L"], "value": 1}},
        {"pipe.L": {"value": 5e-324}},
    ],
    ids=["inside each other", "worked out in a circle", "too small for a per cent"],
)
def test_what_random_damage_seldom_does(survives, changes):
    for pair in ((with_changes(changes), ISSUED), (ISSUED, "a.json")):
        assert survives("diff", *pair) == survives("diff", *pair, "--json") == 0
