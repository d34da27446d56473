"""A table belongs to the author's paper: its references, macros, packages, class and line width."""

import re

import pytest

SUM = " + ".join(f"x_{{{i}}}^2" for i in range(30))
FACTORS = "".join(f"(1-q^{{{i}}})" for i in range(1, 25))
LONG_FORMULAS = [
    FACTORS,
    rf"Z = \frac{{{FACTORS}}}{{{SUM}}} y",
    rf"Z = {{{SUM} \over 2}}^2 + {{\rm {SUM}}}",
    rf"\left( \sqrt{{{SUM}}} \middle| \left[ {SUM} \right] \right)^2",
    rf"\begin{{align}} a &= {SUM} \\[2pt] &= {FACTORS} \end{{align}}",
    rf"\begin{{cases}} {SUM} & \text{{if $n > 0$ {'is odd ' * 20}}} \\ 0 & n = 0 \end{{cases}}",
    rf"\det \begin{{pmatrix}} {SUM} & -1 \\ 2 & 3 \end{{pmatrix}} = q^{{{SUM}}}",
    "1234567890" * 15,
    r"\binom{a+b+c+d+e+f+g+h+i+j+k+l+m+n+o+p}{2} = \prod_{j=0}^{n-1} \frac{(3j+1)!}{(n+j)!}",
]
LONG_CLAIMS = f"""
    for number, formula in enumerate({LONG_FORMULAS!r}):
        claim(id=f"long{{number}}", statement=formula)(lambda: Equal(2, 3))
"""
CLAIMS = r'''
    @claim(n=range(2, 4), where=r"Theorem~\ref{thm:a_b}; \eqref{eq:one}", statement=r"\S_n = \abs[\big]{x} % old form")
    def python_name(n):
        r"""As in \cite[Lemma~2 & 3]{K96}, $\S_n$ is~$n$, f~g, and \input{x} or \ref{\input{x}} is text."""
        return Equal(n + 0, n)

    claim(id="other_name", uses=["unknown_name"])(lambda: Equal(1, 1))
'''
PAPER = r"""\documentclass[CLASS_OPTIONS]{CLASS}
\usepackage{amsmath,amssymb,array,booktabs,longtable,graphicx,mathrsfs,mathtools,hyperref}
\newtheorem{theorem}{Theorem} \DeclarePairedDelimiter\abs{\lvert}{\rvert}
\DeclareMathAlphabet{\mathsl}{OT1}{cmr}{m}{sl}
\let\S\relax \NewDocumentCommand{\S}{}{\mathscr{S}\mathsl{S}}
\begingroup \def\S{wrong} \endgroup \iffalse \def\S{wrong} \fi
\begin{document}
\begin{theorem}\label{thm:a_b} \begin{equation} a = b \label{eq:one} \end{equation} \end{theorem}
See Table~\ref{tab:checks}.
\input{checks}
Text after it.
\begin{thebibliography}{9} \bibitem{K96} A book. \end{thebibliography}
\end{document}
"""
CLASSES = [("amsart", ""), ("article", "twocolumn")]


def paper(name="amsart", options=""):
    return PAPER.replace("CLASS_OPTIONS", options).replace("CLASS", name)


@pytest.fixture
def table(cav, write, tmp_path):
    write(CLAIMS)
    (tmp_path / "paper.tex").write_text(paper())
    return lambda *options: cav("table", "mine.py", "--macros", "paper.tex", *options).out


def test_references_are_live_and_other_commands_are_text(table):
    text = table()
    assert r"Theorem~\ref{thm:a_b}; \eqref{eq:one}" in text and r"\cite[Lemma~2 \& 3]{K96}" in text
    assert "is~$n$, f\\textasciitilde{}g" in text and r"\input{" not in text


def test_outside_the_paper_a_reference_shows_its_label(table, cav):
    assert r"Theorem thm:a\_b; (eq:one)" in table("--format", "markdown")
    assert "Theorem thm:a_b; (eq:one)" in cav("list", "mine.py").out
    assert not re.search(r"\\(ref|eqref|cite)\b", table("--standalone"))


def test_the_statement_has_the_macros_as_tex_has_them_and_no_comment(table):
    assert r"$\mathscr{S}\mathsl{S}_n = \left\lvert x \right\rvert$" in table()
    assert "mathrsfs" in table().splitlines()[0]


@pytest.mark.parametrize("options", [[], ["--brief"], ["--errata"], ["--format", "markdown"]])
def test_ids_can_be_left_out(table, options):
    text = table("--no-ids", *options)
    assert "name" not in text and ("Claim 2" in text or options == ["--errata"])


def test_an_own_caption_keeps_the_count_of_verdicts_below_the_table(table):
    text = table("--label", "tab:checks", "--caption", r"100% of $Z_n$ in \ref{thm:a_b}")
    assert r"\caption{100\% of $Z_n$ in \ref{thm:a_b}}\label{tab:checks}" in text and "2 claims: 2 hold." in text


@pytest.mark.parametrize("options", [["--label", "a}b"], ["--label", "a", "--errata"], ["--macros", "mine.py"]])
def test_bad_options_are_refused(cav, write, options):
    write(CLAIMS)
    done = cav("table", "mine.py", *options)
    assert done.status == 2 and done.err.count("\n") == 1


def test_a_whole_document_has_the_packages_and_alphabets_of_the_paper(table, pdflatex):
    pdflatex(table("--standalone"))


@pytest.mark.parametrize("kind", CLASSES)
def test_the_table_compiles_in_the_paper_with_all_references_defined(table, pdflatex, tmp_path, kind):
    table("--label", "tab:checks", "-o", "checks.tex")
    pdflatex(paper(*kind))
    assert "undefined" not in (tmp_path / "document.log").read_text(errors="replace")


@pytest.mark.parametrize("kind", CLASSES)
@pytest.mark.slow
def test_long_formulas_stay_on_the_page_at_full_size(cav, write, pdflatex, tmp_path, kind):
    write(LONG_CLAIMS)
    cav("check", "mine.py", "--save", "results.json")
    text = "".join(cav("table", "--from", "results.json", *options).out for options in ([], ["--brief"], ["--errata"]))
    assert r"\displaystyle \cavfit{\binom" in text and r"\resizebox" not in text
    (tmp_path / "checks.tex").write_text(text)
    pdflatex(paper(*kind))


def test_markdown_avoids_what_github_refuses_or_takes_for_markup(cav, write):
    write(r'claim(id="a", statement=r"\operatorname{sgn} \mathbb{Z}_n x_{i} [n](t)")(lambda: Equal(1, 1))')
    text = cav("table", "mine.py", "--format", "markdown").out
    assert r"$\mathop{\mathrm{sgn}}\nolimits \mathbb{Z}_ n x_{i} [n] (t)$" in text and "For example" not in text


def test_saved_results_find_the_draft_of_their_claims(cav, write):
    folder = write(r'claim(id="one", statement=r"\half + \half = 1")(lambda: Equal(1, 1))').parent
    (folder / "draft.tex").write_text(r"\newcommand{\half}{\frac{1}{2}}")
    (folder / "paper.toml").write_text('paper = "A draft"\ndraft = "draft.tex"\n')
    direct = cav("table", "mine.py", "--save", "results.json").out
    assert r"\frac{1}{2}" in direct and cav("table", "--from", "results.json").out == direct
