"""`read_inputs`, whose values are inputs of their own and so do not depend on the whole file."""

import ast

from calcdocs.script.rules.calls import evaluate_arguments
from calcdocs.script.tracing.frame import Frame
from calcdocs.script.tracing.traced import Target, Traced, uses_of


def read_inputs(frame: Frame, function: Traced, node: ast.Call, target: Target | None) -> Traced:
    arguments = evaluate_arguments(frame, node)
    arguments.by_name(function.value)  # refuses an unknown option, and lists the known
    return Traced(arguments.call(function.value), uses=uses_of(*arguments.all))
