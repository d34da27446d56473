"""What the text of a claim shows that its run does not. Where there is no text to be had, nothing is found."""

import ast
import inspect
import linecache
import textwrap
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import islice
from types import CodeType, FrameType, ModuleType
from typing import Any, NamedTuple

from cav.claims.diagnostics.unreturned import CallSite
from cav.claims.diagnostics.user_code import is_users_function, is_users_module
from cav.errors import InputError

_LOOPS = (ast.For, ast.While, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def definition(lines: list[str], first: int) -> str:
    """Return the function that begins in a line, without its decorators."""
    block = inspect.getblock(lines[first - 1 :])
    start = next((i for i, line in enumerate(block) if line.lstrip().startswith("def ")), 0)
    return textwrap.dedent("".join(block[start:]))


def relations_in(function: Callable[..., Any], base: type) -> set[CallSite]:
    """Return the places where a function calls a subclass of `base` by its name."""
    code, namespace = function.__code__, function.__globals__
    lines = linecache.getlines(code.co_filename)[code.co_firstlineno - 1 :]
    if code.co_name == "<lambda>" or not lines:
        return set()
    added = ["if True:\n"] if lines[0][0].isspace() else []  # So an indented function can be parsed as it stands.
    try:
        tree = ast.parse("".join([*added, *inspect.getblock(lines)]))
    except (SyntaxError, ValueError):
        return set()
    offset = code.co_firstlineno - 1 - len(added)
    sites = set()
    for node in ast.walk(tree):
        called = _looked_up(node.func, namespace) if isinstance(node, ast.Call) else None
        if isinstance(node, ast.Call) and isinstance(called, type) and issubclass(called, base):
            sites.add(CallSite(called.__name__, code.co_filename, node.lineno + offset))
    return sites


def _looked_up(node: ast.expr, namespace: dict[str, Any]) -> Any:
    if isinstance(node, ast.Attribute) and isinstance(module := _looked_up(node.value, namespace), ModuleType):
        return getattr(module, node.attr, None) if module.__name__ == "cav" else None
    return namespace.get(node.id) if isinstance(node, ast.Name) else None


class Caret(NamedTuple):
    """A use of ^, which on integers is an exclusive or, and not a power."""

    file: str
    line: int
    looks_like_power: bool
    """One of its operands is a number from 2 on, as in 2^k or k^2."""


def carets_in(function: Callable[..., Any], others: Iterable[Callable[..., Any]]) -> list[Caret]:
    """Find each ^ in the file of a function, outside the other functions, and in the user's files that it uses."""
    namespace = function.__globals__.values()
    files = [function.__code__.co_filename, *(vars(each)["__file__"] for each in namespace if is_users_module(each))]
    files += [each.__code__.co_filename for each in namespace if is_users_function(each)]
    skipped = {
        (other.__code__.co_filename, line)
        for other in others
        if other.__code__ is not function.__code__ and other.__name__ not in function.__code__.co_names
        for line in range(other.__code__.co_firstlineno, max(line or 0 for *_, line in other.__code__.co_lines()) + 1)
    }
    return [caret for file in dict.fromkeys(files) for caret in _carets(file) if caret[:2] not in skipped]


def _carets(file: str) -> Iterator[Caret]:
    source = "".join(linecache.getlines(file))
    for node in _parents(source) if "^" in source else ():
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.BitXor):
            numbers = [each.value for each in ast.walk(node) if isinstance(each, ast.Constant)]
            yield Caret(file, node.lineno, any(type(number) is int and number > 1 for number in numbers))


class Capture(NamedTuple):
    """A variable that a generator expression or a lambda reads as it runs, and that the loop around it sets."""

    name: str
    loop: ast.AST

    def is_under_way(self, frame: FrameType) -> bool:
        """Say whether a frame is at work inside the loop."""
        line, _, column, _ = next(islice(frame.f_code.co_positions(), frame.f_lasti // 2, None))
        loop: Any = self.loop
        return bool(
            (loop.lineno, loop.col_offset) <= (line or 0, column or 0) <= (loop.end_lineno, loop.end_col_offset)
        )

    def pauses(self) -> bool:
        """Say whether the loop can be under way while no frame of it is running."""
        return isinstance(self.loop, ast.GeneratorExp) or any(
            isinstance(node, ast.Yield | ast.YieldFrom) for node in ast.walk(self.loop)
        )

    def error(self, code: CodeType) -> InputError:
        return InputError(
            f"the generator or lambda in line {code.co_firstlineno} runs after the loop around it, and so with the "
            f"last value of {self.name}: make a list of the relations inside the loop"
        )


@lru_cache(1024)
def capture_in(code: CodeType, file: str) -> Capture | None:
    """Return what code captures from a loop. Equal code may stand in two files, so the cache needs the file."""
    kind = {"<genexpr>": ast.GeneratorExp, "<lambda>": ast.Lambda}.get(code.co_name)
    if kind is None or not code.co_freevars:
        return None
    parents = _parents("".join(linecache.getlines(file)))
    steps = [(line, column) for line, _, column, end in code.co_positions() if line and column is not None and end]
    nodes: list[Any] = [node for node in parents if isinstance(node, kind)]
    around = [
        n for n in nodes if all((n.lineno, n.col_offset) <= at <= (n.end_lineno, n.end_col_offset) for at in steps)
    ]
    if not steps or not around:
        return None
    own = max(around, key=lambda node: (node.lineno, node.col_offset))
    loop: ast.AST | None = parents[own]
    while loop is not None and not isinstance(loop, (*_LOOPS, ast.FunctionDef, ast.Lambda)):
        loop = parents.get(loop)
    late = _set_in(loop).intersection(code.co_freevars) if isinstance(loop, _LOOPS) else None
    return Capture(min(late), loop) if loop and late else None


@lru_cache(4)
def _parents(source: str) -> dict[ast.AST, ast.AST]:
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return {}
    return {child: node for node in ast.walk(tree) for child in ast.iter_child_nodes(node)}


def _set_in(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
