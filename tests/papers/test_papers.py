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
