"""A syntax tree as plain text, with brackets that leave no doubt about how a formula was read."""

import re

from cav.formulas.tree import Apply, Bound, Index, Loop, Node, Numeral, arguments_of, index_name

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
"""How tightly a text holds together."""
_INFIX = {"=", "!=", "<", "<=", ">", ">=", "in", "divides", "and", "or"}
_FORMATS = {
    "span": "{}..{}",
    "run": "{}..{}",
    "rising run": "{}..{}",
    "given": "(the given range)",
    "congruent": "{} = {} (mod {})",
    "infinity": "infinity",
    "-infinity": "-infinity",
}


def plain_text(node: Node) -> str:
    """The counter of an ellipsis gets a letter that the formula does not use."""
    text = _plain(node)
    unused = [letter for letter in "klrsuvwabcdefghmp" if not re.search(rf"(?<![A-Za-z]){letter}(?![A-Za-z])", text)]
    return re.sub(r"(?<!\\)#+", lambda found: (unused[len(found[0]) - 1 :] or [found[0]])[0], text)


def _plain(node: Node) -> str:
    return _text(node)[0]


def _bracketed(node: Node, least: int) -> str:
    text, strength = _text(node)
    return text if strength >= least else f"({text})"


def _text(node: Node) -> tuple[str, int]:
    if isinstance(node, Numeral):
        return str(node.value), _ATOM if node.value.denominator == 1 else _PRODUCT
    if isinstance(node, Bound | Index):
        name = index_name(node.key).removesuffix("_")
        return (name, _ATOM) if name.replace("#", "k").rstrip("'").isidentifier() else (f"`{name}`", _ATOM)
    if isinstance(node, Loop):
        return _loop_text(node), _ATOM
    return _operation_text(node)


def _loop_text(loop: Loop) -> str:
    conditions = ", ".join(map(_plain, loop.conditions))
    names = ", ".join(_plain(Index(key)) for key in loop.indices)
    clause = (
        conditions if conditions.startswith(f"{names} in ") else f"{names} with {conditions}" if conditions else names
    )
    return f"{'each' if loop.operation == 'list' else loop.operation}({_plain(loop.body)} for {clause})"


def _operation_text(node: Apply) -> tuple[str, int]:
    operation, parts = node.operation, node.arguments
    if operation == "add":
        texts = [
            f"- {_bracketed(inner[0], _PRODUCT)}"
            if (inner := arguments_of(part, "neg"))
            else f"+ {_bracketed(part, _PRODUCT)}"
            for part in parts
        ]
        return " ".join([texts[0].replace(" ", "", 1).removeprefix("+"), *texts[1:]]), _SUM
    if operation == "neg":
        return f"-{_bracketed(parts[0], _PRODUCT)}", _SUM
    if operation == "mul":
        return "*".join(_bracketed(part, _POWER) for part in parts), _PRODUCT
    if operation == "div":
        return "/".join(_bracketed(part, _POWER) for part in parts), _PRODUCT
    if operation == "power":
        return "^".join(_bracketed(part, _ATOM) for part in parts), _POWER
    if operation in ("factorial", "double_factorial"):
        return _bracketed(parts[0], _ATOM) + ("!" if operation == "factorial" else "!!"), _POWER
    if operation in _FORMATS:
        return _FORMATS[operation].format(*(_bracketed(part, _PRODUCT) for part in parts)), _SUM
    texts = list(map(_plain, parts))
    if operation in _INFIX:
        return f" {operation} ".join(texts) if len(texts) > 1 else f"{texts[0]} in the order {operation}", _SUM
    if operation in ("entry", "part", "call"):
        return (
            f"{texts[0]}({', '.join(texts[1:])})" if operation == "call" else f"{texts[0]}[{', '.join(texts[1:])}]"
        ), _ATOM
    if operation == "q_pochhammer":
        return f"q_pochhammer({', '.join(texts[:-2])}; {texts[-2]}; {texts[-1]})", _ATOM
    if operation == "cases":
        lines = [f"{value} if {condition}" for condition, value in zip(texts[::2], texts[1::2], strict=False)]
        return f"cases({'; '.join(lines + [f'{texts[-1]} otherwise'] * (len(texts) % 2))})", _ATOM
    if operation.startswith("interval"):
        return f"{operation[-3]}{', '.join(texts)}{operation[-1]}", _ATOM
    return f"{'' if operation == 'tuple' else operation}({', '.join(texts)})", _ATOM
