"""Random expressions are printed in varied spellings and read back, and damaged formulas are read or refused."""

import math
import random
import re
from fractions import Fraction
from pathlib import Path

import pytest
from flint import nmod

from cav import Formula, InputError
from cav.algebra import indeterminates
from cav.formulas.evaluation import environment

SUM, PRODUCT, ATOM = range(3)
VALUES = {"a": Fraction(2, 3), "b": -5, "alpha": Fraction(7, 2), "n_E": 4, "n": 3, "wt": 11}
PRINTED = {"a": ["a"], "b": ["b", "{b}"], "alpha": [r"\alpha ", "α", r"\al "], "n_E": ["n_E", "n_{E}"], "n": ["n"]}
PRINTED["wt"] = [r"\mathrm{wt}", r"{\rm wt}", r"\operatorname{wt}", r"\text{wt}"]
X = [Fraction(k * k + 1, k + 2) for k in range(5)]
BRACKETS = [
    ("(", ")"),
    (r"\left(", r"\right)"),
    (r"\bigl(", r"\bigr)"),
    (r"\Big(", r"\Big)"),
    (r"{\left(", r"\right)}"),
]
SPACES = ["", "", " ", r"\,", r"\!", r"\;", " % a remark\n"]


class Printer:
    """Each method returns LaTeX, how tightly it holds together, and its value as a function of the indices."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def within(self, depth, indices, strength):
        text, own, value = self.expression(depth, indices)
        if own < strength or self.random.random() < 0.1:
            left, right = self.pick(BRACKETS)
            text = left + text + right
        # After a bracket, \! and a binomial spell a multiset coefficient, which is refused.
        space, has_binomial = self.pick(SPACES), any(word in text for word in ("binom", "choose", "genfrac"))
        return ("" if space == r"\!" and has_binomial else space) + text, value

    def expression(self, depth, indices):
        kinds = [self.addition, self.product, self.fraction, self.power, self.call, self.loop, self.loop, self.symbol]
        return (self.pick(kinds) if depth else self.leaf)(depth - 1, indices)

    def leaf(self, depth, indices):
        name, number, index = self.pick(list(VALUES)), self.random.randrange(1, 30), self.pick([*indices, "n"])
        return self.pick(
            [
                (self.pick(PRINTED[name]), ATOM, lambda at: VALUES[name]),
                (str(number), SUM, lambda at: number),
                (f"{number}.25", SUM, lambda at: number + Fraction(1, 4)),
                (index, ATOM, lambda at: at[index]),
                (self.pick([f"x_{index}", f"x_{{{index}}}"]), ATOM, lambda at: X[at[index] - 1]),
                (f"x_{{{index}+1}}", ATOM, lambda at: X[at[index]]),
            ]
        )

    def addition(self, depth, indices):
        (left, f), (right, g) = self.within(depth, indices, SUM), self.within(depth, indices, PRODUCT)
        sign, factor = self.pick([("+", 1), (" - ", -1), (r"\\ &\quad+", 1), ("−", -1)])
        return left + sign + right, SUM, lambda at: f(at) + factor * g(at)

    def product(self, depth, indices):
        (left, f), (right, g) = self.within(depth, indices, PRODUCT), self.within(depth, indices, PRODUCT)
        return left + self.pick(["", " ", r"\cdot ", r"\times "]) + right, PRODUCT, lambda at: f(at) * g(at)

    def fraction(self, depth, indices):
        form = self.pick([r"\frac{%s}{%s}", r"\dfrac {%s} {%s}", r"{%s \over %s}", "%s/%s", r"%s\big/%s"])
        (top, f), (bottom, g) = (self.within(depth, indices, ATOM if "/" in form else SUM) for _ in range(2))
        return form % (top, bottom), SUM if "/" in form else PRODUCT, lambda at: Fraction(f(at)) / g(at)

    def power(self, depth, indices):
        base, f = self.within(depth, indices, ATOM)
        text, exponent = self.pick(
            [("^2", 2), ("^{3}", 3), ("^{-1}", -1), ("^{n-1}", 2), ("^ n", 3), (r"^{\frac{4}{2}}", 2)]
        )
        return base + text, PRODUCT, lambda at: Fraction(f(at)) ** exponent

    def call(self, depth, indices):
        (first, f), (second, g) = (self.within(depth, indices, SUM) for _ in range(2))
        left, right = self.pick(BRACKETS)
        separator = self.pick([",", ";", "|", r"\mid ", r"\vert "])
        text = self.pick([f"f{left}{first}{separator}{second}{right}", f"f_{{0+{first}}}{left}{second}{right}"])
        return text, ATOM, lambda at: f(at) - 2 * g(at)

    def symbol(self, depth, indices):
        (inner, f), k = self.within(depth, indices, SUM), self.pick([*indices, "n"])
        binomial = self.pick([r"\binom{%s}{2}", r"{%s \choose 2}", r"\genfrac(){0pt}{}{%s}{2}"])
        return self.pick(
            [
                (binomial % inner, PRODUCT, lambda at: Fraction(f(at) * (f(at) - 1)) / 2),
                (rf"\left\lfloor {inner}\right\rfloor ", ATOM, lambda at: math.floor(f(at))),
                (rf"\left|{inner}\right|", ATOM, lambda at: abs(f(at))),
                (rf"\max\{{{inner},1\}}", ATOM, lambda at: max(f(at), 1)),
                (f"({inner};b)_{k}", PRODUCT, lambda at: math.prod(1 - f(at) * (-5) ** i for i in range(at[k]))),
                (f"(2{k}+1)!", PRODUCT, lambda at: math.factorial(2 * at[k] + 1)),
                (rf"x_1+\cdots+x_{k}", SUM, lambda at: sum(X[: at[k]])),
            ]
        )

    def loop(self, depth, indices):
        k, top = self.pick([each for each in "ijklr" if each not in indices]), self.pick([*indices, "n"])
        scripts = [
            f"_{{{k}=1}}^{top}",
            rf"\limits^{{{top}}}_{{{k} = 1}}",
            rf"_{{1\le {k}\leq {top}}}",
            f"_{{0<{k}<{top}+1}}",
        ]
        scripts += [
            rf"_{{{k}\in[{top}]}}",
            rf"_{{\substack{{{k}\ge 1\\ {k}\le {top}}}}}",
            rf"_{{{top}\geqslant {k}\geq1}}",
        ]
        sign, fold, strength = self.pick([(r"\sum", sum, PRODUCT), (r"\prod", math.prod, ATOM)])
        body, f = self.within(depth, [*indices, k], strength)
        return f"{sign}{self.pick(scripts)} {body}", SUM, lambda at: fold(f(at | {k: i}) for i in range(1, at[top] + 1))


@pytest.mark.parametrize(
    "start", [0, *(pytest.param(start, marks=pytest.mark.slow) for start in range(300, 3000, 300))]
)
def test_random_expressions_are_read_back(start):
    for seed in range(start, start + 300):
        text, _, value = Printer(seed).expression(1 + seed % 4, [])
        try:
            expected = value({"n": 3})
        except ZeroDivisionError:
            continue
        formula = Formula(text, macros=r"\newcommand{\al}{\alpha}")
        for each in (formula, Formula(formula.latex)):
            assert each(**VALUES, x=X, f=lambda u, v: u - 2 * v) == expected, (seed, text)


def sources():
    texts = [path.read_text("utf-8") for path in Path(__file__).parent.glob("test_*.py") if path != Path(__file__)]
    found = {each.replace(">>>", "") for text in texts for each in re.findall(r'r"([^"\n]{8,200})"', text)}
    return sorted(each for each in found if not re.search(r"00|10\^", each))  # Those at the limits may take long.


def damaged(generator, texts):
    pieces, others = (re.findall(r"\\[a-zA-Z]+|\\.|.", generator.choice(texts)) for _ in range(2))
    for _ in range(generator.choice([1, 1, 2, 3])):
        place, start = generator.randrange(len(pieces) + 1), generator.randrange(len(others))
        pieces[place : place + generator.choice([0, 1, 1, 2])] = others[start : start + generator.choice([0, 1, 1, 4])]
    return "".join(piece + " " * piece[-1].isalpha() * (len(piece) > 1) for piece in pieces)


def try_damaged(seeds):
    """Return how many gave a value. Any error but an InputError passes through."""
    texts, read = sources(), 0
    q, t = indeterminates("q t")
    for seed in seeds:
        generator = random.Random(seed)
        a = generator.choice([Fraction(2, 3), 0, t, nmod(3, 101)])
        names = dict(a=a, b=2, c=5, q=generator.choice([q, 2, 1]), t=t, z=3, n=generator.randrange(4), m=2, k=1, r=2)
        names |= dict(x=[2, 3, 5], y={1: 7, 2: t}, M=[[1, 2], [3, 4]], lambda_=(2, 1, 0), A=[1, 2, 7], I={1, 2})
        names |= dict.fromkeys("fghs", lambda *values: len(values))
        names |= generator.choice([{}, {"ranges": dict.fromkeys("ij", range(1, 3))}, {"base": 2, "reach": "long"}])
        text = damaged(generator, texts)
        try:
            formula = Formula(text)
            assert formula._repr_markdown_() and formula.parts
            assert not isinstance(formula(**names), float), text
            read += 1
        except InputError:
            pass
        except Exception as error:
            raise AssertionError(f"seed {seed}: {text}") from error
    return read


def test_damaged_input_gives_a_value_or_an_input_error():
    assert try_damaged(range(1000)) > 50


@pytest.mark.slow
def test_much_more_damaged_input(monkeypatch):
    monkeypatch.setattr(environment, "MOST_TERMS", 10**4)  # Nested ranges are counted only as they are summed.
    assert try_damaged(range(1000, 30_000)) > 1500
