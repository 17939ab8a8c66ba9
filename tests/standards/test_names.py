"""The library keeps what it has promised, and follows the rules for names in docs/library.md."""

import ast
import inspect
import re
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

import pytest

from calcdocs import CalcError, Chart, Quantity, Sketch, u
from calcdocs.script.api.formulas import Formula
from calcdocs.standards import farm_water, pipeflow
from calcdocs.standards.constants import GRAVITY
from tests.standards import promises

ROOT = Path(__file__).parents[2]
OBJECTS = promises.public_objects()
FUNCTIONS = {name: item for name, item in OBJECTS.items() if callable(item) and not inspect.isclass(item)}
FORMULAS = {name: item for name, item in FUNCTIONS.items() if isinstance(item, Formula)}
FLAGS = [
    (name, one.name)
    for name, function in FUNCTIONS.items()
    for one in inspect.signature(function).parameters.values()
    if one.annotation is bool
]


def test_every_promise_is_kept():
    assert promises.lacking(promises.promised(), promises.offered()) == []


def test_nothing_is_public_by_accident():
    assert promises.lacking(promises.offered(), promises.promised()) == [], "if it is meant, run `make catalogue`"


@pytest.mark.parametrize(
    "changed",
    [
        lambda v, f, *, g=GRAVITY: 0,
        lambda f, v, *, D, g=GRAVITY: 0,
        lambda f, v, *, g=1.001 * GRAVITY: 0,
        lambda f, v: 0,
    ],
    ids=["reordered", "needs more", "another default", "an option less"],
)
def test_a_changed_signature_breaks_a_promise(monkeypatch, changed):
    monkeypatch.setitem(promises.public_names()[pipeflow], "local_loss", changed)
    broken = promises.lacking(promises.promised(), promises.offered())
    assert [line for line in broken if re.match(r"pipeflow\.local_loss (takes|options)", line)]


def test_inner_modules_offer_nothing():
    inner = [path for path in ROOT.glob("calcdocs/standards/*/*.py") if path.name != "__init__.py"]
    assert inner and [path for path in inner if "__all__" in path.read_text(encoding="utf-8")] == []


def test_the_examples_import_only_public_names():
    for path in [*ROOT.glob("projects/*/calcs/*.py"), *ROOT.glob("docs/**/*.md")]:
        imports = re.findall(r"from calcdocs\.standards\.([\w.]+) import (\([^)]*\)|.*)", path.read_text("utf-8"))
        used = {f"{module}.{name}" for module, names in imports for name in re.findall(r"(\w+)(?: as \w+)?", names)}
        assert used - OBJECTS.keys() == set(), path


def test_a_name_recurs_only_where_documents_differ():
    counts = Counter(name.partition(".")[2] for name in OBJECTS)
    recurring = {name: item for name, item in OBJECTS.items() if counts[name.partition(".")[2]] > 1}
    documents = Counter((name.partition(".")[2], item.source.title) for name, item in recurring.items())
    assert set(documents.values()) == {1}


def test_a_quantity_has_one_name():
    # These functions take several of a kind, and number them along the flow or mark the odd one.
    one_of_several = {"side_intake": {"B_3", "Z_3"}, "inverted_siphon": {"B_t"}, "part_load_head": {"Q_u"}}
    names = defaultdict(set)
    for formula in FORMULAS.values():
        for name in formula.symbols.keys() - one_of_several.get(formula.__name__, set()):
            names[formula.symbols[name].replace("管の外径", "外径")].add(name)
    assert {meaning: found for meaning, found in names.items() if len(found) > 1} == {}
    reserved = {"g": "重力加速度", "rho": "水の密度", "D_o": "外径", "cover": "土かぶり", "size": "呼び径"}
    assert {name: [one for one, found in names.items() if name in found] for name in reserved} == {
        name: [meaning] for name, meaning in reserved.items()
    }


def test_at_most_four_arguments_go_by_position_and_none_that_is_optional():
    for name, function in FUNCTIONS.items():
        in_order = [one for one in inspect.signature(function).parameters.values() if one.kind != one.KEYWORD_ONLY]
        assert len(in_order) <= 4 and all(one.default is one.empty for one in in_order), name


def test_a_name_says_what_kind_of_thing_it_gives():
    for name, function in FUNCTIONS.items():
        result = promises.result_of(function)
        assert (".check_" in name) == (getattr(result, "_fields", None) == ("ok",)), name
        assert (".require_" in name) == (result is type(None)), name
        assert (name.endswith("_sketch"), name.endswith("_chart")) == (result is Sketch, result is Chart), name


def test_a_number_in_a_result_is_named_as_its_step_on_the_page():
    for name, formula in FORMULAS.items():
        kind = promises.result_of(formula)
        for node in ast.walk(promises.definition(formula)[0]):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) == getattr(kind, "__name__", ""):
                for field, step in zip(getattr(kind, "_fields", ()), node.args, strict=False):
                    is_number = kind.__annotations__[field] in (Quantity, float)
                    if is_number and isinstance(step, ast.Name) and field not in ("stress", "deflection"):
                        assert field == step.id.lstrip("_"), name


@pytest.mark.parametrize(("name", "flag"), FLAGS)
def test_text_is_not_taken_for_true(name, flag):
    parameters = inspect.signature(FUNCTIONS[name]).parameters.values()
    required = {one.name: False if one.annotation is bool else None for one in parameters if one.default is one.empty}
    with pytest.raises(CalcError, match=f"{flag} = 'なし' is neither"):
        FUNCTIONS[name](**required | {flag: "なし"})


def test_a_check_gives_its_verdict():
    passed, failed = (farm_water.check_velocity(v * u("m/s")) for v in (3.0, 3.1))
    assert (passed.ok, bool(passed), failed.ok, bool(failed)) == (True, True, False, False)


def test_importing_the_library_loads_nothing_heavy():
    """pint itself looks at the bare package scipy."""
    modules = ", ".join(module.__name__ for module in promises.public_names())
    code = f"import sys, pint; before = set(sys.modules); import {modules}; print(*sys.modules.keys() - before)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True, cwd=ROOT)
    loaded = {name.partition(".")[0] for name in done.stdout.split()}
    assert "calcdocs" in loaded and not loaded & {"scipy", "matplotlib", "sympy"}
