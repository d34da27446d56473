import random

import pytest

from cav.markup import Math, in_latex, in_plain, is_balanced, latex_formula, markdown_formula, prose
from cav.markup.typesetting import typeset

STATEMENTS = [
    r"\[ a = b \]",
    r"\(a\) is \(b\) for all x_1",
    r"\begin{equation} a = b \label{one} \end{equation}",
    r"\begin{align*} a &= b \\ c &= d \end{align*}",
    r"a &= b \\[1ex] c &= d",
    r"$a$ \\ $$b$$",
    r"\begin{equation}\begin{split} a &= b \\ &= c \end{split}\end{equation}",
    r"\begin{align*} M &= \begin{pmatrix} a & b \\ c & d \end{pmatrix} \\ N &= 0 \end{align*}",
    r"\begin{align*} Z &= \sum_{\substack{i < j \\ i > 0}} x_i \end{align*}",
    r"Z_n = 0 \text{ for $n$ odd}",
    r"\begin{align} a &= b \end{align}",
    r"\begin{align}&a = \left\{\begin{matrix} b & c \end{matrix}\right. \\ &d = e \end{align}",
    r"\begin{subequations}\begin{align} a &= b \tag{$a_{n}$} \\ \intertext{and} c &= d \end{align}\end{subequations}",
    r"\begin{lemma}[Name] \begin{enumerate} \item $a$$= b$ \item $c = d$ \end{enumerate} \end{lemma}",
    r"Z_n = \begin{cases} 0 & \text{if $n$ is odd} \\ 1 & \text{otherwise} \end{cases}, \quad n \ge 0",
]


def in_cells(texts):
    cells = "".join(rf"{text} \\ " for text in texts)
    return (
        r"\documentclass{article}\usepackage{amsmath,amssymb,longtable}\hfuzz=99cm"
        rf"\begin{{document}}\begin{{longtable}}{{p{{9cm}}}} {cells} \end{{longtable}}\end{{document}}"
    )


def test_statements_may_be_pasted_from_a_paper():
    assert all(is_balanced(latex_formula(statement)) for statement in STATEMENTS)


def test_pasted_statements_compile(pdflatex):
    pdflatex(in_cells(map(latex_formula, STATEMENTS)))


@pytest.mark.parametrize(
    ("source", "written"),
    [
        ("f =& n", "$f = n$"),
        ("f &=& n", "$f = n$"),
        ("f &:= n", "$f := n$"),
        ("a = b % + c\n+ d", "$a = b + d$"),
        (r"\begin{align*} [t] F &= 1 \end{align*}", r"$\begin{aligned}{} [t] F &= 1 \end{aligned}$"),
    ],
)
def test_a_statement_keeps_its_meaning(source, written):
    assert latex_formula(source) == written


@pytest.mark.parametrize(
    "formula",
    [r"a \equiv b \pmod{p}", r"\mathfrak{S}_n \otimes V", r"x_\mathrm{max}", r"\genfrac{[}{]}{0pt}{}{n}{k}_q"],
)
def test_common_notation_is_a_formula(formula):
    assert [piece for piece in prose(f"${formula}$") if isinstance(piece, Math)] == [formula]


def test_a_formula_inside_text_inside_a_formula():
    assert latex_formula(r"Z_n = 0 \text{ for $n$ odd}") == r"$Z_n = 0 \text{ for $n$ odd}$"
    assert markdown_formula(r"Z_n = 0 \text{ for $n$ odd}") == r"$Z_n = 0 \text{ for }{n}\text{ odd}$"


@pytest.mark.parametrize(
    "text", ["Z_n and x^2", "$5 and $6", r"$\input{x}$", r"$\def\a{b}$", "$x_$", "$x_1_2$", "$a}$", "$50%$", "$a & b$"]
)
def test_what_is_no_sound_formula_stays_text(text):
    assert prose(text) == [text] and not isinstance(prose(text)[0], Math)


def test_a_formula_in_text_is_typeset_and_reads_plainly():
    line = prose(r"At $t = 0$, $Z_n \le \alpha^{n+1}$ is 5%.")
    assert in_latex(line) == r"At $t = 0$, $Z_n \le \alpha^{n+1}$ is 5\%."
    assert in_plain(line) == "At t = 0, Z_n <= alpha^(n+1) is 5%."


@pytest.fixture(scope="module")
def random_formulas():
    tokens = r"x 1 _ ^ ' { } ( ) \frac \sqrt \tilde \left( \right) \mathrm \text{a} \alpha \, [ ] \sum \operatorname *"
    tokens += r" \pmod \ensuremath \colon \limits \text \genfrac{[}{]}{0pt}{}"
    choices = random.Random(1).choices
    texts = [f"${' '.join(choices(tokens.split(), k=1 + i % 6))}$" for i in range(20_000)]
    return {piece for text in texts for piece in prose(text) if isinstance(piece, Math)}


def test_many_random_texts_are_taken_for_formulas(random_formulas):
    assert len(random_formulas) > 1000


def test_whatever_is_taken_for_a_formula_compiles(pdflatex, random_formulas):
    pdflatex(in_cells(f"${formula}$" for formula in sorted(random_formulas)))


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("(x0(t) - 1)**2", "(x_{0}(t) - 1)^{2}"),
        ("2*x1^2*t - (a + b)", "2 x_{1}^{2} t - (a + b)"),
        ("a - (b - c)", "a - (b - c)"),
        ("(-x)**2*(x**2)**3", "(-x)^{2} (x^{2})^{3}"),
        ("-3/2", r"-\frac{3}{2}"),
        ("2*3**n", r"2 \cdot 3^{n}"),
        ("E*I*lambda", r"E I \lambda"),
        ("1.5e-07", r"1.5 \cdot 10^{-7}"),
    ],
)
def test_a_typeset_value_keeps_its_meaning(text, formula):
    assert typeset(text) == [formula]


@pytest.mark.parametrize("text", ["a set of 3", "__import__('os')", "x # y", "'text'", "a.b", "(" * 500])
def test_what_is_no_value_is_not_typeset(text):
    assert not any(isinstance(piece, Math) for piece in typeset(text))
