"""LaTeX for values as flint and SymPy print them, such as (x0(t) - 1)**2. The text is parsed, and never run."""

import ast
import re

from cav.markup.prose import FUNCTIONS, GREEK, Line, Math, is_sound

LONGEST_FRACTION = 60
"""A fraction cannot be broken across lines, so a longer one is written with a slash."""
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_SPECIAL = {"oo": r"\infty", "l": r"\ell"}
"""SymPy's I and E stay capitals, since a user's symbols of these names print alike."""
_PRIME, _KEYWORD = "_prime_", "_keyword_"


class _Unknown(Exception):
    pass


def typeset(text: str) -> Line:
    r"""Return a value as a formula, or as the text that it is if it cannot be read as one.

    >>> typeset("-(x0(t) - 1)**2/x0'(t)"), typeset("a set of 3")
    (["-\\frac{(x_{0}(t) - 1)^{2}}{x_{0}'(t)}"], ['a set of 3'])
    """
    if cut := re.fullmatch(r"(.* \+ \.\.\.)( \(\d+ terms\))", text):
        return [*typeset(cut[1]), cut[2]]
    source = re.sub(r"(?<=[\w'])'", _PRIME, text.replace("^", "**"))
    source = re.sub(r"\blambda\b", f"lambda{_KEYWORD}", source)
    try:
        formula = _Writer(source).write(ast.parse(source, mode="eval").body)
    except (SyntaxError, ValueError, RecursionError, MemoryError, _Unknown):
        return [text]
    return [Math(formula) if is_sound(formula) and "#" not in text else text]


def for_notebook(text: str) -> str | None:
    """Return a value as one formula between dollar signs, or None if it cannot be read as one."""
    formula, *remarks = typeset(text)
    if not isinstance(formula, Math):
        return None
    return "$" + formula.replace(r"\allowbreak", "") + "".join(rf"\;\text{{{remark}}}" for remark in remarks) + "$"


def symbol(name: str) -> str:
    r"""Return the LaTeX of a variable's name.

    >>> symbol("x1"), symbol("kappa_i"), symbol("exits")
    ('x_{1}', '\\kappa_{i}', '\\mathrm{exits}')
    """
    name = name.replace(_KEYWORD, "")
    primes, name = "'" * name.count(_PRIME), name.replace(_PRIME, "")
    match = re.fullmatch(r"([A-Za-z]+)(?:_?(\d+)|_([A-Za-z0-9]+))?", name)
    if not match:
        raise _Unknown
    stem, index = match[1], match[2] or match[3]
    if name in _SPECIAL:
        letter = _SPECIAL[name]
    elif stem in GREEK:
        letter = f"\\{stem}"
    else:
        letter = stem if len(stem) == 1 else rf"\mathrm{{{stem}}}"
    return letter + (f"_{{{index}}}" if index else "") + primes


class _Writer:
    def __init__(self, source: str) -> None:
        self._source = source

    def write(self, node: ast.expr, at_least: int = _SUM) -> str:
        """Write an expression, in brackets unless it binds at least so tightly."""
        formula, binding = self._with_precedence(node)
        return formula if binding >= at_least else f"({formula})"

    def _write_list(self, nodes: list[ast.expr]) -> str:
        return r", \allowbreak ".join(map(self.write, nodes))

    def _with_precedence(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Constant(value=value) if value is ...:
                return r"\cdots", _ATOM
            case ast.Constant(value=value) if type(value) in (int, float, complex):
                return _number(ast.get_source_segment(self._source, node) or "")
            case ast.Name(id=name):
                return symbol(name), _ATOM
            case ast.Tuple(elts=items):
                return f"({self._write_list(items)})", _ATOM
            case ast.List(elts=items):
                return f"[{self._write_list(items)}]", _ATOM
            case ast.Set(elts=items):
                return rf"\{{{self._write_list(items)}\}}", _ATOM
            case ast.Dict(keys=keys, values=values) if None not in keys:
                pairs = (
                    f"{self.write(key)}: {self.write(value)}" for key, value in zip(keys, values, strict=True) if key
                )
                return r"\{" + r", \allowbreak ".join(pairs) + r"\}", _ATOM
            case ast.Subscript(value=ast.Name(id=name), slice=index):
                return f"{{{symbol(name)}}}_{{{self._write_list(getattr(index, 'elts', [index]))}}}", _ATOM
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                return self._call(name, arguments), _ATOM
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return f"-{self.write(operand, _PRODUCT)}", _SUM
            case ast.BinOp():
                return self._operation(node)
        raise _Unknown

    def _operation(self, node: ast.BinOp) -> tuple[str, int]:
        if isinstance(node.op, ast.Add | ast.Sub):
            sign = "+" if isinstance(node.op, ast.Add) else "-"
            return f"{self.write(node.left)} {sign} {self.write(node.right, _PRODUCT)}", _SUM
        if isinstance(node.op, ast.Pow):
            base = self.write(node.left, _ATOM)
            return (f"{{{base}}}" if "'" in base[-1] else base) + f"^{{{self.write(node.right)}}}", _POWER
        if positive := _without_sign(node):
            return f"-{self.write(positive)}", _SUM
        if isinstance(node.op, ast.Mult):
            left, right = self.write(node.left, _PRODUCT), self.write(node.right, _PRODUCT)
            return left + (r" \cdot " if re.match(r"\d|\\frac\{\d", right) else " ") + right, _PRODUCT
        if not isinstance(node.op, ast.Div):
            raise _Unknown
        top, bottom = self.write(node.left), self.write(node.right)
        if max(len(top), len(bottom)) <= LONGEST_FRACTION:
            return rf"\frac{{{top}}}{{{bottom}}}", _PRODUCT
        return rf"{self.write(node.left, _PRODUCT)} / \allowbreak {self.write(node.right, _POWER)}", _SUM

    def _call(self, name: str, arguments: list[ast.expr]) -> str:
        inner = list(map(self.write, arguments))
        if name == "sqrt" and len(inner) == 1 and len(inner[0]) <= LONGEST_FRACTION:
            return rf"\sqrt{{{inner[0]}}}"
        if name == "root_of_unity" and len(inner) == 1:
            return rf"\zeta_{{{inner[0]}}}"
        if name == "binomial" and len(inner) == 2:
            return rf"\binom{{{inner[0]}}}{{{inner[1]}}}"
        if name == "gamma":  # SymPy's function, and not the letter.
            return rf"\mathrm{{gamma}}({self._write_list(arguments)})"
        head = f"\\{name}" if name in FUNCTIONS else symbol(name)
        return f"{head}({self._write_list(arguments)})"


def _without_sign(node: ast.expr) -> ast.expr | None:
    """Take the minus sign off the first factor of a product, where Python's grammar puts it."""
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return node.operand
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div) and (left := _without_sign(node.left)):
        return ast.BinOp(left, node.op, node.right)
    return None


def _number(text: str) -> tuple[str, int]:
    match = re.fullmatch(r"([\d.]+)(?:e([-+]?\d+))?(j?)", text)
    if not match:
        raise _Unknown
    digits = re.sub(r"\d{10}(?=\d)", r"\g<0>\\allowbreak ", match[1]) if len(match[1]) > 30 else match[1]
    if match[2]:
        digits = ("" if digits == "1" else rf"{digits} \cdot ") + f"10^{{{int(match[2])}}}"
    return digits + (r"\, i" if match[3] else ""), _PRODUCT if match[2] or match[3] else _ATOM
