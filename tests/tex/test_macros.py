import pytest

from cav.errors import InputError
from cav.tex.macros import expand, read_definitions
from cav.tex.tokens import to_latex, tokenize


def written_out(definitions, formula):
    return to_latex(expand(tokenize(formula), read_definitions(definitions))).replace(" ", "")


@pytest.mark.parametrize(
    ("definitions", "formula", "expected"),
    [
        (r"\newcommand{\p}[2][q]{(#2;#1)}", r"\p a \p[t]{ab} \p[{[1]}]c", "(a;q)(ab;t)(c;[1])"),
        (r"\newcommand*\a{1}\renewcommand{\a}{2}\providecommand{\a}{3}\providecommand\z{4}", r"\a\z", "24"),
        (r"\providecommand{\binom}[2]{#1/#2}", r"\binom nk", r"\binomnk"),
        (r"\def\p(#1,#2){#2-#1}", r"\p({a,b},c)", "c-a,b"),
        (r"\def\p #1\to #2\stop {#2-#1}", r"\p a\to b \stop c", "b-ac"),
        (r"\def\a{1}\let\b=\a\def\a{2}", r"\a\b", "21"),
        (r"\let\t\phi\let\phi\varphi\let\varphi\t", r"\phi+\varphi", r"\varphi+\phi"),
        (r"\let\old\frac\renewcommand\frac[2]{\old{#2}{#1}}", r"\frac ab", r"\frac{b}{a}"),
        (r"\def\a{1}\edef\b{\a}\def\c{\a}\def\a{2}", r"\b\c", "12"),
        (
            r"\DeclareMathOperator{\sgn}{sgn}\DeclareMathOperator*\R{R}",
            r"\sgn\R",
            r"\operatorname{sgn}\operatorname*{R}",
        ),
        (r"\DeclarePairedDelimiter\abs||", r"\abs[\big]{x}\abs*{y}", r"\left|x\right|\left|y\right|"),
        (r"\DeclarePairedDelimiterX\ip[2]{(}{)}{#1\delimsize|#2}", r"\ip*ab", r"\left(a|b\right)"),
        (r"\NewDocumentCommand\f{s O{q} m}{\IfBooleanTF{#1}{-}{+}#2#3}", r"\f*a\f[t]b", "-qa+tb"),
        (r"\NewDocumentCommand\f{m o}{#1\IfValueT{#2}{_#2}}", r"\f a\f b[1]", "ab_1"),
        (r"\newcommand\Z{\ensuremath{a+b}\xspace}", r"2\Z\text{in \Z}", r"2a+b\text{in$a+b$}"),
        (r"\def\m{n+1}", r"\frac\m\m x^\m", r"\frac{n+1}{n+1}x^n+1"),
        (r"\def\a{1}{\def\a{2}}\begingroup\def\a{3}\endgroup\begin{x}\def\a{4}\end{x}$\def\a{5}$", r"\a", "1"),
        (r"\def\a{1}\section*{A}\label{a} {\def\a{2}} \LaTeX{} and {\def\a{3}}", r"\a", "1"),
        (r"{\gdef\a{1}\global\let\b\a\global\long\def\c{2}}", r"\a\b\c", "112"),
        (r"\def\a{1}\iffalse\def\a{2}\ifx ab\else\fi$a\iff b$\def\a{3}\fi", r"\a", "1"),
        (r"\iffalse\def\a{1}\else\def\a{2}\fi\iftrue\def\b{3}\else\def\b{4}\fi", r"\a\b", "23"),
        (r"\newif\ifq{\global\qtrue}{\qfalse}\def\a{\ifq q\else 1\fi}", r"\a\qfalse\a\unless\ifq 2\fi", "q12"),
        ("\\def\\a{1}\\if0\n old \\def\\a{2}\\fi", r"\a", "1"),
        (r"\def\R{\ifmmode R\else$R$\fi}", r"\R", "R"),
        (r"\def\a#1{\def\b##1{#1##1}}\a x", r"\b y", "xy"),
        (r"\AtBeginDocument{\def\a{2}}\def\a{1}", r"\a", "2"),
        (r"\def\a{1}\pdfstringdefDisableCommands{\def\a{2}}", r"\a", "1"),
        (r"\newenvironment{p}[1]{#1(}{)}", r"\begin{p}{f}x\end{p}", "f(x)"),
        (
            r"\def\all#1{\ifx\all#1\else\expandafter\def\csname b#1\endcsname{[#1]}\expandafter\all\fi}\all AB\all",
            r"\bA\bB",
            "[A][B]",
        ),
        ("\\def\\a{1} % \\def\\a{2}\n\\verb|\\def\\a{3}|", "\\a% b\n  0\\%", r"10\%"),
    ],
)
def test_macros_mean_what_they_do_in_tex(definitions, formula, expected):
    assert written_out(definitions, formula) == expected


@pytest.mark.parametrize(
    ("definitions", "cause"),
    [
        (r"\ifdefined\arxiv\def\pi{2}\fi", "cannot decide"),
        (r"\ifpdf\else\def\pi{2}\fi", "cannot decide"),
        (r"\newif\ifq\ifnum\x>1 \qtrue\fi\ifq\def\pi{2}\fi", "cannot decide"),
        (r"\def\set{\def\pi{2}}\ifodd\x\set\fi", "cannot decide"),
        (r"\ifodd\x\def\set{\def\pi{2}}\fi\set", "may be changed by"),
        (r"\ifthenelse{\boolean{a}}{}{\renewcommand\pi{2}}", "argument of"),
        (r"\ifdef\x{\def\pi{2}}{}", "argument of"),
        (r"\AddToHook{begindocument}[a]{\def\pi{2}}", "argument of"),
        (r"\@ifpackageloaded{a}{\def\pi{2}}{}", "argument of"),
        (r"\renewcommandx{\pi}[1][1=a]{2}", "does not understand"),
        (r"\csdef{pi}{2}", "does not understand"),
        (r"\def\pi#1#{2}", "does not understand"),
        (r"\RenewDocumentCommand\pi{e{^}}{2}", "argument type e"),
        (r"\newcommand\pi{2}\newcommand\pi{3}", "second time"),
        (r"\def\pi{\pi}", "never ends"),
        (r"\def\pi{\pi\pi}", "never ends"),
        (r"\def\a#1{\a{#1#1}}\def\pi{\a x}", "never ends"),
        (r"\def\pi{\ifodd\x\pi\pi\fi}", "never ends"),
        (r"\def\pi{\edef\a{\pi}}", "never ends"),
        (r"\def\pi#1#2{}", "argument is missing"),
        (r"\def\pi#1;{}", "that ends an argument"),
    ],
)
def test_a_macro_that_cav_cannot_follow_is_an_error_and_never_its_old_meaning(definitions, cause):
    assert written_out(definitions, r"\alpha") == r"\alpha"
    with pytest.raises(InputError, match=cause):
        written_out(definitions, r"\pi x")


def test_a_token_from_a_macro_has_the_place_of_the_call_and_an_argument_its_own():
    tokens = expand(tokenize("a\r\n + \\f{\nb}", "d.tex"), read_definitions(r"\def\f#1{(#1)}"))
    places = {token.text: token.origin[:3] for token in tokens}
    assert (places["("], places["b"], places[")"]) == (("d.tex", 2, 4), ("d.tex", 3, 1), ("d.tex", 2, 4))
