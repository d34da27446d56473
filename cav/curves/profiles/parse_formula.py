"""Typed formulas, read by a small grammar of their own: no text ever reaches `eval` or SymPy's parser."""

import re
from collections.abc import Mapping

import flint
import sympy
from sympy import Expr

from cav.algebra.arithmetic.kinds import Element, is_inexact
from cav.algebra.arithmetic.sympy_conversion import to_sympy
from cav.algebra.equality.symbolic.enclosures import enclose
from cav.algebra.numbers.parse_numbers import DECIMAL, MOST_DIGITS, parse_number, plain_characters
from cav.errors import InputError, TooLarge

Constant = str | Element
"""A user's exact number, or text such as "3^(5/8)"."""

LONGEST = 2000
DEEPEST = 30
LARGEST_EXPONENT = 1000
FUNCTIONS = {name: getattr(sympy, name) for name in ("sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")}
FUNCTIONS["ln"] = sympy.log
CONSTANTS = {"pi": sympy.pi, "π": sympy.pi, "e": sympy.E}
GREEK = {"κ": "kappa", "λ": "lambda", "μ": "mu"}
PARAMETER = r"(p|kappa|lambda|mu)_?[0-9]*"
_TOKEN = re.compile(rf"\s*({DECIMAL}|[A-Za-z]+_?[0-9]*|[κλμπ]_?[0-9]*|\*\*|\S)")


def parse_formula(text: str, names: Mapping[str, Expr] | None = None, *, parameters: bool = False) -> Expr:
    """Read a formula in the given names and, if asked, the positive parameters p, kappa, lambda, mu, mu1, ...

    >>> parse_formula("2u^2 − 0.25 sin 3u", {"u": sympy.Symbol("u")})
    2*u**2 - sin(3*u)/4
    """
    if len(text) > LONGEST:
        raise TooLarge(f"a formula has more than {LONGEST} characters")
    reader = _FormulaParser(plain_characters(text), names or {}, parameters)
    value = reader.sum()
    if reader.peek():
        raise reader.error(f"unexpected {reader.peek()!r}")
    return value


def constant(value: Constant, name: str) -> Expr:
    """Return a real constant from text such as "3^(5/8)", or from an exact number."""
    if isinstance(value, str):
        return parse_formula(value)
    if is_inexact(value):
        raise InputError(f"{name} = {value} is inexact: use a Fraction, or text such as '{value}'")
    return _check_size(to_sympy(value), name)


def power(base: Expr, exponent: Expr) -> Expr:
    """Return base^exponent, keeping SymPy from working out a root of very high index, which would not end."""
    if base.is_number and exponent.is_Rational and max(abs(exponent.p), exponent.q) > LARGEST_EXPONENT:
        base = sympy.UnevaluatedExpr(base)
    return base**exponent


def _check_size(value: Expr, text: str) -> Expr:
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise InputError(f"{text} is undefined")
    if any(max(abs(number.p), number.q) > 10**MOST_DIGITS for number in value.atoms(sympy.Rational)):
        raise TooLarge(f"{text} has a number of more than {MOST_DIGITS} digits")
    if any(part.exp.is_number and abs(enclose(part.exp)) > LARGEST_EXPONENT for part in value.atoms(sympy.Pow)):
        raise TooLarge(f"{text} has an exponent above {LARGEST_EXPONENT}")
    if value.is_number and not value.is_Rational:
        with flint.ctx.workprec(4 * MOST_DIGITS):
            ball = enclose(value)
            if not ball.is_finite() or not ball.imag.contains(0):
                raise InputError(f"{text} is not a real number")
            if abs(ball) > 10**MOST_DIGITS or 0 < abs(ball) < flint.fmpq(1, 10**MOST_DIGITS):
                raise TooLarge(f"{text} has more than {MOST_DIGITS} digits")
    return value


class _FormulaParser:
    """Recursive descent: a sum of products, with or without *, of signed atoms or powers of them."""

    def __init__(self, text: str, names: Mapping[str, Expr], parameters: bool) -> None:
        self._text, self._names, self._parameters = text, {**CONSTANTS, **names}, parameters
        self._tokens = [(match[1].replace("**", "^"), match.start(1)) for match in _TOKEN.finditer(text)]
        self._tokens.append(("", len(text)))
        self._position = self._depth = 0

    def peek(self) -> str:
        return self._tokens[self._position][0]

    def error(self, problem: str) -> InputError:
        place = f"character {self._tokens[self._position][1] + 1}" if self.peek() else "the end"
        return InputError(f"{problem} at {place} of {self._text!r}")

    def sum(self) -> Expr:
        value = self._product()
        while self.peek() in ("+", "-"):
            value = self._check(value + self._product())
        return value

    def _take(self) -> str:
        self._position += 1
        return self._tokens[self._position - 1][0]

    def _check(self, value: Expr) -> Expr:
        return _check_size(value, repr(self._text))

    def _product(self) -> Expr:
        value = self._unary()
        while self.peek() in ("*", "/", "(") or self.peek()[:1].isalpha():
            divides = self.peek() in ("*", "/") and self._take() == "/"
            value = self._check(value / self._unary() if divides else value * self._unary())
        return value

    def _unary(self) -> Expr:
        self._depth += 1
        if self._depth > DEEPEST:
            raise TooLarge(f"a formula is nested more than {DEEPEST} deep")
        if self.peek() in ("+", "-"):
            value = self._unary() if self._take() == "+" else -self._unary()
        else:
            value = self._atom()
            if self.peek() == "^":
                self._take()
                value = self._power(value, self._unary())
        self._depth -= 1
        return value

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        if any(max(abs(number.p), number.q) > LARGEST_EXPONENT for number in exponent.atoms(sympy.Rational)):
            raise TooLarge(f"{self._text!r} has an exponent with a numerator or denominator above {LARGEST_EXPONENT}")
        return self._check(base**exponent)

    def _atom(self) -> Expr:
        token = self.peek()
        if re.fullmatch(DECIMAL, token):
            return to_sympy(parse_number(self._take()))
        if token in ("(", "{"):
            self._take()
            value, closing = self.sum(), ")" if token == "(" else "}"
            if self.peek() != closing:
                raise self.error(f"missing {closing!r}")
            self._take()
            return value
        if token in FUNCTIONS:
            return self._call()
        if token in self._names:
            return self._names[self._take()]
        if self._parameters and re.fullmatch(PARAMETER, name := GREEK.get(token[:1], token[:1]) + token[1:]):
            self._take()
            return sympy.Symbol(name.replace("_", ""), positive=True)
        if token[:1].isalpha():
            known = [name for name in self._names if name.isascii()] + ["p", "kappa", "lambda", "mu"] * self._parameters
            raise InputError(f"{self.error(f'unknown name {token!r}')}; known are {', '.join([*known, *FUNCTIONS])}")
        raise self.error(f"unexpected {token!r}" if token else "a value is missing")

    def _call(self) -> Expr:
        """Read f(argument), or f 20u, where the argument runs on over the names that follow."""
        function = FUNCTIONS[self._take()]
        if self.peek() == "(":
            argument = self._atom()
        else:
            argument = self._unary()
            while self.peek()[:1].isalpha() and self.peek() not in FUNCTIONS:
                argument *= self._unary()
        return self._power(sympy.E, argument) if function is sympy.exp else self._check(function(argument))
