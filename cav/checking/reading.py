"""What the text of a claim shows that its run does not. Where there is no text to be had, nothing is found."""

import ast
import inspect
import linecache
from collections.abc import Callable
from types import CodeType, ModuleType
from typing import Any

from cav.checking.tracking import Site

_LOOPS = (ast.For, ast.While, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def relations_in(function: Callable[..., Any], base: type) -> set[Site]:
    """Return the places where a function calls a subclass of `base` by its name."""
    code, namespace = function.__code__, function.__globals__
    lines = linecache.getlines(code.co_filename)[code.co_firstlineno - 1 :]
    if code.co_name == "<lambda>" or not lines:
        return set()
    try:
        # The added line lets an indented function be parsed as it stands.
        tree = ast.parse("if True:\n" * lines[0][0].isspace() + "".join(inspect.getblock(lines)))
    except (SyntaxError, ValueError):
        return set()
    offset = code.co_firstlineno - 1 - lines[0][0].isspace()
    sites = set()
    for node in ast.walk(tree):
        called = _looked_up(node.func, namespace) if isinstance(node, ast.Call) else None
        if isinstance(node, ast.Call) and isinstance(called, type) and issubclass(called, base):
            sites.add(Site(called.__name__, code.co_filename, node.lineno + offset))
    return sites


def _looked_up(node: ast.expr, namespace: dict[str, Any]) -> Any:
    if isinstance(node, ast.Attribute) and isinstance(module := _looked_up(node.value, namespace), ModuleType):
        return getattr(module, node.attr, None) if module.__name__ == "cav" else None
    return namespace.get(node.id) if isinstance(node, ast.Name) else None


def loop_variable_in(generator: CodeType) -> str | None:
    """Return a variable that a generator expression reads as it runs, and that the loop around it sets."""
    if generator.co_name != "<genexpr>" or not generator.co_freevars:
        return None
    try:
        tree = ast.parse("".join(linecache.getlines(generator.co_filename)))
    except (SyntaxError, ValueError):
        return None
    parents = {child: node for node in ast.walk(tree) for child in ast.iter_child_nodes(node)}
    here = [node for node in parents if isinstance(node, ast.GeneratorExp) and node.lineno == generator.co_firstlineno]
    for expression in here:
        if not _set_in(expression.generators[0].target) <= {*generator.co_varnames, *generator.co_cellvars}:
            continue  # Another one on the same line.
        around: ast.AST | None = parents[expression]
        while around is not None and not isinstance(around, (*_LOOPS, ast.FunctionDef, ast.Lambda)):
            around = parents.get(around)
        if isinstance(around, _LOOPS) and (late := _set_in(around).intersection(generator.co_freevars)):
            return min(late)
    return None


def _set_in(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
