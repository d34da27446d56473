"""Whatever a draft holds, reading it gives formulas or an InputError."""

import random
from contextlib import suppress

from cav.errors import InputError
from cav.markup import is_balanced, latex_formula, markdown_formula
from cav.markup.line_breaks import fit_formula
from cav.tex.documents import read_document

PIECES = r"""
\def \edef \gdef \let \global \newcommand \providecommand \newif \newenvironment \NewDocumentCommand \a \b \ifq \qtrue
\DeclarePairedDelimiter \DeclareMathAlphabet \iffalse \iftrue \ifx \if \ifnum \unless \else \fi \csname \endcsname
\expandafter { { } } {} [ ] [1] #1 # * $ $$ \[ \] & \\ = + , x {m} {O} \label{x} \label \tag \begin \end \begin{align}
\end{align} \begin{theorem} \end{theorem} \begin{document} \begin{a} \end{a} \input \usepackage \frac \left \right ^ _
% \text \ensuremath \intertext \over \AtBeginDocument \IfValueTF \begingroup \endgroup \verb \operatorname \item \ref
é
"""


def random_texts(count, seed=1):
    choices = random.Random(seed).choices
    return [" ".join(choices(PIECES.split(), k=1 + number % 15)) for number in range(count)]


def test_a_damaged_draft(tmp_path):
    formulas = 0
    for number, text in enumerate(random_texts(400)):
        around = [r"%s \[a \label{x}\]", r"\begin{align} a \\ %s \label{y} \\ b \end{align}"][number % 2]
        (tmp_path / "draft.tex").write_text(around.replace("%s", text), encoding="utf-8")
        with suppress(InputError):
            document = read_document(tmp_path / "draft.tex")
            formulas += len([document.display(label) for label in document.labels])
    assert formulas > 50


def test_a_balanced_statement_can_be_set_in_any_table():
    statements = list(filter(is_balanced, random_texts(800)))
    assert len(statements) > 200
    for statement in statements:
        assert "\n" not in markdown_formula(statement) + fit_formula(latex_formula(statement), surely_fits=2)
