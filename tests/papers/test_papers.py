"""A folder with a paper.toml is a registry of its own."""

import pytest

PAPER = """
paper = "My draft, version 2"
notation = '$\\alpha$ is a number.'
[items]
"Theorem 2.9" = { label = "thm:mine" }
"Lemma 1" = {}
"Figure 1" = { unchecked = "a drawing" }
"""
CLAIMS = """
@claim(n=range(3), where="Theorem 2.9; Corollary 7")
def mine(n):
    return Erratum(printed=Equal(n, 0), corrected=Equal(n + 0, n))
"""


@pytest.fixture
def draft(write, tmp_path):
    write(CLAIMS, "draft/a.py")
    write('@claim(uses=["thm:mine", "thm-2.7"])\ndef later():\n    return Equal(1, 1)', "draft/part/b.py")
    (tmp_path / "draft/paper.toml").write_text(PAPER, encoding="utf-8")
    return tmp_path / "draft"


def test_a_place_does_not_inherit_another_paper_s_label(cav, write, draft):
    write(CLAIMS, "loose.py")
    assert "pfthm" not in cav("show", "loose.py").out
    assert cav("check", "loose.py::pfthm").status == 2
    shown = cav("show", "draft/a.py").out
    assert "thm:mine" in shown and "pfthm" not in shown
    assert list(cav("check", "draft::thm:mine", "--json").claims) == ["mine"]
    assert "a drawing" in cav("check", "draft::fig-1").err


def test_coverage(cav, draft):
    assert cav("list", "draft", "--coverage").out.splitlines() == [
        "Theorem 2.9       mine",
        "Lemma 1           no claim",
        "Figure 1          no claim: a drawing",
        "mine is about Corollary 7, which paper.toml does not list.",
    ]
    assert cav("list", "draft/part", "--coverage").status == 2


def test_reports_cite_the_folder_s_paper(cav, draft):
    errata = cav("table", "draft", "--errata", "--format", "markdown").out
    assert "Paper checked: My draft, version 2" in errata and r"$\alpha$ is a number" in errata
    assert "Keating" not in errata
    both = cav("check", "draft/part", "t0_product", "--max-n", 2, "--json").json["paper"]
    assert both.startswith("For the claims in draft/: My draft, version 2. For the claims in proofs/: P. Di")


def test_uses_looks_in_the_own_paper(cav, draft):
    unknown = "warning: it uses thm-2.7, and cav knows no claim of that name"
    assert cav("check", "draft", "--json").claims["later"]["notes"] == [unknown]
    alone = cav("check", "draft/part/b.py", "--json").claims["later"]["notes"]
    assert alone == [unknown, "it uses thm:mine, which was not run"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_windows_saves_them(cav, draft, encoding):
    (draft / "paper.toml").write_bytes(PAPER.replace("\n", "\r\n").encode(encoding))
    assert cav("check", "draft/a.py", "--json").json["paper"] == "My draft, version 2"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "must name the paper"),
        ("paper = 3", "must be text"),
        ("paper = ", "cannot read"),
        ('title = "a"', "not title"),
        ('paper = "$\\alpha$"', "single quotes"),
        ('paper = "$\\beta$"', "single quotes"),
        ('paper = "$\\nu$"', "single quotes"),
        ('paper = "a"\nnotation = """\n$a \\nmid b$"""', "single quotes"),
        ('paper = "a"\n[items]\n"Theorem~\\ref{a}" = {}', "single quotes"),
        ('paper = "a"\nitems = 3', "must be a table"),
        ('paper = "a"\n[items]\n"Lemma 1" = "x"', "Lemma 1"),
        ('paper = "a"\n[items]\n"Lemma 1" = { lable = "x" }', "may have a label"),
        ('paper = "a"\n[items]\n"Theorem 1" = {}\n"Thm 1" = {}', "the same item"),
    ],
)
def test_a_damaged_index_is_refused(cav, draft, text, cause):
    (draft / "paper.toml").write_text(text, encoding="utf-8")
    done = cav("check", "draft")
    assert done.status == 2 and cause in done.err and "paper.toml" in done.err and done.err.count("\n") == 1


def test_a_line_break_that_was_meant_is_kept_as_a_space(cav, draft):
    (draft / "paper.toml").write_text('paper = "A. Author,\\nTitle on $\\\\nu$"', encoding="utf-8")
    assert cav("check", "draft/a.py", "--json").json["paper"] == r"A. Author, Title on $\nu$"


@pytest.mark.parametrize(
    "where", ["Theorem~2.9", r"Theorem~\ref{thm:mine}, proof", r"\cref{thm:mine}, \cite[a; b]{K,Z}"]
)
def test_a_place_is_matched_as_latex_writes_it(cav, write, draft, where):
    write(f"claim(id='mine', where={where!r})(lambda: Equal(1, 1))", "draft/a.py")
    lines = cav("list", "draft", "--coverage").out.splitlines()
    assert lines[0] == "Theorem 2.9       mine" and len(lines) == 3


def test_labels_that_the_draft_lacks_are_reported(cav, write, draft):
    write(r"claim(id='mine', where=r'\eqref{eq:gone}', statement=r'\Z')(lambda: Equal(1, 1))", "draft/a.py")
    (draft / "paper.toml").write_text(f'draft = "main.tex"\n{PAPER}', encoding="utf-8")
    (draft / "main.tex").write_text(r"\documentclass{amsart}\def\Z{Z_n} \section{A}\label{thm:main}")
    done = cav("table", "draft/a.py")
    assert "paper.toml has the label thm:mine, which main.tex lacks. Did you mean thm:main?" in done.err
    assert "mine has the label eq:gone" in done.err and "$Z_n$" in done.out
    assert cav("table", "draft/a.py", "-o", "draft/main.tex").status == 2
    assert "thm:main" in (draft / "main.tex").read_text()


def test_several_papers_are_cited_apart_and_mark_their_claims(cav, draft):
    lines = cav("table", "draft/part", "t0_product", "--max-n", 2, "--format", "markdown").out.splitlines()
    assert r"Paper checked \[A\]: My draft, version 2." in lines and "For the claims" not in "".join(lines)
    assert any(line.startswith(r"| later \[A\] |") for line in lines)
    assert any(r"\[B\] (t0\_product) |" in line for line in lines)
