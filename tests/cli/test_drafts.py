"""`cav new --from`, `cav list --coverage`, `cav show` and the tables, on claims that are checked as printed."""

import pytest

from cav import Equal, Formula, check, claim

DRAFT = r"""\documentclass{amsart}
\usepackage{amssymb,array,booktabs,longtable}
\newtheorem{thm}{Theorem} \let\old\phi \let\phi\varphi \let\varphi\old
\begin{document}
\begin{thm}\label{thm:sum}\begin{equation} \sum_{k=1}^n k = \binom{n+1}{2} \label{eq:sum} \end{equation}\end{thm}
\begin{thm}\label{1st} \[ \tilde F_n = \prod_{i<j} \phi(x_i, x_j) \] \end{thm}
\begin{equation} 2n = n + n, \qquad n^2 = n \cdot n, \qquad n \ge 1 \label{eq:two} \end{equation}
\begin{align} (\phi + 1)^2 &= \phi^2 \nonumber \\ &\quad + 2\phi + 1 \label{eq:Two} \end{align}
\begin{equation} n! \label{class} \end{equation}
\begin{equation} \unknown{n} = 1 \label{eq:"odd} \end{equation}
\InputIfFileExists{checks}{}{}
\end{document}
"""
CLAIMS = r"""
    from cav import Draft, Formula
    draft = Draft("draft.tex")

    claim(id="whole", n=range(1, 4))(lambda n: draft["thm:sum"](n=n))
    claim(id="half", n=range(1, 4))(lambda n: draft["eq:two"].parts[0](n=n))
    claim(id="mixed", statement="S")(lambda: [draft["eq:Two"](varphi=3), Equal(2, 1 + 1)])
    claim(id="declared", where=r"\ref{1st}", statement=draft["1st"].latex)(lambda: Equal(2, 1 + 1))
    claim(id="other_draft")(lambda: Draft("other.tex")["class"](n=2))
"""


@pytest.fixture
def draft(tmp_path):
    (tmp_path / "draft.tex").write_text(DRAFT, encoding="utf-8")
    return tmp_path / "draft.tex"


@pytest.fixture
def claims(cav, write, draft):
    (draft.parent / "other.tex").write_text(r"\[ n! = n \label{class} \]")
    cav("new", "mine.py", "--from", draft)
    write(CLAIMS)


def test_no_new_claim_passes_or_counts_until_it_is_filled_in(cav, draft, tmp_path):
    (tmp_path / "sub").mkdir()
    assert cav("new", "sub/mine.py", "--from", "draft.tex").status == 0
    results = cav("check", "sub", "--json").claims
    assert list(results) == ["eq_sum", "eq_1st", "eq_two", "eq_Two", "eq_class", "eq_odd"]
    assert all(result["verdict"] == "error" and "fill in" in result["message"] for result in results.values())
    assert results["eq_1st"]["where"] == r"Theorem~\ref{1st}"
    listing = cav("list", "sub", "--coverage").out
    assert (
        "0 of 6" in listing and "eq:Two 2          eq_Two (raises an error)\n" in listing and "not list" not in listing
    )


def test_a_new_claim_has_the_names_that_its_formula_needs(cav, draft, tmp_path):
    cav("new", "mine.py", "--from", draft)
    text = (tmp_path / "mine.py").read_text(encoding="utf-8")
    for part in (r'r"\tilde{F}": ...', "varphi=...,  # a function of 2", '"i": ...', "Equal(value, ...)", r"\unknown"):
        assert part in text
    (tmp_path / "mine.py").write_text("".join(line for line in text.splitlines(True) if "NotImplemented" not in line))
    passed = [name for name, result in cav("check", "mine.py", "--json").claims.items() if result["verdict"] == "holds"]
    assert passed == ["eq_sum", "eq_two"]
    assert "2 of 6" in cav("list", "--coverage").out


def test_new_replaces_nothing(cav, draft, tmp_path):
    (tmp_path / "paper.toml").write_text("precious")
    assert "left as it is" in cav("new", "mine.py", "--from", draft).out
    (tmp_path / "mine.py").write_text("precious")
    assert cav("new", "mine.py", "--from", draft).status == 2
    assert (tmp_path / "paper.toml").read_text() == (tmp_path / "mine.py").read_text() == "precious"


@pytest.mark.parametrize(
    ("data", "cause"), [(b"", "no labelled"), (b"%PDF-1.5", "LaTeX source"), (None, "cannot read")]
)
def test_new_writes_nothing_for_a_bad_draft(cav, tmp_path, data, cause):
    if data is not None:
        (tmp_path / "draft.tex").write_bytes(data)
    done = cav("new", "mine.py", "--from", "draft.tex")
    assert done.status == 2 and cause in done.err and not list(tmp_path.glob("*.py"))


def test_coverage_comes_from_what_was_evaluated(cav, claims):
    assert [" ".join(line.split()) for line in cav("list", "mine.py", "--coverage").out.splitlines()[-7:]] == [
        "draft.tex: 2 of 6 labelled displays checked as printed",
        "eq:sum as printed, by whole",
        "1st no",
        "eq:two in part, by half",
        "eq:Two as printed, by mixed",
        "class no",
        'eq:"odd no',
    ]


def test_show_gives_the_reading_or_why_there_is_none(cav, claims, write):
    assert "read as      sum(k for k in 1..n) = " in cav("show", "mine.py::whole").out
    write("from cav import Formula\nclaim(id='unbound')(lambda: Formula('a = b')(a=1))", "more.py")
    done = cav("show", "more.py")
    assert done.status == 0 and "first case" in done.out


def test_tables_say_what_was_checked_as_printed(cav, claims):
    text = cav("table", "mine.py", "--format", "markdown").out
    rows = {line.split("|")[1].strip(): line for line in text.splitlines() if line.startswith("|")}
    assert "| exact, as printed |" in rows["whole"] and "| exact |" in rows["1st (declared)"]
    assert "| exact, partly as printed |" in rows["mixed"] and r"*Checked as printed:* $(\varphi" in rows["mixed"]
    assert "*as printed*: cav evaluated" in text and "Except for a formula that was checked as printed" in text


def test_the_macros_of_a_printed_formula_are_not_expanded_twice(cav, claims, write):
    write('from cav import Draft\nclaim(id="a")(lambda: Draft("draft.tex")["eq:Two"](varphi=3))')
    assert r"(\varphi" in cav("table", "mine.py", "--standalone").out
    assert r"(\phi" in cav("table", "mine.py").out  # The draft that includes it exchanges the two.


@pytest.mark.slow
def test_the_draft_compiles_with_its_table_and_is_read_as_before(cav, claims, pdflatex, draft):
    before = cav("check", "mine.py", "--json").claims
    cav("table", "mine.py", "--label", "tab:checks", "-o", "checks.tex")
    pdflatex(DRAFT.replace(r"\unknown", ""))
    assert cav("check", "mine.py", "--json").claims == before


def test_a_notebook_shows_the_reading():
    printed = claim(id="printed")(lambda: Formula(r"\frac{a}{2} b = 3")(a=2, b=3))
    for shown in (printed()._repr_markdown_(), check(printed)._repr_markdown_()):
        assert "checked as printed" in shown and r"read as (a/2)\*b = 3" in shown
    assert "as printed" not in claim(id="typed", statement="2 = 2")(lambda: Equal(2, 1 + 1))()._repr_markdown_()
